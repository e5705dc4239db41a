/**
 * The registry of trained models: their format, their topic and their index. Nothing here needs DJL.
 *
 * <p>Internal to Muster: not a stable API.
 */
@NullMarked
package dev.muster.messaging.models;

import org.jspecify.annotations.NullMarked;
