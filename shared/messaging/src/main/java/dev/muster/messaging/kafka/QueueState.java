package dev.muster.messaging.kafka;

import dev.muster.core.SolverName.Worker;
import dev.muster.messaging.protocol.Lane;

/**
 * One lane of one kind of worker.
 *
 * @param lag the records that are waiting or being worked on; in the bulk lane a record holds many tasks
 * @param oldestAgeMs how long the oldest waiting record has been in the lane; 0 with none
 * @param members the slots that take from the lane, over all workers
 */
public record QueueState(Worker worker, Lane lane, long lag, long oldestAgeMs, int members) {}
