package dev.muster.formats;

import dev.muster.core.Result;
import org.jspecify.annotations.Nullable;

/**
 * One task's state as a client sees it.
 *
 * @param poolVersion the version of the pool that it was solved on; null before that, and without a server
 */
public record Job(String id, Result result, @Nullable Long poolVersion) {}
