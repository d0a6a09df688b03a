package dev.tactus.rt.internal;

import dev.tactus.rt.WaitStrategy;

/** Waits for a point in time by a {@link WaitStrategy}. One thread at a time; does not allocate. */
public final class Waiter {
    private static final long FIRST_MARGIN_NANOS = 100_000;
    private static final long MAX_MARGIN_NANOS = 1_000_000;

    /** A kernel takes about this long to wake a thread, so a fast lane gives a greater share of its period for it. */
    private static final long USEFUL_MARGIN_NANOS = 60_000;

    /**
     * The margin grows by one step when the kernel overslept it and shrinks by the other when it did not, so it settles
     * where 1 wake-up in 3,000 is too late. Fixed steps keep a single long stall from moving it far.
     */
    private static final long GROW_NANOS = 12_000;

    private static final long SHRINK_NANOS = 4;

    private final WaitStrategy strategy;
    private final Clock clock;
    private final Sleeper sleeper;
    private final long maxMarginNanos;
    private long marginNanos;

    /** {@code periodNanos} is the usual time between two waits, which limits how long a hybrid wait spins. */
    public Waiter(WaitStrategy strategy, long periodNanos, Clock clock, Sleeper sleeper) {
        this.strategy = strategy;
        this.clock = clock;
        this.sleeper = sleeper;
        long allowed = Math.max(periodNanos / 10, Math.min(periodNanos / 2, USEFUL_MARGIN_NANOS));
        maxMarginNanos = strategy == WaitStrategy.HYBRID ? Math.min(allowed, MAX_MARGIN_NANOS) : 0;
        marginNanos = Math.min(FIRST_MARGIN_NANOS, maxMarginNanos);
    }

    /** Returns the time at which it stopped waiting, which is before {@code targetNanos} only if it was woken. */
    public long awaitUntil(long targetNanos) {
        return awaitNear(targetNanos, 0);
    }

    /** The same, but leaves out the last {@code leadNanos} of any spinning. It sleeps no less for that. */
    public long awaitNear(long targetNanos, long leadNanos) {
        long now = clock.nanos();
        long wakeAt = targetNanos - marginNanos;
        if (strategy != WaitStrategy.SPIN && now - wakeAt < 0) {
            do {
                Thread.interrupted(); // A pending interrupt would turn every park into a spin.
                boolean woken = sleeper.sleepUntil(wakeAt);
                now = clock.nanos();
                if (woken) {
                    return now;
                }
            } while (now - wakeAt < 0);
            marginNanos = now - targetNanos > 0
                    ? Math.min(maxMarginNanos, marginNanos + GROW_NANOS)
                    : Math.max(0, marginNanos - SHRINK_NANOS);
        }
        // No spin-wait hint: a hypervisor takes a run of them as leave to deschedule the processor.
        while (now - targetNanos < -leadNanos) {
            boolean woken = sleeper.poll();
            now = clock.nanos();
            if (woken) {
                break;
            }
        }
        return now;
    }

    /** Whether it may spend any of a wait awake. */
    public boolean spins() {
        return strategy != WaitStrategy.SLEEP;
    }

    long marginNanos() {
        return marginNanos;
    }
}
