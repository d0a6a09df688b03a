package dev.tactus.internal.time;

import org.jspecify.annotations.Nullable;

/**
 * The times at which cycles are released: {@code origin}, and after it {@code phase + k * period}. Immutable.
 *
 * @param earlier the grid that holds before the origin, if the cycle rate was changed there
 */
public record Grid(
        long origin, long phase, Period period, @Nullable Grid earlier) {

    /** One from time 0. */
    public Grid(Period period) {
        this(0, 0, period, null);
    }

    /** The last release at or before {@code time}. */
    public long floor(long time) {
        if (time < origin) {
            return earlier == null ? origin : earlier.floor(time);
        }
        return Math.max(origin, phase + period.times(period.countWithin(time - phase)));
    }

    /** The first release after {@code time}. */
    public long after(long time) {
        if (time < origin) {
            return earlier == null ? origin : Math.min(origin, earlier.after(time));
        }
        return phase + period.times(period.countWithin(time - phase) + 1);
    }

    /** The first release at or after {@code time}. */
    public long ceiling(long time) {
        return after(time - 1);
    }

    /**
     * This until {@code from}, and then another period. A faster one begins there, with the node that asked for it. A
     * slower one is back in step with the nodes that have ticked since the start.
     */
    Grid changedTo(Period next, long from) {
        Grid before = from <= origin && earlier != null ? earlier : new Grid(origin, phase, period, null);
        return new Grid(from, next.nanos() < period.nanos() ? from : 0, next, before);
    }
}
