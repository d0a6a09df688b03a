package dev.tactus.internal.stats;

import java.lang.invoke.VarHandle;
import org.HdrHistogram.Histogram;

/**
 * Many histograms of times in one table, with a column for each and a row for each bucket. Nodes that follow each other
 * have much the same times, so their counts share cache lines, where a {@link Histogram} each would cost a tick ten. The
 * buckets are that class's at one significant digit, within 7%. A column has one writer at a time.
 */
final class TimeCounts {
    /** Longer times are counted as this. */
    private static final long LONGEST = 100_000_000_000L;

    /** Each doubling of the time has 16 buckets. */
    private static final int STEP_BITS = 4;

    private static final int BUCKETS = bucketOf(LONGEST) + 1;

    private final int columns;
    private final long[] counts;

    TimeCounts(int columns) {
        this.columns = columns;
        counts = new long[BUCKETS * columns];
    }

    private static int bucketOf(long nanos) {
        int shift = Long.SIZE - 1 - STEP_BITS - Long.numberOfLeadingZeros(nanos | 1 << STEP_BITS);
        return (shift << STEP_BITS) + (int) (nanos >>> shift);
    }

    private static long shortestIn(int bucket) {
        int shift = Math.max(0, (bucket >> STEP_BITS) - 1);
        return (long) (bucket - (shift << STEP_BITS)) << shift;
    }

    /** Counts a time, which must not be negative. */
    void add(int column, long nanos) {
        counts[bucketOf(nanos < LONGEST ? nanos : LONGEST) * columns + column]++;
    }

    /** A column as it stands. Any thread: counts only grow, so a copy made beside the writer is sound. */
    Histogram copyOf(int column) {
        VarHandle.acquireFence();
        Histogram copy = new Histogram(LONGEST, 1);
        for (int bucket = 0; bucket < BUCKETS; bucket++) {
            long count = counts[bucket * columns + column];
            if (count > 0) {
                copy.recordValueWithCount(shortestIn(bucket), count);
            }
        }
        return copy;
    }
}
