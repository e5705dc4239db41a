/** Results as tables and CSV. Internal to Muster: not a stable API. */
@NullMarked
package dev.muster.formats.output;

import org.jspecify.annotations.NullMarked;
