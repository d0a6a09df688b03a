package dev.tactus.blackbox;

/**
 * One tick that ended. Immutable. A lateness or duration over two seconds is kept to the millisecond.
 *
 * @param number the node's count, from 1
 * @param latenessNanos the time from its scheduled release to its start
 * @param outcome a sum of the constants here; 0 for a good tick
 */
public record Tick(int node, long number, long startNanos, long latenessNanos, long durationNanos, int outcome) {
    /** It threw. */
    public static final int FAILED = 1;

    /** It took longer than its budget. */
    public static final int OVER_BUDGET = 2;

    /** It ended after its deadline. */
    public static final int MISSED = 4;

    /** Its overrun or miss was during warm-up. */
    public static final int WARMUP = 8;

    /** When it ended. */
    public long endNanos() {
        return startNanos + durationNanos;
    }

    /** Whether it missed its deadline outside warm-up. */
    public boolean missed() {
        return (outcome & (MISSED | WARMUP)) == MISSED;
    }

    /** Whether it threw. */
    public boolean failed() {
        return (outcome & FAILED) != 0;
    }
}
