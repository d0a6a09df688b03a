package dev.tactus.internal.node;

import dev.tactus.ExecutionClass;
import dev.tactus.Health;
import dev.tactus.Node;
import dev.tactus.NodeMetrics;
import dev.tactus.blackbox.EventKind;
import dev.tactus.internal.config.NodeSpec;
import dev.tactus.internal.config.Pace;
import dev.tactus.internal.event.Callback;
import dev.tactus.internal.plan.LaneSpec;
import dev.tactus.internal.plan.Layout;
import dev.tactus.internal.stats.Ledger;
import dev.tactus.internal.stats.NodeStats;
import dev.tactus.internal.time.Cadence;
import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.topic.Ports;
import dev.tactus.internal.topic.Topics;
import dev.tactus.internal.topic.Triggers;
import dev.tactus.internal.util.Threads;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One node in a scheduler that has started, with all the state that the engine keeps for it. */
public final class NodeSlot {
    public final int id;
    public final NodeSpec spec;
    public final NodeState state = new NodeState();
    public final SafeState safeState = new SafeState();
    public final NodeStats stats;
    public final Tick tick;
    public final Cadence cadence;

    /** Null unless it is an event node. */
    public final @Nullable Triggers triggers;

    // From the spec, kept here so that a tick need not touch that.
    public final boolean sheddable;
    final Node code;

    final Ports ports;
    public final Context context;

    /** Set before {@code init}. */
    @Nullable
    Tap tap;

    private final Services services;

    /** Replaced by whoever calls {@code setNodeRate}. */
    private volatile Pace pace;

    /** Makes the node's lane look again at what is due. Set by the driver before the lanes start. */
    private volatile Runnable doorbell = () -> {};

    /** Makes the lane's standby thread look at once. Set like {@link #doorbell}. */
    private volatile Runnable standbyBell = () -> {};

    /** The thread that is in the node's code. Other threads may see an old value, but never themselves by mistake. */
    @Nullable
    Thread thread;

    // Written by whoever holds the node.
    int failuresInARow;
    int missesInARow;
    int timelyInARow;
    boolean dropNextRelease;

    /** Whether its thread has left {@code tick} for the callbacks that follow, whose messages are never muted. */
    boolean reacting;

    /** Whether the policies may have something to do even after a faultless tick: a count to clear, or a rest to end. */
    boolean troubled;

    private long lastCost = Timeline.NEVER;
    private long usualCost;

    /** The logical time before which the node, having failed, is neither ticked nor restarted. */
    volatile long restUntil = Long.MIN_VALUE;

    /**
     * The nodes of a layout, not yet initialised, with their declared topics allocated. What every tick touches is made in
     * running order with little in between, so that a long lane reads memory that the processor can fetch ahead.
     */
    public static List<NodeSlot> allOf(Layout layout, Topics topics, Services services) {
        Ledger[] ledgers = new Ledger[layout.nodes().size()];
        for (LaneSpec lane : layout.lanes()) {
            Ledger ledger =
                    new Ledger(lane.nodes().stream().map(layout.nodes()::get).toList());
            lane.nodes().forEach(id -> ledgers[id] = ledger);
        }
        List<RandomGenerator> randoms = layout.nodes().stream()
                .map(spec -> Context.randomFor(spec.name(), services.settings()))
                .toList();
        List<NodeSlot> slots = IntStream.range(0, ledgers.length)
                .mapToObj(id -> new NodeSlot(id, layout, ledgers[id], randoms.get(id), topics, services))
                .toList();
        slots.forEach(slot -> slot.ports.declare(
                slot.spec.wiring().reads(), slot.spec.wiring().writes()));
        return slots;
    }

    private NodeSlot(int id, Layout layout, Ledger ledger, RandomGenerator random, Topics topics, Services services) {
        this.id = id;
        spec = layout.nodes().get(id);
        code = spec.node();
        sheddable = spec.safety().sheddable();
        pace = layout.paces().get(id);
        this.services = services;
        tick = new Tick(pace);
        cadence = new Cadence(pace.period());
        stats = ledger.open(spec);
        ports = new Ports(topics, stats.traffic);
        triggers = spec.executionClass() == ExecutionClass.EVENT
                ? new Triggers(ports, spec.wiring().triggers())
                : null;
        context = new Context(this, random, services);
    }

    /** Its timing as it stands. Any thread. */
    public Pace pace() {
        return pace;
    }

    /** Changes its timing. Any thread. */
    public void setPace(Pace changed) {
        pace = changed;
        services.timeline().noteRateChange();
        ring();
    }

