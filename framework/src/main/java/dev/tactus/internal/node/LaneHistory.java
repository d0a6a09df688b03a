package dev.tactus.internal.node;

import dev.tactus.internal.event.Sink;
import dev.tactus.internal.time.Timeline;

/** What a lane has lately spent its time on, from which a miss gets its cause. For the thread that walks the lane. */
public final class LaneHistory {
    private final boolean warmsUp;
    private long warmUntil;
    private long lastEnd;
    private long idleFrom;
    private long idleUntil;
    private int longest = Sink.NO_NODE;
    private long longestNanos;
    private long longestEnd;

    private LaneHistory(boolean warmsUp, long warmUntil) {
        this.warmsUp = warmsUp;
        this.warmUntil = warmUntil;
    }

    /** For a lane that runs by the real clock: first ticks, and this much of the start, are warm-up. */
    public static LaneHistory warmingUp(long warmupNanos) {
        return new LaneHistory(true, warmupNanos - 1);
    }

    /** For a lane that is stepped: every miss counts. */
    public static LaneHistory withoutWarmup() {
        return new LaneHistory(false, Long.MIN_VALUE);
    }

    /** The lane begins a walk. */
    public void woke(long now) {
        idleFrom = lastEnd;
        idleUntil = now;
    }

    /** A node held the lane from its start until {@code end}. */
    public void held(NodeSlot node, long end) {
        Tick tick = node.tick;
        if (end - tick.start >= longestNanos || longestEnd <= tick.scheduled) {
            longest = node.id;
            longestNanos = end - tick.start;
            longestEnd = end;
        }
        if (tick.number == 1 && warmsUp) {
            warmUntil = Math.max(warmUntil, end);
        }
        lastEnd = end;
    }

    /** When a node last let go of the lane. */
    public long lastEnd() {
        return lastEnd;
    }

    void explain(Tick tick) {
        tick.wakeDelay = idleUntil - Math.max(idleFrom, tick.scheduled);
        tick.blocker = longestEnd > tick.scheduled ? longest : Sink.NO_NODE;
        tick.warmUntil = warmsUp && tick.number == 1 ? Timeline.NEVER : warmUntil;
    }
}
