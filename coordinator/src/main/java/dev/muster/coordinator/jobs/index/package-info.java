/**
 * The state of every run on disk, which can be rebuilt from the jobs topic.
 *
 * <p>Internal to Muster: not a stable API.
 */
@NullMarked
package dev.muster.coordinator.jobs.index;

import org.jspecify.annotations.NullMarked;
