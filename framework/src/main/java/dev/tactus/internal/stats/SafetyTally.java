package dev.tactus.internal.stats;

import dev.tactus.EmergencyStopException;
import dev.tactus.SafetyStats;
import dev.tactus.blackbox.EventKind;
import dev.tactus.internal.event.Sink;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/** Counts, over all nodes, the events that {@link SafetyStats} reports. */
public final class SafetyTally implements Sink {
    private final AtomicLongArray counts = new AtomicLongArray(EventKind.values().length);
    private final AtomicLong longestPause = new AtomicLong();

    @Override
    public Optional<Sink> ofTicks() {
        return Optional.empty();
    }

    @Override
    public void event(EventKind kind, int node, long time, long value, long limit, int other, @Nullable Object detail) {
        counts.incrementAndGet(kind.ordinal());
        if (kind == EventKind.PAUSE && value > longestPause.get()) {
            longestPause.set(value); // Only one thread reports pauses.
        }
    }

    /** Any thread. */
    public SafetyStats snapshot(Optional<EmergencyStopException> emergency, long futureStamps) {
        return new SafetySnapshot(
                count(EventKind.BUDGET_OVERRUN),
                count(EventKind.DEADLINE_MISS),
                count(EventKind.WATCHDOG_WARNING) + count(EventKind.SOURCE_SILENT),
                count(EventKind.ISOLATED),
                futureStamps,
                count(EventKind.PAUSE),
                Duration.ofNanos(longestPause.get()),
                emergency);
    }

    private long count(EventKind kind) {
        return counts.get(kind.ordinal());
    }
}
