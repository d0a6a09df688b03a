package dev.tactus.internal.safety;

import dev.tactus.internal.config.Setting;
import dev.tactus.internal.event.Callback;
import dev.tactus.internal.run.RunControl;
import dev.tactus.internal.run.Services;
import dev.tactus.internal.time.Timeline;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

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
    private volatile @Nullable Driver finishing;

    @SuppressWarnings("UnnecessaryLambda") // Made now, since the heap may be full when it is needed.
    private final Runnable finishCycle = () -> Objects.requireNonNull(finishing).finishCycle();

    private volatile Stage stage = Stage.NOT_BEGUN;
    private long stageBegan;
    private long wakeAt;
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

    /** Sets the latch, on this thread, for one that came even after that. Any thread. */
    public void latchIfLate() {
        if (control.isHalted()) {
            announcement.latch(null);
        }
    }

    /** Does what can be done now, and says when more can at the latest. */
    long advance(Driver driver, Callers callers, long now) {
        if (stage == Stage.NOT_BEGUN) {
            begin(driver, callers, now);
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
        wakeAt = Timeline.NEVER;
        if (stage == Stage.FINISHING) {
            awaitCycle(driver, now);
        }
        if (stage == Stage.INTERRUPTING) {
            awaitInterrupted(now);
        }
        if (stage == Stage.SHUTTING_DOWN) {
            shutDown(callers, now);
        }
        if (stage == Stage.SETTLING) {
            settle(callers, now);
        }
        return wakeAt;
    }

    /** Whether to go on waiting for something, which may take until {@code limit}. */
    private boolean waits(boolean pending, long now, long limit) {
        if (pending && now < limit) {
            wakeAt = Math.min(wakeAt, limit);
            return true;
        }
        return false;
    }

    private void enter(Stage next, long now) {
        stageBegan = now;
        waitingSince = now;
        stage = next;
    }

    private void begin(Driver driver, Callers callers, long now) {
        stoppedAt = timeline.logicalNow();
        enter(Stage.FINISHING, now);
        finishing = driver;
        callers.start(finishCycle); // That may interrupt a pacing source, which can take as long as any interrupt.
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
                guard.interrupter.request();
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

    private void awaitCycle(Driver driver, long now) {
        for (Guard guard : roster.all) {
            if (guard.actuator && !waits(driver.hasTurnLeft(guard.id), now, stageBegan + Guard.GRACE_NANOS)) {
                close(guard);
            }
        }
        if (waits(driver.isWalking() || isAnyBusy(), now, stageBegan + timeout / 2)) {
            return;
        }
        for (Guard guard : roster.all) {
            dismiss(guard);
        }
        enter(Stage.INTERRUPTING, now);
    }

    private void awaitInterrupted(long now) {
        if (waits(isAnyBusy(), now, stageBegan + timeout / 2)) {
            return;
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
    }

    /** A node that is stuck cannot put its outputs in order itself. */
    private void giveUp(Guard guard, long waited) {
        anyStuck = true;
        guard.reportStuck(guard.watch.holding(), waited);
        if (!guard.state.isOvertaken() || (!emergency && guard.state.safeState() == SafeState.UNSAFE)) {
            guard.add(Reason.FAILED, true);
        }
    }

    private void shutDown(Callers callers, long now) {
        long hasteAt = stageBegan + TIMEOUTS_IN_ALL * timeout;
        long patience = now < hasteAt ? timeout : SafingOrder.PATIENCE_NANOS;
        while (current >= 0) {
            Guard guard = roster.all[current];
            if (guard.life.isClosing()) {
                waitingSince = now;
                return; // The call has a limit of its own.
            }
            // An emergency that has come since this round began is served first, too.
            boolean pending =
                    !guard.state.safeState().isSettled() || !roster.isSettled() || control.isHalted() != emergency;
            if (waits(pending, now, Math.max(hasteAt, waitingSince + SafingOrder.PATIENCE_NANOS))) {
                return;
            }
            if (guard.life.beginShutdown(call, patience)) {
                callers.start(call);
                continue;
            }
            if (isWaiting(guard) && !gaveUpCurrent) {
                if (waits(true, now, waitingSince + patience)) {
                    return;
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
    }

    private void settle(Callers callers, long now) {
        if (emergency) {
            announcement.latch(callers);
        }
        if (waits(!roster.isSettled() || !announcement.isDone(), now, stageBegan + timeout)) {
            return;
        }
        for (Guard guard : roster.all) {
            guard.giveUpEnter(guard.watch.ticketOf(Callback.ENTER_SAFE_STATE));
        }
        enter(Stage.OVER, now);
    }
}
