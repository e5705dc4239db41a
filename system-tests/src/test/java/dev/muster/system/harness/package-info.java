/** A real broker and real processes for end-to-end tests. */
@NullMarked
package dev.muster.system.harness;

import org.jspecify.annotations.NullMarked;
