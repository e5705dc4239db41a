/** Hard public instances, against their published records. */
@NullMarked
package dev.muster.bench.records;

import org.jspecify.annotations.NullMarked;
