/** The commands that run services. */
@NullMarked
package dev.muster.cli.serve;

import org.jspecify.annotations.NullMarked;
