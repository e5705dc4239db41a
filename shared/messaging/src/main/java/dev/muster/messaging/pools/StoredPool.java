package dev.muster.messaging.pools;

import dev.muster.core.Pool;

/**
 * One version of a pool.
 *
 * @param version the offset of the record that made it: rising, but not consecutive
 * @param updatedAt when that record was written, in milliseconds since 1970
 */
public record StoredPool(String name, long version, long updatedAt, Pool pool) {}
