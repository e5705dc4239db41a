package dev.muster.messaging.kafka;

/** Where Kafka stored a record. */
public record Position(int partition, long offset) {}
