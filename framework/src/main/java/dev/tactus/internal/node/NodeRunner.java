package dev.tactus.internal.node;

import dev.tactus.MissCause;
import dev.tactus.NodeContext;
import dev.tactus.internal.config.Pace;
import dev.tactus.internal.event.Callback;
import dev.tactus.internal.event.Sink;
import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.topic.Triggers;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Every tick goes through here, on any thread and clock and for every front end. It comes in three steps only so that
 * the virtual clock can let time pass before the last. None allocates, locks or logs.
 */
public final class NodeRunner {
    /** What {@link #finish} returns to a thread whose lane has gone on without it. */
    public static final long LANE_LOST = Long.MIN_VALUE;

    private final Timeline timeline;
    private final @Nullable Sink sink;
    private final RunControl control;
    private final Judge judge;
    private final Reactions reactions;

    /** A runner keeps nothing of its own, so all lanes share one. */
    public NodeRunner(Services services) {
        timeline = services.timeline();
        sink = services.sink().ofTicks().orElse(null);
        control = services.control();
        judge = new Judge(services);
        reactions = new Reactions(services);
    }

    /** Takes the node for a tick that starts at {@code now}. False if something else holds it, or in an emergency. */
    public boolean begin(NodeSlot node, long logical, long scheduled, long now, LaneHistory history) {
        NodeState state = node.state;
        if (!state.claim()) {
            return false;
        }
        // Only now: an emergency stop that found the node idle has safed it, and one that did not will wait for it.
        if (control.isHalted()) {
            state.endTick(false);
            return false;
        }
        Pace pace = node.pace();
        Tick tick = node.tick;
        tick.pace = pace;
        tick.dtNanos = tick.number++ == 0 ? pace.period().nanos() : logical - tick.logical;
        tick.logical = logical;
        tick.scheduled = scheduled;
        tick.start = now;
        history.explain(tick);
        node.thread = Thread.currentThread();
        if (sink != null) {
            sink.begin(node.id, tick.number, now);
        }
        state.run();
        return true;
    }

    /** Calls the node, and keeps whatever it throws for {@link #finish}. */
    public void invoke(NodeSlot node) {
        Triggers triggers = node.triggers;
        if (triggers != null) {
            triggers.beforeTick();
        }
        Throwable failure = call(node, Callback.TICK);
        if (failure != null) {
            node.tick.failure = failure;
        }
        if (triggers != null) {
            triggers.afterTick();
        }
    }

    /** The one place where a node's code is called. Returns what that threw. */
    static @Nullable Throwable call(NodeSlot node, Callback callback) {
        Tap tap = node.tap;
        boolean owned = tap != null && node.context.isOwnThread();
        Throwable failure = null;
        if (tap != null) {
            tap.before(callback, owned);
        }
        try {
            if (callback == Callback.TICK) {
                node.code.tick(tap == null ? node.context : tap);
            } else {
                callOther(node, callback, tap == null ? node.context : tap);
            }
        } catch (Throwable e) {
            failure = e;
        }
        if (tap != null) {
            tap.after(callback, owned, failure);
        }
        return failure;
    }

    private static void callOther(NodeSlot node, Callback callback, NodeContext context) throws Exception {
        switch (callback) {
            case INIT -> node.code.init(context);
            case SHUTDOWN -> node.code.shutdown();
            case ENTER_SAFE_STATE -> node.code.enterSafeState();
            case EXIT_SAFE_STATE -> node.code.exitSafeState();
            default -> node.code.onError(Objects.requireNonNull(node.tick.failure));
        }
    }

    /** Makes one recorded call again. The recording holds what the policies did, so none is applied. */
    public void replay(NodeSlot node, Callback callback) {
        Throwable failure = call(node, callback);
        if (callback == Callback.TICK) {
            node.tick.failure = failure;
        }
    }

    /**
     * Measures and records the tick that ended at {@code end}, applies the node's policies and lets go of it.
     *
     * @return the time at which the thread is free, which is later than {@code end} if a policy called the node;
     *     or {@link #LANE_LOST}
     */
    public long finish(NodeSlot node, long end) {
        Tick tick = node.tick;
        tick.end = end;
        if (node.troubled || !Judge.isFaultless(tick)) {
            return finishTroubled(node, end);
        }
        record(node, tick, 0, null);
        return letGo(node, false, end);
    }

    private long finishTroubled(NodeSlot node, long end) {
        int outcome = judge.outcomeOf(node);
        MissCause cause = (outcome & Sink.MISSED) == 0 ? null : judge.causeOf(node, outcome);
        record(node, node.tick, outcome, cause);
        node.reacting = true;
        boolean restart = reactions.apply(node, outcome, cause);
        node.reacting = false;
        node.tick.failure = null;
        node.troubled = outcome != 0 || node.safeState.isSafe();
        return letGo(node, restart, Math.max(end, timeline.now()));
    }

    private void record(NodeSlot node, Tick tick, int outcome, @Nullable MissCause cause) {
        long own = tick.end - tick.start;
        if (!tick.isWarmup()) {
            node.noteCost(own);
        }
        node.stats.record(own, tick.start - tick.scheduled, outcome, cause);
        if (sink != null) {
            sink.tick(node.id, tick.number, tick.scheduled, tick.start, tick.end, outcome);
        }
    }

    private static long letGo(NodeSlot node, boolean restart, long free) {
        node.thread = null;
        long token = node.state.endTick(restart);
        if (NodeState.stageOf(token) >= 2) {
            Thread.interrupted(); // The watchdog's interrupt was for this tick alone.
        }
        return NodeState.isHandedOver(token) ? LANE_LOST : free;
    }
}
