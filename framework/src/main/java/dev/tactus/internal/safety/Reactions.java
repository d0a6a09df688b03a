package dev.tactus.internal.safety;

import dev.tactus.Miss;
import dev.tactus.MissCause;
import dev.tactus.blackbox.EventKind;
import dev.tactus.internal.config.FailureRule;
import dev.tactus.internal.config.Setting;
import dev.tactus.internal.event.Callback;
import dev.tactus.internal.run.Cause;
import dev.tactus.internal.time.Timeline;
import org.jspecify.annotations.Nullable;

/** Applies a node's miss and failure policies. For the thread that holds the node, unless said otherwise. */
public final class Reactions {
    /** How many timely ticks in a row end the safe state of {@link Miss#SAFE_MODE}. */
    private static final int TIMELY_TICKS_TO_LEAVE = 100;

    /** So many failures in a row are no accident. */
    private static final int FAILURES_THAT_COUNT = 3;

    /** The call that its tick's thread is making. */
    final Call call = new Call();

    private final Guard guard;
    private final NodeState state;
    private final Timeline timeline;
    private final FailureRule rule;
    private final int maxMisses;

    private int missesInARow;
    private int timelyInARow;
    private boolean skipsNextRelease;

    /** Failures since the last success or rest, which is what a policy counts. */
    private int attempts;

    /** For how long its ticks have only failed, leaving out rests. */
    private long failingNanos;

    private long lastFailureAt;

    // What is still to be called before the tick lets go.
    private boolean owesEnter;
    private boolean owesExit;
    private boolean owesOnError;

    // Any thread reads these.
    private volatile boolean reacting;
    private volatile int failuresInARow;
    private volatile long failingSince;
    private volatile int strikes;
    private volatile long restUntil = Long.MIN_VALUE;

    /** When the watchdog interrupted the running tick. Written by it before the tick can end. */
    volatile long interruptedAt;

    Reactions(Guard guard) {
        this.guard = guard;
        state = guard.state;
        timeline = guard.services.timeline();
        rule = guard.spec.safety().onFailure();
        maxMisses = guard.services.settings().get(Setting.MAX_MISSES);
    }

    /** A tick's code has returned. Says whether what it threw, if anything, counts. */
    public boolean tickReturned() {
        reacting = true;
        guard.holderReturned();
        return !guard.blocking || guard.services.control().isRunning();
    }

    /**
     * Decides what follows that tick. The caller then makes the calls that {@link #nextCall} gives.
     *
     * @param miss why it missed its deadline, or null if it did not
     */
    public void judge(@Nullable Throwable failure, @Nullable MissCause miss, boolean warmup) {
        boolean dismissed = guard.dismissed;
        boolean silent = dismissed || rule.kind() == FailureRule.Kind.IGNORE;
        if (!dismissed) {
            countStrikes(failure);
            if (failure == null) {
                attempts = 0;
                failuresInARow = 0;
            } else {
                tickFailed(failure);
            }
            countMisses(failure, miss, warmup);
        }
        // After the policies, since a report may wait for the heap and an emergency stop must not.
        if (failure != null) {
            guard.report(
                    silent ? EventKind.IGNORED_ERROR : EventKind.ERROR,
                    guard.tick.end(),
                    dismissed ? 1 : 0,
                    0,
                    failure);
        }
        owesOnError = failure != null && !silent;
    }

    /** Begins the next call that the tick's own thread is to make, and returns it; or null, and the tick may let go. */
    public @Nullable Call nextCall() {
        boolean halted = guard.services.control().isHalted();
        boolean enters = owesEnter && !halted && guard.beginEnter(call, true, false);
        boolean exits = owesExit && !halted && !guard.isEntering() && state.endLimping();
        owesEnter = false;
        owesExit = false;
        if (enters) {
            return call;
        }
        if (exits) {
            guard.report(EventKind.SAFE_STATE_EXITED, 0, 0, null);
            call.begin(guard, Callback.EXIT_SAFE_STATE, true);
            return call;
        }
        if (owesOnError) {
            owesOnError = false;
            call.begin(guard, Callback.ON_ERROR, true);
            return call;
        }
        reacting = false;
        return null;
    }

    /** A tick that the interrupt ended has not shown that the node works, even if it caught the exception. */
    private void countStrikes(@Nullable Throwable failure) {
        boolean promptly =
                guard.tick.end() - interruptedAt < guard.spec.safety().watchdogNanos() / 2;
        if (state.isInterrupted() && (failure != null || promptly)) {
            strikes = Math.min(Watchdog.STRIKES, strikes + NodeState.stageOf(state.token()));
        } else if (failure == null) {
            strikes = 0;
        }
    }

    private void countMisses(@Nullable Throwable failure, @Nullable MissCause miss, boolean warmup) {
        if (miss == null) {
            missesInARow = 0;
        }
        if (miss != null && !warmup) {
            missed(miss);
        } else if (failure != null) {
            timelyInARow = 0;
        } else if (state.has(Reason.LIMPING)) {
            owesExit = ++timelyInARow >= TIMELY_TICKS_TO_LEAVE;
        }
    }

