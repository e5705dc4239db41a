/** The JSON contract, on Jackson's streaming API. Internal to Muster: not a stable API. */
@NullMarked
package dev.muster.formats.json;

import org.jspecify.annotations.NullMarked;
