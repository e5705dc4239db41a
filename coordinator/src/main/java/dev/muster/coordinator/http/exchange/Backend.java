package dev.muster.coordinator.http.exchange;

import dev.muster.coordinator.bookings.BookingService;
import dev.muster.coordinator.jobs.Intake;
import dev.muster.coordinator.jobs.JobLog;
import dev.muster.coordinator.jobs.Previews;
import dev.muster.coordinator.jobs.QueueWatch;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.models.ModelTopic;
import dev.muster.messaging.models.PriceLists;

/** What the API needs from Kafka, which is there only once the topics have been replayed. */
public record Backend(
        Cluster cluster,
        JobLog log,
        Intake intake,
        Previews previews,
        QueueWatch queues,
        ModelTopic models,
        PriceLists prices,
        BookingService bookings) {}
