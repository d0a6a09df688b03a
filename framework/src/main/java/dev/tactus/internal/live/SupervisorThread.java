package dev.tactus.internal.live;

import dev.tactus.internal.run.Cause;
import dev.tactus.internal.run.RunControl;
import dev.tactus.internal.run.Services;
import dev.tactus.internal.safety.Supervisor;
import dev.tactus.internal.time.Grid;
import dev.tactus.internal.time.Timeline;
import dev.tactus.rt.internal.Clock;
import dev.tactus.rt.internal.Sleeper;

/** Gives the supervisor its rounds by the real clock, until the stop is over. It needs no other thread of the run. */
public final class SupervisorThread {
    /** How often it looks at the running flag, which the user may clear without telling anyone, and for new messages. */
    private static final long LOOK_NANOS = 5_000_000;

    /** The same while there are no messages to look for, and the watchdog's beat looks at the flag. */
    private static final long IDLE_LOOK_NANOS = 100_000_000;

    /** The end of a lane's last walk alerts nobody. */
    private static final long STOPPING_LOOK_NANOS = 500_000;

    /** A round that fails is an emergency stop, and is tried again, but a stop must end. */
    private static final int MOST_FAILED_ROUNDS = 1000;

    private final Supervisor supervisor;
    private final Workers workers;
    private final RunControl control;
    private final Timeline timeline;
    private final Sleeper sleeper;
    private final Clock clock;
    private final Runnable wake;
    private final Runnable alarm = this::soundAlarm;
    private volatile boolean retired;

    /** {@code sleeper} sleeps by {@code clock}. */
    public SupervisorThread(Supervisor supervisor, Workers workers, Services services, Sleeper sleeper, Clock clock) {
        this.supervisor = supervisor;
        this.workers = workers;
        this.sleeper = sleeper;
        this.clock = clock;
        wake = sleeper::wake;
        control = services.control();
        timeline = services.timeline();
    }

    /** Has alerts and the emergency stop come here. Call it before {@link #run}. */
    public void listen() {
        control.onAlert(wake);
        control.onHalt(alarm);
    }

    /**
     * Wakes one thread, which goes straight to the first actuator. This one would only compete with it for a core: it
     * hears when that has done, or at its own next look.
     */
    private void soundAlarm() {
        supervisor.order().sent();
        if (!workers.tryToServe(supervisor.order())) {
            sleeper.wake();
        }
    }

    /** Returns true when the stop is over, or false when another thread has taken this one's place. */
    public boolean run() {
        int failures = 0;
        while (!retired) {
            long wait = STOPPING_LOOK_NANOS;
            try {
                long next = supervisor.round(Supervisor.Scope.ALL);
                workers.keepPriorities();
                wait = Math.min(next - timeline.uptime(), control.isRunning() ? untilNextLook() : STOPPING_LOOK_NANOS);
            } catch (Throwable e) {
                failures++;
                control.halt(Cause.THREAD_DIED, null, e);
            }
            if (supervisor.stop().isOver() || failures == MOST_FAILED_ROUNDS) {
                return true;
            }
            Thread.interrupted();
            sleeper.sleepUntil(clock.nanos() + wait);
        }
        return false;
    }

    /** Halfway between two releases of a fast cycle, where it is least in a lane's way. */
    private long untilNextLook() {
        Grid grid = timeline.grid();
        long now = timeline.now();
        long period = grid.period().nanos();
        long look = supervisor.isIdle() ? IDLE_LOOK_NANOS : LOOK_NANOS;
        long between = grid.floor(now + look - period / 2) + period / 2 - now;
        return between > STOPPING_LOOK_NANOS && between < look ? between : look;
    }

    /** Makes {@link #run} return. Any thread. */
    public void retire() {
        retired = true;
        sleeper.wake();
    }
}
