/** The commands that run services. Internal to Muster: not a stable API. */
@NullMarked
package dev.muster.cli.serve;

import org.jspecify.annotations.NullMarked;
