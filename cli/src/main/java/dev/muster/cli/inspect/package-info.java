/** The command that shows how a file is understood. Internal to Muster: not a stable API. */
@NullMarked
package dev.muster.cli.inspect;

import org.jspecify.annotations.NullMarked;
