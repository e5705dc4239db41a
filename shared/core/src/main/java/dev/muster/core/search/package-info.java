/** Presolve and search, shared by the solvers. Internal to Muster: not a stable API. */
@NullMarked
package dev.muster.core.search;

import org.jspecify.annotations.NullMarked;
