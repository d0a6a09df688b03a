package dev.tactus.blackbox.internal.analysis;

import dev.tactus.blackbox.Event;
import dev.tactus.blackbox.EventKind;
import dev.tactus.blackbox.NodeStatus;
import dev.tactus.blackbox.Tick;

/** One node's ticks within a filter, added up, and its health at the end. Times are in nanoseconds. */
public final class NodeTally {
    public long ticks;
    public long durationSum;
    public long worstDuration;
    public long worstLateness;
    public long misses;

    final SafeStateTrail safeState = new SafeStateTrail();

    private long changedAt = Long.MIN_VALUE;
    private EventKind lastChange = EventKind.RECOVERED;
    private long lastEnd = Long.MIN_VALUE;

    void add(Tick tick) {
        ticks++;
        durationSum += tick.durationNanos();
        worstDuration = Math.max(worstDuration, tick.durationNanos());
        worstLateness = Math.max(worstLateness, tick.latenessNanos());
        misses += tick.missed() ? 1 : 0;
    }

    void ended(long time) {
        lastEnd = Math.max(lastEnd, time);
    }

    void note(Event event, boolean kept) {
        safeState.note(event, kept);
        switch (event.kind()) {
            case WATCHDOG_WARNING, WATCHDOG_INTERRUPT, ISOLATED, RECOVERED, RESTING -> {
                if (event.timeNanos() >= changedAt) {
                    changedAt = event.timeNanos();
                    lastChange = event.kind();
                }
            }
            default -> {}
        }
    }

    /** The mean time of a tick. */
    public long meanDuration() {
        return ticks == 0 ? 0 : durationSum / ticks;
    }

    /** Whether it was in its safe state. */
    public boolean isSafe() {
        return safeState.isSafe();
    }

    /** Whether the last attempt to make it safe threw or did not return. */
    public boolean isUnsafe() {
        return safeState.failure().isPresent();
    }

    /** {@code healthy}, {@code warning}, {@code unhealthy} or {@code isolated}. */
    public String health(NodeStatus status) {
        if (lastChange == EventKind.ISOLATED) {
            return "isolated";
        }
        boolean tickedSince = lastEnd > changedAt || status.lastStartNanos() > changedAt;
        if (lastChange == EventKind.RECOVERED || tickedSince) {
            return "healthy";
        }
        return lastChange == EventKind.WATCHDOG_WARNING ? "warning" : "unhealthy";
    }
}
