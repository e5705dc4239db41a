/** What a task means on a pool: who can meet each need, the constraints, and the score of a team. Internal. */
@NullMarked
package dev.muster.core.problem;

import org.jspecify.annotations.NullMarked;
