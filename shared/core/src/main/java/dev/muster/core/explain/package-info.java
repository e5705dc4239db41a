/** Why a team is as it is, or why there is none. Internal. */
@NullMarked
package dev.muster.core.explain;

import org.jspecify.annotations.NullMarked;
