package dev.tactus.internal.node;

import dev.tactus.internal.config.Pace;
import org.jspecify.annotations.Nullable;

/**
 * A node's current tick, or its last one. It is reused, and written by whoever holds the node. Times are on the
 * scheduler's timeline.
 */
public final class Tick {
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

    /** The tick's number, from 1. */
    public long number() {
        return number;
    }

    /** The time that the node was told. */
    public long logical() {
        return logical;
    }

    /** The time from which its deadline counts. */
    long deadlineBase() {
        return pace.deadlineFromStart() ? start : scheduled;
    }

    /** The time by which it must have ended. */
    public long deadline() {
        return deadlineBase() + pace.deadlineNanos();
    }

    /** The time since the release before. */
    public long dtNanos() {
        return dtNanos;
    }

    /** Whether a miss would be warm-up. */
    public boolean isWarmup() {
        return scheduled <= warmUntil;
    }

    /** When it began. */
    public long start() {
        return start;
    }

    /** When the last tick to end did so. */
    public long end() {
        return end;
    }

    /** Makes the last tick cost no release. For the starting thread, before the lanes run. */
    public void forgetEnd() {
        end = 0;
    }
}
