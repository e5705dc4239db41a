/** The registry of trained models: their format, their topic and their index. Nothing here needs DJL. */
@NullMarked
package dev.muster.messaging.models;

import org.jspecify.annotations.NullMarked;
