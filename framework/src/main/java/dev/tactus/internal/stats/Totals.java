package dev.tactus.internal.stats;

import dev.tactus.MissCause;

/**
 * One consistent reading of a node's sums, in nanoseconds.
 *
 * @param missesByCause by the ordinal of the {@link MissCause}
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared, and its array is its own.
record Totals(
        long ticks,
        long failures,
        long executionSum,
        long shortest,
        long longest,
        long last,
        long sent,
        long received,
        long budgetViolations,
        long warmupMisses,
        long[] missesByCause,
        long worstLateness,
        double latenessSum,
        double latenessSquares) {

    double meanExecution() {
        return ticks == 0 ? 0 : (double) executionSum / ticks;
    }
}
