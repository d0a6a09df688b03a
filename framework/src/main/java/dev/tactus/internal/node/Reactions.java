package dev.tactus.internal.node;

import dev.tactus.MissCause;
import dev.tactus.blackbox.EventKind;
import dev.tactus.internal.config.FailureRule;
import dev.tactus.internal.config.Setting;
import dev.tactus.internal.event.Callback;
import dev.tactus.internal.event.Sink;
import dev.tactus.internal.time.Timeline;
import org.jspecify.annotations.Nullable;

/** Applies a node's miss and failure policies, on the thread that holds it. */
public final class Reactions {
    /** The reason for an emergency stop by {@link Miss#STOP}. */
    public static final String MISSED_UNDER_STOP = "it missed its deadline, and its policy is Miss.STOP";

    /** How many timely ticks in a row end the safe state of {@link Miss#SAFE_MODE}. */
    private static final int TIMELY_TICKS_TO_LEAVE = 100;

    private final RunControl control;
    private final int maxMisses;
    private final Timeline timeline;

    /** Reactions that can stop the given scheduler. */
    public Reactions(Services services) {
        control = services.control();
        timeline = services.timeline();
        maxMisses = services.settings().get(Setting.MAX_MISSES);
    }

    /** Reacts to the tick that has just ended, and says whether the node now awaits a restart. */
    boolean apply(NodeSlot node, int outcome, @Nullable MissCause cause) {
        Throwable failure = node.tick.failure;
        // The stop has interrupted a closed node or given it up for stuck, and may have shut it down.
        boolean closed = node.state.isClosed();
        boolean silent = closed || node.spec.safety().onFailure().kind() == FailureRule.Kind.IGNORE;
        if (failure != null) {
            node.report(silent ? EventKind.IGNORED_ERROR : EventKind.ERROR, 0, 0, failure);
        }
        if (closed) {
            return false;
        }
        boolean restart = false;
        if (failure == null) {
            node.failuresInARow = 0;
        } else {
            restart = failed(node, failure);
        }
        if (cause == null) {
            node.missesInARow = 0;
        }
        if (cause != null && (outcome & Sink.WARMUP) == 0) {
            missed(node, cause);
        } else if (failure != null) {
            node.timelyInARow = 0;
        } else if (node.safeState.isSafe()
                && ++node.timelyInARow >= TIMELY_TICKS_TO_LEAVE
                && !control.isHalted()
                && node.safeState.leave(SafeState.Reason.MISS)) {
            node.call(Callback.EXIT_SAFE_STATE);
        }
        // Last, so that no stop waits for it.
        if (failure != null && !silent) {
            node.call(Callback.ON_ERROR);
        }
        return restart;
    }

    private void missed(NodeSlot node, MissCause cause) {
        node.timelyInARow = 0;
        switch (node.spec.safety().onMiss()) {
            case WARN -> {}
            case SKIP -> node.dropNextRelease = true;
            case SAFE_MODE -> makeSafe(node, SafeState.Reason.MISS);
            case STOP -> control.halt(MISSED_UNDER_STOP, node.spec.name(), null);
        }
        // A miss that something else caused neither counts against the node nor clears it.
        if (cause == MissCause.OWN_TIME && ++node.missesInARow >= maxMisses && node.state.isolate()) {
            node.report(EventKind.ISOLATED, node.missesInARow, 0, null);
            if (node.spec.safety().critical()) {
                control.halt("it is critical, and missed too many deadlines in a row", node.spec.name(), null);
            }
            makeSafe(node, SafeState.Reason.ISOLATION);
        }
    }

    private static void makeSafe(NodeSlot node, SafeState.Reason why) {
        if (node.safeState.enter(why)) {
            node.call(Callback.ENTER_SAFE_STATE);
        }
    }

    /** Applies the failure policy to a failure that has just happened, and says whether to restart. */
    public boolean failed(NodeSlot node, Throwable failure) {
        long when = Math.max(node.tick.logical, timeline.logicalNow());
        FailureRule rule = node.spec.safety().onFailure();
        int failures = node.failuresInARow == Integer.MAX_VALUE ? Integer.MAX_VALUE : ++node.failuresInARow;
        switch (rule.kind()) {
            case REPORT, IGNORE -> {}
            case FATAL -> control.halt("it failed, and its policy is fatal", node.spec.name(), failure);
            case SKIP -> {
                if (failures >= rule.count()) {
                    node.failuresInARow = 0;
                    node.restUntil = when + rule.nanos();
                    node.report(EventKind.RESTING, failures, rule.nanos(), null);
                }
            }
            case RESTART -> {
                if (failures <= rule.count()) {
                    node.restUntil = when + rule.backoffNanos(failures);
                    return true;
                }
                control.halt("it failed again after its last restart", node.spec.name(), failure);
            }
        }
        return false;
    }
}
