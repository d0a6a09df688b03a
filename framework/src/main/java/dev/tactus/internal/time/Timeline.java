package dev.tactus.internal.time;

import dev.tactus.rt.internal.Clock;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;

/** A scheduler's time: nanoseconds since cycle 0, and the grid of cycles on it. */
public final class Timeline {
    /** Later than anything that will happen, and still safe to add a time to. */
    public static final long NEVER = Long.MAX_VALUE / 4;

    private static final long FLOWING = -1;

    private final Clock clock;

    /** Written by the thread that drives the scheduler. */
    private volatile long origin;

    /** What the outside world is told, while time moves only in steps. Written by the driving thread. */
    private volatile long held;

    /** The first cycle that has not begun, while time moves only in steps. Written by the driving thread. */
    private volatile long upcoming;

    private volatile Clock uptime;
    private volatile boolean virtual;

    private final AtomicReference<Grid> grid;
    private final AtomicInteger rateChanges = new AtomicInteger();

    /** A timeline held at 0. */
    public Timeline(Clock clock, Period cyclePeriod) {
        this.clock = clock;
        origin = clock.nanos();
        long birth = origin;
        uptime = () -> clock.nanos() - birth;
        virtual = clock instanceof VirtualClock;
        grid = new AtomicReference<>(new Grid(cyclePeriod));
    }

    /** Reads the clock, for measuring. */
    public long now() {
        return clock.nanos() - origin;
    }

    /** The time as nodes and messages know it. It differs from {@link #now} while the scheduler is stepped. */
    public long logicalNow() {
        long time = held;
        return time == FLOWING ? Math.max(0, now()) : time;
    }

    /** The time since the timeline was made. It moves while nodes are initialised and stopped, and times their calls. */
    public long uptime() {
        return uptime.nanos();
    }

    /** The uptime at which logical time reaches {@code time}; {@link #NEVER} if only a step can bring that about. */
    public long uptimeAt(long time, long uptimeNow) {
        long logical = logicalNow();
        if (time <= logical) {
            return uptimeNow;
        }
        if (time >= NEVER || (held != FLOWING && !virtual)) {
            return NEVER;
        }
        return uptimeNow + time - logical;
    }

    /** Lets the uptime go on by the real clock, now that whoever moves the virtual one is stuck. */
    public void leaveVirtualClock() {
        long offset = uptime() - System.nanoTime();
        uptime = () -> System.nanoTime() + offset;
        virtual = false;
    }

    /** Holds logical time at {@code time}, with the next cycle to come at {@code nextCycle}. */
    public void hold(long time, long nextCycle) {
        upcoming = nextCycle;
        held = time;
    }

    /** Lets logical time follow the clock, reaching the value at which it was held when the clock reads this. */
    public void flowFrom(long reading) {
        origin = reading - held;
        held = FLOWING;
    }

    /** A time on this timeline as a reading of the clock beneath it. */
    public long toClock(long time) {
        return origin + time;
    }

    /** The reverse of {@link #toClock}. */
    public long fromClock(long reading) {
        return reading - origin;
    }

    /** The cycles' release times. */
    public Grid grid() {
        return Objects.requireNonNull(grid.get());
    }

    /** The release of the first cycle that has not begun. */
    public long nextCycle() {
        return held == FLOWING ? grid().after(now()) : upcoming;
    }

    /** Says that a node's rate has just changed. Any thread. */
    public void noteRateChange() {
        rateChanges.incrementAndGet();
    }

    /** How often that has been said. */
    public int rateChanges() {
        return rateChanges.get();
    }

    /**
     * Makes cycles come at the period that {@code wanted} gives, from the next one on, and says whether that is a change.
     * Any thread: it asks again after each change, so the last of several callers leaves the right period.
     */
    public boolean setCyclePeriod(Supplier<Period> wanted) {
        boolean changed = false;
        while (true) {
            Grid old = grid();
            Period period = wanted.get();
            if (period.rate().hertz() == old.period().rate().hertz()) {
                return changed;
            }
            changed |= grid.compareAndSet(old, old.changedTo(period, nextCycle()));
        }
    }
}