    /** Sets what {@link #ring} does. */
    public void setDoorbell(Runnable wakeLane) {
        doorbell = wakeLane;
    }

    /** Makes the node's lane look again at what is due. Any thread. */
    public void ring() {
        doorbell.run();
    }

    /** Sets what {@link #callStandby} does. */
    public void setStandbyBell(Runnable wakeStandby) {
        standbyBell = wakeStandby;
    }

    /** Makes the lane's standby thread, if it has one, look at once. Any thread. */
    public void callStandby() {
        standbyBell.run();
    }

    /** The thread of the tick whose token the caller has just read, or of a later one, or null. */
    public @Nullable Thread thread() {
        return thread;
    }

    /** Gives it a fresh start after isolation. The caller holds the node. */
    public void forgetMisses() {
        missesInARow = 0;
        dropNextRelease = false;
    }

    /** The logical time before which it is neither ticked nor restarted. Any thread. */
    public long restUntil() {
        return restUntil;
    }

    /** False if it is surely neither resting nor to skip a release. For the lane, once it has seen the node idle. */
    public boolean isTroubled() {
        return troubled;
    }

    /** Whether {@link Miss#SKIP} asked to drop this release. For the lane, between the node's ticks. */
    public boolean takeSkip() {
        if (!dropNextRelease) {
            return false;
        }
        dropNextRelease = false;
        return true;
    }

    /** The shorter of its last two ticks, so that one spike does not count. An estimate when read by another thread. */
    public long usualCostNanos() {
        return usualCost;
    }

    void noteCost(long nanos) {
        usualCost = Math.min(lastCost, nanos);
        lastCost = nanos;
    }

    /** Reads from each object that the start of a tick needs. The result means nothing. */
    public long prefetch() {
        return state.token() + tick.number + tick.warmUntil + lastCost + System.identityHashCode(code);
    }

    /** Puts a tap between the node and its context. */
    public void setTap(Tap between) {
        tap = between;
    }

    /** Calls {@code init} on this thread, and returns what it threw. The caller holds the node. */
    public @Nullable Throwable init() {
        thread = Thread.currentThread();
        Throwable failure = call(Callback.INIT);
        thread = null;
        return failure;
    }

    /** Calls one of the node's methods other than {@code tick}, and reports and returns what it threw. */
    public @Nullable Throwable call(Callback callback) {
        // So that a node can drain its queues in shutdown. A tick that is stuck keeps them.
        boolean borrowsTopics = callback == Callback.SHUTDOWN && !state.isTicking();
        if (borrowsTopics) {
            thread = Thread.currentThread();
        }
        if (callback == Callback.ENTER_SAFE_STATE || callback == Callback.EXIT_SAFE_STATE) {
            report(
                    callback == Callback.ENTER_SAFE_STATE ? EventKind.SAFE_STATE_ENTERED : EventKind.SAFE_STATE_EXITED,
                    0,
                    0,
                    null);
        }
        Throwable failure = NodeRunner.call(this, callback);
        if (failure != null) {
            report(EventKind.CALLBACK_FAILED, callback.ordinal(), 0, failure);
        }
        if (borrowsTopics) {
            thread = null;
        }
        return failure;
    }

    /** Reports an event about this node, as of now. Any thread. */
    public void report(EventKind kind, long value, long limit, @Nullable Object detail) {
        services.sink().event(kind, id, services.timeline().now(), value, limit, detail);
    }

    /** Interrupts the thread that is in the node's code, if it is one of {@code threads}. For use when stopping. */
    public void interrupt(Threads threads) {
        Thread holder = state.isBusy() ? thread : null;
        if (holder != null && threads.owns(holder)) {
            holder.interrupt();
        }
    }

    /** Any thread. */
    public Health health() {
        long token = state.token();
        if (state.isIsolated() && (token != NodeState.NO_TICK || !state.wantsRecovery())) {
            return Health.ISOLATED;
        }
        boolean restarting = state.awaitsRestart() || (state.isInService() && failuresInARow > 0);
        if (NodeState.stageOf(token) >= 2
                || restarting
                || restUntil > services.timeline().logicalNow()) {
            return Health.UNHEALTHY;
        }
        return NodeState.stageOf(token) == 1 ? Health.WARNING : Health.HEALTHY;
    }

    /** Any thread. */
    public NodeMetrics metrics(long uptimeNanos) {
        return stats.metrics(spec, health(), safeState.isSafe(), ports.inputs(), uptimeNanos);
    }
}
