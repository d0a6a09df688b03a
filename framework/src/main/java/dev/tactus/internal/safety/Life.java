package dev.tactus.internal.safety;

import dev.tactus.blackbox.EventKind;
import dev.tactus.blackbox.internal.text.Text;
import dev.tactus.internal.event.Callback;
import dev.tactus.internal.run.Cause;
import dev.tactus.internal.run.RunControl;
import dev.tactus.internal.time.Timeline;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * One node's {@code init}, restart and {@code shutdown}, with exactly one {@code shutdown} for each {@code init} that
 * returned. The supervisor begins and judges the calls; their threads only say how they ended.
 */
final class Life {
    private static final int DOWN = 0;
    private static final int UP = 1;
    private static final int CLOSING = 2;

    /** Its {@code shutdown} or a restart's {@code init} has failed, so its device may well be open. */
    private static final int BROKEN = 3;

    private final Guard guard;
    private final NodeState state;
    private final Timeline timeline;
    private final RunControl control;
    private final long initTimeout;
    private final @Nullable Throwable tooSlow;
    private final AtomicInteger phase = new AtomicInteger(DOWN);
    private volatile long shutdownLimit;
    private volatile boolean shutdownHung;

    /** Written by the thread of an {@code init}, before it lets go of the node. */
    private @Nullable Throwable initFailure;

    // The supervisor's. An attempt lasts from the start of an init until it has been judged.
    private boolean attempting;
    private boolean timedOut;
    private long timedFrom;
    private long retryAt = Long.MIN_VALUE;
    private volatile boolean started;
    private volatile @Nullable Throwable startFailure;

    Life(Guard guard) {
        this.guard = guard;
        state = guard.state;
        timeline = guard.services.timeline();
        control = guard.services.control();
        initTimeout = guard.spec.safety().initNanos();
        tooSlow =
                hasTimeout() ? new TimeoutException("it outlasted its initTimeout of " + Text.time(initTimeout)) : null;
    }

    boolean hasTimeout() {
        return initTimeout != Timeline.NEVER;
    }

    /** Whether its first {@code init} has succeeded. */
    boolean hasStarted() {
        return started;
    }

    /** Why it never will, if that is so. */
    @Nullable
    Throwable startFailure() {
        return startFailure;
    }

    /** Whether it holds, or may still hold, what {@code init} opened. */
    boolean hasDevice() {
        return phase.get() == UP || phase.get() == BROKEN;
    }

    boolean isUp() {
        return phase.get() == UP;
    }

    boolean isClosing() {
        return phase.get() == CLOSING;
    }

    boolean hasHungInShutdown() {
        return shutdownHung;
    }

    /** When its back-off ends, as an uptime. Before the first cycle there is no logical time to count it in. */
    private long backOffEnd(long now) {
        return started ? timeline.uptimeAt(guard.reactions.restUntil(), now) : retryAt;
    }

    private boolean mayAttempt(long now) {
        return !attempting
                && startFailure == null
                && control.isRunning()
                && !state.has(Reason.ISOLATED)
                && !state.isBusy()
                && state.safeState().isSettled()
                && now >= backOffEnd(now);
    }

    /** Begins an {@code init} as {@code call}, if the time has come for one. */
    boolean beginInit(Call call, long now) {
        if (!mayAttempt(now) || isUp() || isClosing() || !state.beginInit()) {
            return false;
        }
        attempting = true;
        timedOut = false;
        timedFrom = now;
        call.begin(guard, Callback.INIT, false);
        guard.flag();
        return true;
    }

    /** For the thread that made the call. */
    void initReturned(long ticket, @Nullable Throwable failure) {
        initFailure = failure;
        guard.mayFallDue();
        if (failure == null) {
            phase.set(UP);
        } else if (started) {
            phase.set(BROKEN);
        }
        state.initReturned(failure == null);
        guard.watch.close(Callback.INIT, ticket);
        guard.release();
    }

    /** Begins its {@code shutdown} as {@code call}, unless it is not up. Any thread. */
    boolean beginShutdown(Call call, long limit) {
        if (!phase.compareAndSet(UP, CLOSING)) {
            return false;
        }
        shutdownLimit = limit;
        call.begin(guard, Callback.SHUTDOWN, false);
        guard.flag();
        return true;
    }

