/**
 * One request as its handler sees it: the caller, the parameters, the body and the backend.
 *
 * <p>Internal to Muster: not a stable API.
 */
@NullMarked
package dev.muster.coordinator.http.exchange;

import org.jspecify.annotations.NullMarked;