    private void missed(MissCause cause) {
        timelyInARow = 0;
        Miss policy = guard.spec.safety().onMiss();
        if (policy == Miss.SKIP) {
            skipsNextRelease = true;
        } else if (policy == Miss.SAFE_MODE) {
            owesEnter = guard.add(Reason.LIMPING);
        } else if (policy == Miss.STOP) {
            guard.halt(Cause.MISS_STOP, null);
        }
        // A miss that something else caused neither counts against the node nor clears it.
        if (cause == MissCause.OWN_TIME
                && ++missesInARow >= maxMisses
                && guard.isolate(Cause.CRITICAL_MISSES, null, false)) {
            guard.report(EventKind.ISOLATED, missesInARow, 0, null);
            owesEnter = true;
        }
    }

    private void tickFailed(Throwable failure) {
        countFailure();
        long now = Math.max(guard.tick.logical(), timeline.logicalNow());
        if (failuresInARow == 1) {
            failingSince = now;
            failingNanos = 0;
        } else if (Math.max(restUntil, guard.turns.resumedAt()) > lastFailureAt) {
            failingNanos += guard.node.pace().period().nanos();
        } else {
            failingNanos += now - lastFailureAt - guard.pausedInLast(now - lastFailureAt);
        }
        lastFailureAt = now;
        FailureRule.Kind policy = rule.kind();
        if (policy == FailureRule.Kind.FATAL) {
            guard.halt(Cause.FATAL, failure);
        } else if (policy == FailureRule.Kind.RESTART) {
            restartOrHalt(failure, now, true);
            guard.node.remind();
        } else if (policy == FailureRule.Kind.SKIP && attempts >= rule.count()) {
            rest(now);
        }
        if (failuresInARow < FAILURES_THAT_COUNT || policy == FailureRule.Kind.IGNORE) {
            return;
        }
        if (guard.critical && failingNanos >= guard.spec.safety().watchdogNanos()) {
            guard.halt(Cause.CRITICAL_FAILURES, failure);
        } else if (guard.actuator
                && policy == FailureRule.Kind.REPORT
                && guard.isolate(Cause.CRITICAL_FAILURES, failure, false)) {
            guard.report(EventKind.ISOLATED, failuresInARow, -1, null);
        }
    }

    private void countFailure() {
        attempts = Math.max(attempts, attempts + 1); // These stop short of overflow.
        failuresInARow = Math.max(failuresInARow, failuresInARow + 1);
    }

    private void rest(long now) {
        restUntil = now + rule.nanos();
        if (guard.actuator) {
            guard.add(Reason.RESTING);
        }
        guard.report(EventKind.RESTING, attempts, rule.nanos(), null);
        attempts = 0;
        guard.holds.noteBacklog();
        guard.node.remind();
    }

    private boolean restartOrHalt(Throwable failure, long now, boolean running) {
        boolean again = rule.kind() == FailureRule.Kind.RESTART && attempts <= rule.count();
        if (running && !again) {
            guard.halt(Cause.LAST_RESTART, failure);
            return false;
        }
        if (running) {
            restUntil = now + backOffNanos();
        }
        guard.add(Reason.RESTARTING);
        return again;
    }

    /** For the supervisor, while the node cannot tick. Says whether another {@code init} is to follow. */
    boolean initFailed(Throwable failure, boolean running) {
        countFailure();
        // Later than now even with no back-off, so that a step makes one attempt and not all.
        return restartOrHalt(failure, timeline.logicalNow() + (backOffNanos() == 0 ? 1 : 0), running);
    }

    /** The back-off after the failures so far. */
    long backOffNanos() {
        return rule.kind() == FailureRule.Kind.RESTART ? rule.backoffNanos(attempts) : 0;
    }

    /** For the supervisor, while the node cannot tick: gives it a fresh start after isolation. */
    void forget() {
        missesInARow = 0;
        skipsNextRelease = false;
        failuresInARow = 0;
        strikes = 0;
    }

    /** Whether {@link Miss#SKIP} asked to drop this release. For the lane, between the node's ticks. */
    public boolean takeSkip() {
        boolean skips = skipsNextRelease;
        skipsNextRelease = false;
        return skips;
    }

    /** Whether even a faultless tick has something to clear. */
    public boolean remembersTrouble() {
        return strikes > 0;
    }

    /** The logical time before which it is neither ticked nor restarted. Any thread. */
    public long restUntil() {
        return restUntil;
    }

    /** The watchdog's strikes against earlier ticks. Any thread, like all that follow. */
    int strikes() {
        return strikes;
    }

    /** Whether its tick has returned, and its thread is in the calls that follow. */
    boolean isReacting() {
        return reacting;
    }

    /** The logical time of the first of its failures in a row, or {@link Timeline#NEVER} if its last tick succeeded. */
    long failingSince() {
        return failuresInARow == 0 ? Timeline.NEVER : failingSince;
    }

    boolean isUnwell() {
        return strikes > 0
                || restUntil > timeline.logicalNow()
                || (failuresInARow >= FAILURES_THAT_COUNT && rule.kind() != FailureRule.Kind.IGNORE);
    }
}
