/** Opens JSON, and reads and writes its values with errors that give their path. Internal to Muster: not a stable API. */
@NullMarked
package dev.muster.formats.json;

import org.jspecify.annotations.NullMarked;
