package dev.muster.messaging;

/** Where Kafka stored a record. */
public record Position(int partition, long offset) {}
