package dev.muster.messaging.worker;

import dev.muster.core.Allocation;
import dev.muster.formats.Job;
import dev.muster.messaging.protocol.History;
import dev.muster.messaging.protocol.Lane;

/** What became of one piece of work in this worker. */
sealed interface Outcome {
    Outcome UNTOUCHED = new Untouched();

    record Ended(Job job) implements Outcome {}

    record Allocated(Allocation allocation) implements Outcome {}

    /** It was begun, and goes on in a lane. */
    record Continued(Lane lane, History history) implements Outcome {}

    /** It is solved, and goes to the owner of its pool's holds to be booked. */
    record Proposed(History history) implements Outcome {}

    /** It goes back to its lane as it came. */
    record Untouched() implements Outcome {}

    /** It failed alone, and is given up. */
    record Poisonous(String reason) implements Outcome {}
}
