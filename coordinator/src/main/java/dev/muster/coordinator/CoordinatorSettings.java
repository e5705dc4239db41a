package dev.muster.coordinator;

import dev.muster.coordinator.http.HttpSettings;
import dev.muster.coordinator.jobs.QueueLimits;
import java.nio.file.Path;

/**
 * Everything about a coordinator but its connection to Kafka.
 *
 * @param data a folder of its own. Nothing in it is precious: all is rebuilt from Kafka
 */
public record CoordinatorSettings(HttpSettings http, QueueLimits queue, Path data) {}
