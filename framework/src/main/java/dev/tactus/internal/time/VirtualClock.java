package dev.tactus.internal.time;

import dev.tactus.rt.internal.Clock;

/** A clock that moves only when it is told to. The stepping thread writes it. */
public final class VirtualClock implements Clock {
    private volatile long nanos;
    private boolean blocked;

    @Override
    public long nanos() {
        return nanos;
    }

    /** Sets the time. It may go back, since each lane is simulated with a time of its own. */
    public void set(long time) {
        nanos = time;
    }

    /** Called inside a tick, makes that tick take this much longer; {@link Timeline#NEVER} makes it hang. */
    public void spend(long cost) {
        nanos = Math.min(Timeline.NEVER, nanos() + Math.min(cost, Timeline.NEVER));
    }

    /** Called inside a tick, makes that tick wait until it is interrupted. */
    public void block() {
        blocked = nanos < Timeline.NEVER;
        spend(Timeline.NEVER);
    }

    /** Whether {@link #block} has been called since the last time that this was. */
    public boolean takeBlocked() {
        boolean was = blocked;
        blocked = false;
        return was;
    }
}