    /** For the thread that made the call. */
    void shutdownReturned(long ticket, @Nullable Throwable failure) {
        if (!guard.watch.close(Callback.SHUTDOWN, ticket)) {
            return;
        }
        if (failure == null) {
            phase.set(DOWN);
        } else {
            guard.report(EventKind.CALLBACK_FAILED, Callback.SHUTDOWN.ordinal(), 0, failure);
            broken();
        }
    }

    /** The reason comes first, so that nobody finds the node neither closing nor due to be made safe. */
    private void broken() {
        guard.add(Reason.FAILED, true);
        phase.set(BROKEN);
    }

    /** Judges its calls, and says when to look again. */
    long watch(long now) {
        return Math.min(watchShutdown(now), attempting ? watchInit(now) : Timeline.NEVER);
    }

    private long watchShutdown(long now) {
        long ticket = guard.watch.ticketOf(Callback.SHUTDOWN);
        long deadline = guard.watch.deadline(ticket, shutdownLimit, now);
        if (now < deadline) {
            return deadline;
        }
        if (guard.watch.close(Callback.SHUTDOWN, ticket)) {
            if (!control.isRunning()) {
                shutdownHung = true;
            } else if (guard.critical) {
                guard.halt(Cause.CRITICAL_CALL, null);
            }
            guard.reportStuck(Callback.SHUTDOWN, shutdownLimit);
            broken();
        }
        return Timeline.NEVER;
    }

    private long watchInit(long now) {
        if (!state.isBusy()) {
            attempting = false;
            if (!timedOut) {
                judge(initFailure, now);
            }
            return Timeline.NEVER;
        }
        if (!control.isRunning() || startFailure != null) {
            return Timeline.NEVER;
        }
        if (now >= guard.watch.deadline(timedFrom, initTimeout, now)) {
            timedOut = true;
            if (guard.critical && started) {
                guard.halt(Cause.CRITICAL_CALL, tooSlow);
            }
            guard.interrupter.request();
            judge(tooSlow, now);
            // While it does not return, no other init can begin, so each attempt that falls due fails in the same way.
            timedFrom = now + guard.reactions.backOffNanos();
        }
        return Math.min(guard.watch.deadline(timedFrom, initTimeout, now), watchRearming(now));
    }

    /** A restart's {@code init} may have turned an actuator on again, with no tick in sight. */
    private long watchRearming(long now) {
        if (!started || !guard.actuator || state.isOvertaken()) {
            return Timeline.NEVER;
        }
        long deadline = guard.watch.deadline(guard.watch.ticketOf(Callback.INIT), guard.stopTimeout, now);
        if (now < deadline) {
            return deadline;
        }
        guard.add(Reason.RESTARTING, true);
        return Timeline.NEVER;
    }

    private void judge(@Nullable Throwable failure, long now) {
        if (failure == null) {
            guard.mayFallDue();
            if (control.isRunning() && state.restarted()) {
                guard.report(EventKind.RESTARTED, 0, 0, null);
            }
            started = true;
            guard.turns.resumed();
        } else if (!(guard.dismissed && !timedOut)) { // What the stop has interrupted is no failure.
            guard.report(EventKind.CALLBACK_FAILED, Callback.INIT.ordinal(), 0, failure);
            // An interrupt of the thread that starts the robot is not the device's fault, and asks for an end.
            boolean again = guard.reactions.initFailed(failure, started)
                    && (started || !(failure instanceof InterruptedException));
            retryAt = now + guard.reactions.backOffNanos();
            startFailure = again || started ? null : failure;
        }
    }

    /** Takes a restart one call further, and says when to look again. The first {@code init} is {@link Startup}'s. */
    long restart(Call call, Callers callers, long now) {
        if (!state.has(Reason.RESTARTING)) {
            return Timeline.NEVER;
        }
        if (mayAttempt(now) && (beginShutdown(call, guard.stopTimeout) || (started && beginInit(call, now)))) {
            callers.start(call);
            return watch(now);
        }
        return backOffEnd(now) > now ? backOffEnd(now) : Timeline.NEVER;
    }

    /** Whether the supervisor has nothing to judge or to begin. */
    boolean isAtRest() {
        return !attempting && !isClosing() && !(state.has(Reason.RESTARTING) && control.isRunning());
    }
}
