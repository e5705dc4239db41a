/**
 * The state of a job, batch, allocation or training, and the rules by which events change it.
 *
 * <p>Internal to Muster: not a stable API.
 */
@NullMarked
package dev.muster.coordinator.jobs.lifecycle;

import org.jspecify.annotations.NullMarked;
