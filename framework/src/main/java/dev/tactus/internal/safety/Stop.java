package dev.tactus.internal.safety;

import dev.tactus.internal.config.Setting;
import dev.tactus.internal.event.Callback;
import dev.tactus.internal.run.RunControl;
import dev.tactus.internal.run.Services;
import dev.tactus.internal.time.Timeline;

/**
 * Stops a robot in bounded time, whatever its nodes do. The supervisor takes it a little further in each round. Nodes are
 * shut down in reverse order, and none while a call of {@code enterSafeState} is pending, which may need another's bus.
 */
public final class Stop {
    /** Once shutting down has taken this many time-outs, each remaining call gets only a moment. */
    private static final int TIMEOUTS_IN_ALL = 3;

    private enum Stage {
        NOT_BEGUN,
        /** The open cycle may end. */
        FINISHING,
        /** No tick begins, and those that are running have been interrupted. */
        INTERRUPTING,
        SHUTTING_DOWN,
        /** The last calls and chores may end. */
        SETTLING,
        OVER
    }

    private final Roster roster;
    private final RunControl control;
    private final Timeline timeline;
    private final long timeout;
    private final Announcement announcement;
    private final Call call = new Call();

    private volatile Stage stage = Stage.NOT_BEGUN;
    private long stageBegan;
    private long stoppedAt;
    private boolean emergency;
    private boolean anyStuck;

    /** The node that is being shut down, and since when it has been waited for. */
    private int current;

    private long waitingSince;
    private boolean gaveUpCurrent;

    Stop(Roster roster, Services services) {
        this.roster = roster;
        control = services.control();
        timeline = services.timeline();
        timeout = services.settings().get(Setting.STOP_TIMEOUT);
        announcement = new Announcement(services);
        current = roster.all.length - 1;
    }

    /** Whether every node has been shut down or given up. Any thread; the methods that follow are for then. */
    public boolean isOver() {
        return stage == Stage.OVER;
    }

    /** The logical time at which it began. */
    public long stoppedAt() {
        return stoppedAt;
    }

    /** Whether a call never returned, or a node is left unsafe. */
    public boolean leftAnyBehind() {
        boolean any = anyStuck;
        for (Guard guard : roster.all) {
            any |= guard.life.hasHungInShutdown()
                    || (guard.wasEverUnsafe() && guard.state.safeState() == SafeState.UNSAFE);
        }
        return any;
    }

    /** Whether a watchdog device may be disarmed. */
    public boolean wasClean() {
        boolean clean = !control.isHalted() && !leftAnyBehind();
        for (Guard guard : roster.all) {
            clean &= !guard.wasEverUnsafe();
        }
        return clean;
    }

    /** Announces, on this thread, an emergency stop that came too late for any round. */
    public void announceIfLate() {
        if (control.isHalted()) {
            announcement.finishHere();
        }
    }

    /** Does what can be done now, and says when more can at the latest. */
    long advance(Driver driver, Callers callers, long now) {
        if (stage == Stage.NOT_BEGUN) {
            begin(driver, now);
        }
        if (control.isHalted() && !emergency) {
            emergency = true;
            for (Guard guard : roster.all) {
                guard.add(Reason.EMERGENCY);
            }
            announcement.record(callers);
        }
        if (emergency && roster.isSettled()) {
            announcement.latch(callers);
        }
        long next = Timeline.NEVER;
        if (stage == Stage.FINISHING) {
            next = finishCycle(driver, now);
        }
        if (stage == Stage.INTERRUPTING) {
            next = awaitInterrupted(now);
        }
        if (stage == Stage.SHUTTING_DOWN) {
            next = shutDown(callers, now);
        }
        if (stage == Stage.SETTLING) {
            next = settle(callers, now);
        }
        return next;
    }

    private void enter(Stage next, long now) {
        stageBegan = now;
        waitingSince = now;
        stage = next;
    }

    private void begin(Driver driver, long now) {
        stoppedAt = timeline.logicalNow();
        enter(Stage.FINISHING, now);
        driver.finishCycle();
        for (Guard guard : roster.all) {
            if (guard.blocking || guard.watch.isRunning(Callback.INIT)) {
                dismiss(guard);
            }
        }
    }

    private void close(Guard guard) {
        guard.add(control.isHalted() ? Reason.EMERGENCY : Reason.STOPPED);
    }

