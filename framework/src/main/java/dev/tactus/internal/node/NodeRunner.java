package dev.tactus.internal.node;

import dev.tactus.MissCause;
import dev.tactus.NodeContext;
import dev.tactus.internal.config.Pace;
import dev.tactus.internal.event.Callback;
import dev.tactus.internal.event.Sink;
import dev.tactus.internal.run.RunControl;
import dev.tactus.internal.run.Services;
import dev.tactus.internal.safety.Call;
import dev.tactus.internal.safety.NodeState;
import dev.tactus.internal.safety.Reactions;
import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.topic.Triggers;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Every tick goes through here, on any thread and clock and for every front end. It comes in steps only so that
 * the virtual clock can let time pass between them. None allocates, locks or logs.
 */
public final class NodeRunner {
    /** What {@link #finish} returns to a thread whose lane has gone on without it. */
    public static final long LANE_LOST = Long.MIN_VALUE;

    private final Timeline timeline;
    private final @Nullable Sink sink;
    private final RunControl control;
    private final Judge judge;

    /** A runner keeps nothing of its own, so all lanes share one. */
    public NodeRunner(Services services) {
        timeline = services.timeline();
        sink = services.sink().ofTicks().orElse(null);
        control = services.control();
        judge = new Judge(services);
    }

    /** Takes the node for a tick that starts at {@code now}. False if it is busy or has a reason not to tick. */
    public boolean begin(NodeSlot node, long logical, long scheduled, long now, LaneHistory history) {
        NodeState state = node.state;
        // The supervisor acts on both of these too, but a lane may be ahead of it, as after a pause of the process.
        if (control.isHalted() || (node.requires && !hasFreshInputs(node, logical)) || !state.claim()) {
            node.guard().turns.passed(logical);
            return false;
        }
        if (node.requires) {
            node.guard().holds.dropExpired(Math.max(logical, timeline.logicalNow()));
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

    private boolean hasFreshInputs(NodeSlot node, long logical) {
        return node.state.isOpen() && node.guard().holds.check(Math.max(logical, timeline.logicalNow()));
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
        Thread.interrupted(); // What a node leaves on the thread is meant for no other call.
        if (triggers != null) {
            triggers.afterTick();
        }
    }

    /** For the virtual clock: says whether the calling thread is in the node, while its tick lasts. */
    public void setInside(NodeSlot node, boolean inside) {
        node.thread = inside ? Thread.currentThread() : null;
    }

    /** For the virtual clock: has the running tick end by throwing this. */
    public void fail(NodeSlot node, Throwable failure) {
        node.tick.failure = failure;
    }

    /** The one place where a node's code is called. Returns what that threw. */
    static @Nullable Throwable call(NodeSlot node, Callback callback) {
        Tap tap = node.tap;
        boolean owned = tap != null && node.context.isOwnThread();
        Throwable failure = null;
        try {
            if (tap != null) {
                tap.before(callback, owned);
            }
        } catch (OutOfMemoryError e) {
            tap = null; // The call matters more than its record.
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
        try {
            if (tap != null) {
                tap.after(callback, owned, failure);
            }
        } catch (OutOfMemoryError e) {
            // So do the policies.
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
        if (judge(node, end)) {
            return letGo(node, end);
        }
        for (Call call = nextCall(node); call != null; call = nextCall(node)) {
            call.make();
        }
        return letGo(node, Math.max(end, timeline.now()));
    }

    /** The first step of {@link #finish}. False if the policies had work, and {@link #nextCall} is to be asked. */
    public boolean judge(NodeSlot node, long end) {
        Tick tick = node.tick;
        tick.end = end;
        if (node.troubled || !Judge.isFaultless(tick) || !NodeState.isPlain(node.state.token())) {
            judgeTroubled(node, tick);
            return false;
        }
        record(node, tick, 0, null);
        return true;
    }

    private void judgeTroubled(NodeSlot node, Tick tick) {
        Reactions reactions = node.guard().reactions;
        if (!reactions.tickReturned()) {
            tick.failure = null;
        }
        int outcome = judge.outcomeOf(node);
        MissCause cause = (outcome & Sink.MISSED) == 0 ? null : judge.causeOf(node, outcome);
        record(node, tick, outcome, cause);
        reactions.judge(tick.failure, cause, (outcome & Sink.WARMUP) != 0);
        node.troubled = outcome != 0 || reactions.remembersTrouble();
    }

    /** The next call that the policies want of the tick's own thread, for the caller to make; or null. */
    public @Nullable Call nextCall(NodeSlot node) {
        Call call = node.guard().reactions.nextCall();
        if (call == null) {
            node.tick.failure = null;
            Thread.interrupted();
        }
        return call;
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

    /** The last step of {@link #finish}, with the same result. */
    public long letGo(NodeSlot node, long free) {
        node.thread = null;
        long token = node.state.release();
        if (NodeState.isPlain(token)) {
            return free;
        }
        node.guard().tickReleased(token);
        return NodeState.isHandedOver(token) ? LANE_LOST : free;
    }
}
