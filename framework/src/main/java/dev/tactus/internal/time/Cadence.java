package dev.tactus.internal.time;

/**
 * One node's ideal release times. The node is due in the cycle that holds the next of them, which makes any rate exact
 * in the long run under any cycle rate. Only the thread that walks the node's lane touches it.
 */
public final class Cadence {
    private Period period;
    private long origin;
    private long count;
    private long next;

    /** The last release that was passed before the origin. */
    private long earlier = -Timeline.NEVER;

    /** A cadence whose first release is at time 0. */
    public Cadence(Period period) {
        this.period = period;
    }

    /** The first release that has not been passed. */
    public long next() {
        return next;
    }

    /** Whether this is its period. */
    public boolean follows(Period wanted) {
        return wanted == period;
    }

    /** Passes every release before {@code time} and returns how many there were. */
    public long passBefore(long time) {
        if (next >= time) {
            return 0;
        }
        long before = count++;
        next = origin + period.times(count);
        if (next < time) {
            count = period.countWithin(time - 1 - origin) + 1;
            next = origin + period.times(count);
        }
        return count - before;
    }

    /**
     * If {@code wanted} is another period, goes on one such period after the last release. That is not before {@code
     * from}, unless a release was due before then anyway: a rate that is set in every cycle must not put it off for ever.
     */
    public void follow(Period wanted, long from) {
        if (wanted != period) {
            earlier = count == 0 ? earlier : origin + period.times(count - 1);
            origin = Math.max(Math.min(from, next), earlier + wanted.nanos());
            period = wanted;
            count = 0;
            next = origin;
        }
    }
}