    /** An interrupt would close the channel that an actuator's {@code enterSafeState} needs. */
    private void dismiss(Guard guard) {
        close(guard);
        if (!guard.dismissed) {
            guard.dismissed = true;
            if (!guard.actuator || guard.watch.isRunning(Callback.INIT)) {
                guard.interrupt();
            }
        }
    }

    private boolean isAnyBusy() {
        for (Guard guard : roster.all) {
            if (guard.state.isBusy() && !isWaiting(guard)) {
                return true;
            }
        }
        return false;
    }

    /** Whether it is in a tick that only its {@code shutdown} may be able to end. */
    private static boolean isWaiting(Guard guard) {
        return guard.blocking && guard.state.isTicking();
    }

    private long finishCycle(Driver driver, long now) {
        long lastTurn = stageBegan + Guard.GRACE_NANOS;
        for (Guard guard : roster.all) {
            if (guard.actuator && (now >= lastTurn || !driver.hasTurnLeft(guard.id))) {
                close(guard);
            }
        }
        long end = stageBegan + timeout / 2;
        if (now < end && (driver.isWalking() || isAnyBusy())) {
            return now < lastTurn ? Math.min(lastTurn, end) : end;
        }
        for (Guard guard : roster.all) {
            dismiss(guard);
        }
        enter(Stage.INTERRUPTING, now);
        return now;
    }

    private long awaitInterrupted(long now) {
        if (now < stageBegan + timeout / 2 && isAnyBusy()) {
            return stageBegan + timeout / 2;
        }
        for (Guard guard : roster.all) {
            guard.flag(); // A call that has just returned may not have said yet that another is due.
            if (guard.state.isBusy() && !isWaiting(guard)) {
                giveUp(guard, timeout);
            } else if (!emergency && !guard.actuator && guard.state.safeState() == SafeState.UNSAFE) {
                guard.add(Reason.FAILED, true); // One more try.
            }
        }
        enter(Stage.SHUTTING_DOWN, now);
        return now;
    }

    /** A node that is stuck cannot put its outputs in order itself. */
    private void giveUp(Guard guard, long waited) {
        anyStuck = true;
        guard.reportStuck(guard.watch.holding(), waited);
        if (!guard.state.isOvertaken() || (!emergency && guard.state.safeState() == SafeState.UNSAFE)) {
            guard.add(Reason.FAILED, true);
        }
    }

    private long shutDown(Callers callers, long now) {
        long hasteAt = stageBegan + TIMEOUTS_IN_ALL * timeout;
        long patience = now < hasteAt ? timeout : SafingOrder.PATIENCE_NANOS;
        while (current >= 0) {
            Guard guard = roster.all[current];
            if (guard.life.isClosing()) {
                waitingSince = now;
                return Timeline.NEVER; // The call has a limit of its own.
            }
            long until = Math.max(hasteAt, waitingSince + SafingOrder.PATIENCE_NANOS);
            // An emergency that has come since this round began is served first, too.
            if ((!guard.state.safeState().isSettled() || !roster.isSettled() || control.isHalted() != emergency)
                    && now < until) {
                return until;
            }
            if (guard.life.beginShutdown(call, patience)) {
                callers.start(call);
                continue;
            }
            if (isWaiting(guard) && !gaveUpCurrent) {
                if (now < waitingSince + patience) {
                    return waitingSince + patience;
                }
                gaveUpCurrent = true;
                giveUp(guard, patience);
                waitingSince = now;
                continue;
            }
            if (!guard.state.isLeft()) {
                guard.state.markLeft();
                continue; // An init that returned just before this has left its shutdown to the stop.
            }
            current--;
            gaveUpCurrent = false;
            waitingSince = now;
        }
        enter(Stage.SETTLING, now);
        return now;
    }

    private long settle(Callers callers, long now) {
        if (emergency) {
            announcement.latch(callers);
        }
        if (now < stageBegan + timeout && !(roster.isSettled() && announcement.isDone())) {
            return stageBegan + timeout;
        }
        for (Guard guard : roster.all) {
            guard.giveUpEnter(guard.watch.ticketOf(Callback.ENTER_SAFE_STATE));
        }
        enter(Stage.OVER, now);
        return Timeline.NEVER;
    }
}
