/**
 * The handlers of the API. They run on the event loop, and hand all slow work to other threads.
 *
 * <p>Internal to Muster: not a stable API.
 */
@NullMarked
package dev.muster.coordinator.http.routes;

import org.jspecify.annotations.NullMarked;
