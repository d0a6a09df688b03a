package dev.tactus.internal.watch;

import dev.tactus.internal.run.Services;
import dev.tactus.internal.safety.Watchdog;
import dev.tactus.internal.time.Timeline;
import dev.tactus.rt.internal.Sleeper;
import java.util.Collection;

/** The work of the thread above the lanes: a steady beat, which shows pauses of the process, and the watchdog's rounds. */
public final class Monitor implements Runnable {
    private static final long FASTEST_BEAT_NANOS = 1_000_000;
    private static final long SLOWEST_BEAT_NANOS = 5_000_000;
    private static final long FASTEST_ROUND_NANOS = 100_000;

    /** A timeout is noticed at most this share of itself late. */
    private static final int ROUNDS_IN_A_TIMEOUT = 8;

    private final Services services;
    private final Sleeper sleeper;
    private final Watchdog watchdog;
    private final WatchedSource[] sources;
    private final long roundNanos;
    private volatile boolean closed;

    /** Makes rounds often enough for the shortest timeout. */
    public Monitor(Services services, Sleeper sleeper, Watchdog watchdog, Collection<WatchedSource> sources) {
        this.services = services;
        this.sleeper = sleeper;
        this.watchdog = watchdog;
        this.sources = sources.toArray(WatchedSource[]::new);
        roundNanos = Math.min(
                SLOWEST_BEAT_NANOS, Math.max(FASTEST_ROUND_NANOS, watchdog.shortestTimeout() / ROUNDS_IN_A_TIMEOUT));
    }

    @Override
    public void run() {
        Timeline timeline = services.timeline();
        long cycle = timeline.grid().period().nanos();
        long beat = Math.min(roundNanos, Math.max(FASTEST_BEAT_NANOS, Math.min(SLOWEST_BEAT_NANOS, cycle)));
        // Halfway between two releases, where it is least in a lane's way.
        long phase = Math.min(beat, cycle) / 2;
        long nextRound = Long.MIN_VALUE;
        while (!closed) {
            long now = timeline.now();
            long next = (Math.floorDiv(now - phase, beat) + 1) * beat + phase;
            services.pauses().beat(now, next);
            if (!services.control().isRunning()) {
                services.control().alert(); // Neither a cleared flag nor an emergency stop wakes the supervisor.
            }
            if (next > nextRound) {
                nextRound = now + roundNanos;
                watchdog.inspectAll(now);
                for (WatchedSource source : sources) {
                    source.inspect(now);
                }
            }
            sleeper.sleepUntil(timeline.toClock(next));
        }
        services.pauses().beat(timeline.now(), Timeline.NEVER);
    }

    /** Makes {@link #run} return. Any thread. */
    public void close() {
        closed = true;
        sleeper.wake();
    }
}
