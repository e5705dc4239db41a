/** The command that checks a Kafka cluster for Muster. */
@NullMarked
package dev.muster.cli.doctor;

import org.jspecify.annotations.NullMarked;
