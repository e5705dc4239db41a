/**
 * The HTTP server, and what every request passes through: access control, metrics and error answers.
 *
 * <p>Internal to Muster: not a stable API.
 */
@NullMarked
package dev.muster.coordinator.http;

import org.jspecify.annotations.NullMarked;
