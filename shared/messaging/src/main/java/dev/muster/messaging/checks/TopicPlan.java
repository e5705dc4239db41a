package dev.muster.messaging.checks;

/**
 * What one of Muster's topics must be like.
 *
 * @param partitions if it has to be created
 * @param keptMs the least retention of a topic that deletes, or the longest wait for compaction of one that compacts
 */
public record TopicPlan(String name, int partitions, boolean compacted, long keptMs) {
    public static final int LARGEST_RECORD = 1 << 20;
}
