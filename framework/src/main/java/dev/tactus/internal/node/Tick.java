package dev.tactus.internal.node;

import dev.tactus.internal.config.Pace;
import dev.tactus.internal.safety.Supervised;
import org.jspecify.annotations.Nullable;

/**
 * A node's current tick, or its last one. It is reused, and written by whoever holds the node. Times are on the
 * scheduler's timeline.
 */
public final class Tick implements Supervised.Ticking {
    /** From 1. */
    long number;

    /** The time that the node is told. */
    long logical = Long.MIN_VALUE / 4;

    long dtNanos;

    /** The release that lateness and the deadline count from. */
    long scheduled;

    long start;

    /** Only known once the tick has ended; until then, that of the tick before. */
    long end;

    Pace pace;

    /** How much of the lateness the lane spent asleep. */
    long wakeDelay;

    /** The node that held the lane longest since the release. */
    int blocker;

    /** A miss whose release was no later than this is warm-up. */
    long warmUntil;

    @Nullable
    Throwable failure;

    Tick(Pace pace) {
        this.pace = pace;
    }

    @Override
    public long number() {
        return number;
    }

    @Override
    public long logical() {
        return logical;
    }

    /** The time from which its deadline counts. */
    long deadlineBase() {
        return pace.deadlineFromStart() ? start : scheduled;
    }

    @Override
    public long deadline() {
        return deadlineBase() + pace.deadlineNanos();
    }

    /** The time since the release before. */
    public long dtNanos() {
        return dtNanos;
    }

    @Override
    public boolean isWarmup() {
        return scheduled <= warmUntil;
    }

    @Override
    public long start() {
        return start;
    }

    @Override
    public long end() {
        return end;
    }

    /** Makes the last tick cost no release. For the starting thread, before the lanes run. */
    public void forgetEnd() {
        end = 0;
    }
}
