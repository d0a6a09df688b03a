package dev.tactus.internal.config;

import dev.tactus.internal.time.Period;
import dev.tactus.internal.time.Timeline;

/**
 * A node's timing as it stands. A node without limits has {@link Timeline#NEVER} for both.
 *
 * @param ownRate false if the period is only the tick rate's, which puts no limit on an event node
 * @param deadlineFromStart true if the deadline counts from the tick's own start rather than from its release
 * @param from the time from which the period holds
 */
public record Pace(
        Period period, boolean ownRate, long budgetNanos, long deadlineNanos, boolean deadlineFromStart, long from) {

    /** The same, with the period taken as the node's own. */
    public Pace asOwnRate() {
        return new Pace(period, true, budgetNanos, deadlineNanos, deadlineFromStart, from);
    }
}
