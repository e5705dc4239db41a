package dev.muster.coordinator.jobs;

/**
 * How much work may wait, and for how long. The counts are over all coordinators.
 *
 * @param queuedJobs single jobs, allocations and trainings that have not ended
 * @param queuedTasks tasks of batches that have not ended
 * @param jointTasks tasks in one allocation or training, which are held in memory together
 * @param expiryMs how long work may stay unanswered unless its request says otherwise; at most half the retention
 */
public record QueueLimits(long queuedJobs, long queuedTasks, long jointTasks, long expiryMs) {
    public static final QueueLimits DEFAULTS = new QueueLimits(100_000, 10_000_000, 100_000, 6 * 3_600_000L);
}
