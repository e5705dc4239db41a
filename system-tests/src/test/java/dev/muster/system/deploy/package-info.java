/** Checks the files that deploy Muster with their real tools, and runs what they describe without containers. */
@NullMarked
package dev.muster.system.deploy;

import org.jspecify.annotations.NullMarked;
