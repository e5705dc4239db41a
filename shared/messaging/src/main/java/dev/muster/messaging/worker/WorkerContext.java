package dev.muster.messaging.worker;

import dev.muster.core.SolverName.Worker;
import dev.muster.messaging.Cluster;

/** What the slots of one worker share. */
record WorkerContext(
        Cluster cluster,
        Worker worker,
        WorkerSettings settings,
        Handler handler,
        Cancellations cancellations,
        SlotAdmission admission,
        WorkerMetrics metrics) {}
