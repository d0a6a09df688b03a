package dev.tactus.internal.node;

import dev.tactus.ExecutionClass;
import dev.tactus.Node;
import dev.tactus.NodeMetrics;
import dev.tactus.blackbox.EventKind;
import dev.tactus.internal.config.NodeSpec;
import dev.tactus.internal.config.Pace;
import dev.tactus.internal.config.Safety;
import dev.tactus.internal.event.Callback;
import dev.tactus.internal.plan.LaneSpec;
import dev.tactus.internal.plan.Layout;
import dev.tactus.internal.run.Services;
import dev.tactus.internal.safety.Guard;
import dev.tactus.internal.safety.NodeState;
import dev.tactus.internal.safety.Supervised;
import dev.tactus.internal.stats.Counter;
import dev.tactus.internal.stats.Ledger;
import dev.tactus.internal.stats.NodeStats;
import dev.tactus.internal.time.Cadence;
import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.topic.Ports;
import dev.tactus.internal.topic.Topics;
import dev.tactus.internal.topic.Triggers;
import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.Objects;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One node in a scheduler that has started, with all the state that the engine keeps for it. */
public final class NodeSlot implements Supervised {
    public final int id;
    public final NodeSpec spec;
    public final NodeState state;
    public final NodeStats stats;
    public final Tick tick;
    public final Cadence cadence;

    /** Null unless it is an event node. */
    public final @Nullable Triggers triggers;

    // From the spec, kept here so that a tick need not touch that.
    public final boolean sheddable;
    public final boolean blocking;
    final boolean requires;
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

    /** Made after all the nodes, since a tick that goes well does not touch it. */
    private @Nullable Guard guard;

    /**
     * Whether the policies may have something to do even after a faultless tick: a count to clear, or a rest to end.
     * Written by whoever holds the node. It begins as true, since an {@code init} may have failed.
     */
    boolean troubled = true;

    private long lastCost = Timeline.NEVER;
    private long usualCost;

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
        slots.forEach(
                slot -> slot.guard = new Guard(slot.id, slot.spec, slot.state, slot, slot.tick, slot.ports, services));
        return slots;
    }

    /** Their guards, in the same order. */
    public static List<Guard> guardsOf(List<NodeSlot> nodes) {
        return nodes.stream().map(NodeSlot::guard).toList();
    }

    private NodeSlot(int id, Layout layout, Ledger ledger, RandomGenerator random, Topics topics, Services services) {
        this.id = id;
        spec = layout.nodes().get(id);
        code = spec.node();
        sheddable = spec.safety().is(Safety.Trait.SHEDDABLE);
        blocking = spec.safety().is(Safety.Trait.BLOCKING);
        requires = !spec.safety().requires().isEmpty();
        state = new NodeState(spec.safety().is(Safety.Trait.ACTUATOR));
        pace = layout.paces().get(id);
        this.services = services;
        tick = new Tick(pace);
        cadence = new Cadence(pace.period());
        stats = ledger.open(spec);
        ports = new Ports(topics, id, stats.traffic);
        triggers = spec.executionClass() == ExecutionClass.EVENT
                ? new Triggers(ports, spec.wiring().triggers())
                : null;
        context = new Context(this, random, services);
    }

    /** What holds it to the safety rules. */
    public Guard guard() {
        return Objects.requireNonNull(guard);
    }

    @Override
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

    @Override
    public void ring() {
        doorbell.run();
    }

    /** Sets what {@link #callStandby} does. */
    public void setStandbyBell(Runnable wakeStandby) {
        standbyBell = wakeStandby;
    }

    @Override
    public void callStandby() {
        standbyBell.run();
    }

    @Override
    public @Nullable Thread thread() {
        return thread;
    }

    @Override
    public boolean hasUnread() {
        return triggers != null && triggers.pending();
    }

    @Override
    public void remind() {
        if (triggers != null) {
            triggers.remind();
        }
    }

    @Override
    public void countHold() {
        stats.add(Counter.HOLDS, 1);
    }

    /** The logical time before which it is neither ticked nor restarted. For the lane, once it has seen the node open. */
    public long restUntil() {
        return troubled ? guard().reactions.restUntil() : Long.MIN_VALUE;
    }

    /** False if it is surely neither resting nor to skip a release. For the lane, once it has seen the node idle. */
    public boolean isTroubled() {
        return troubled;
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

    @Override
    public @Nullable Throwable call(Callback callback) {
        // So that a node can drain its queues in shutdown. A call that is stuck keeps them.
        boolean ownsTopics = callback == Callback.INIT || (callback == Callback.SHUTDOWN && !state.isBusy());
        if (ownsTopics) {
            thread = Thread.currentThread();
            VarHandle.fullFence();
            if (state.isInterrupted()) {
                Thread.currentThread().interrupt(); // The stop came before there was a thread to interrupt.
            }
        }
        Throwable failure = NodeRunner.call(this, callback);
        if (ownsTopics && context.isOwnThread()) {
            thread = null;
        }
        return failure;
    }

    /** Reports an event about this node, as of now. Any thread. */
    public void report(EventKind kind, long value, long limit, @Nullable Object detail) {
        services.sink().event(kind, id, services.timeline().now(), value, limit, detail);
    }

    /** Any thread. */
    public NodeMetrics metrics(long uptimeNanos) {
        return stats.metrics(
                spec, guard().health(), guard().isSafe(), guard().holds.isHeld(), ports.inputs(), uptimeNanos);
    }
}
