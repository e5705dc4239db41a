package dev.muster.messaging.worker;

import dev.muster.core.SolverName.Worker;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.fairness.Lookaheads;
import dev.muster.messaging.kafka.Follower;
import dev.muster.messaging.models.PriceFeed;

/**
 * What the slots of one worker share.
 *
 * @param deadLetters keeps {@code givenUp} up to date
 */
record WorkerContext(
        Cluster cluster,
        Worker worker,
        WorkerSettings settings,
        Handler handler,
        Cancellations cancellations,
        GivenUpTasks givenUp,
        Follower deadLetters,
        Lookaheads lookaheads,
        SlotAdmission admission,
        PriceFeed prices,
        WorkerMetrics metrics) {}
