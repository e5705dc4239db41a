/** Results as tables and CSV. */
@NullMarked
package dev.muster.formats.output;

import org.jspecify.annotations.NullMarked;
