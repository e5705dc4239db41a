/** The JSON contract, on Jackson's streaming API. */
@NullMarked
package dev.muster.formats.json;

import org.jspecify.annotations.NullMarked;
