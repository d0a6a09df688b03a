package dev.tactus.internal.lane;

import dev.tactus.blackbox.EventKind;
import dev.tactus.internal.node.LaneHistory;
import dev.tactus.internal.node.NodeRunner;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.plan.LaneSpec;
import dev.tactus.internal.run.Services;
import dev.tactus.internal.safety.Driver;
import dev.tactus.internal.stats.Counter;
import dev.tactus.internal.time.Timeline;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An ordered list of nodes and the place that a walk over it has reached. It has no thread: a live lane, the compute
 * pool and the stepper all walk it. One thread at a time; does not allocate.
 */
public final class Lane {
    /** Later nodes are fetched by the processor while the first ones run. */
    private static final int PREFETCHED = 4;

    public final LaneSpec spec;
    public final Cycle cycle = new Cycle();

    public final HandOverRule handOverRule;

    private final NodeSlot[] nodes;
    private final LanePolicy policy;
    private final LaneHistory history;
    private final NodeRunner runner;
    private final Timeline timeline;

    /** The next node to look at. */
    private int index;

    private boolean walking;

    /** Only there so that the compiler keeps the reads of {@link #prefetch}. */
    @SuppressWarnings("UnusedVariable")
    private long fetched;

    /** A lane between walks. */
    public Lane(LaneSpec spec, NodeSlot[] nodes, LanePolicy policy, LaneHistory history, Services services) {
        this.spec = spec;
        this.nodes = nodes;
        this.policy = policy;
        this.history = history;
        handOverRule = new HandOverRule(nodes, cycle, services.timeline());
        runner = new NodeRunner(services);
        timeline = services.timeline();
    }

    /** Its nodes in order. */
    public List<NodeSlot> nodes() {
        return List.of(nodes);
    }

    /** What runs its nodes. */
    public NodeRunner runner() {
        return runner;
    }

    /** See {@link LanePolicy#nextDue}. */
    public long nextDue() {
        return policy.nextDue();
    }

    /** Between walks: brings what the start of the next will need into the processor's cache, by reading it. */
    public void prefetch() {
        long sum = cycle.end() + history.lastEnd();
        for (int i = 0; i < Math.min(PREFETCHED, nodes.length); i++) {
            sum += nodes[i].prefetch();
        }
        fetched = sum;
    }

    /** Begins a walk for {@link #cycle}, which the caller has set, and returns the time at which it can go on. */
    public long open(long now) {
        index = 0;
        walking = true;
        history.woke(now);
        return policy.opened(cycle, now);
    }

    /**
     * Runs the rest of the walk on the real clock. It reads the clock once between each two nodes.
     *
     * @return false if another thread has taken the lane over, after which the caller must leave it alone
     */
    public boolean walk(long from) {
        long now = from;
        while (index < nodes.length) {
            NodeSlot node = beginNext(now, true);
            if (node != null) {
                runner.invoke(node);
                now = runner.finish(node, timeline.now());
                if (now == NodeRunner.LANE_LOST) {
                    node.ring();
                    return false;
                }
                released(node, now);
            }
        }
        closeIfDone(now);
        return true;
    }

    /** The node whose tick holds the lane, if any does. Only a hint, which its token confirms. Any thread. */
    public NodeSlot likelyHolder() {
        return nodes[Math.max(0, index - 1)];
    }

    /**
     * Takes the lane from the thread that is in {@code holder}'s tick, to go on with {@link #walk}. Any thread. This and
     * the end of that tick race on one word, so exactly one of the two threads goes on.
     */
    public boolean takeOver(NodeSlot holder, long token, long now) {
        if (!holder.state.handOver(token)) {
            return false;
        }
        long held = now - holder.tick.start();
        released(holder, now);
        holder.stats.add(Counter.HAND_OVERS, 1);
        holder.report(EventKind.HANDED_OVER, held, 0, null);
        return true;
    }

    /** Whether a walk is open. Only a hint for other threads. */
    public boolean isWalking() {
        return walking;
    }

    /** Whether an open walk has yet to reach this node. Only a hint for other threads. */
    public boolean hasTurnLeft(int node) {
        int next = index;
        return walking && next < nodes.length && nodes[next].id <= node;
    }

    /** See {@link Driver#holderOf}. */
    public int holderIfCooperative() {
        return spec.cooperative() ? likelyHolder().id : Driver.NOBODY;
    }

    /** Whether it is the lane of a node whose tick waits for the outside world. */
    public boolean isBlocking() {
        return nodes[0].blocking;
    }

    /** The node that {@link #beginNext} will look at, or null at the end of the list. */
    public @Nullable NodeSlot peek() {
        return index < nodes.length ? nodes[index] : null;
    }

    /**
     * Moves past one node. If it is due and admitted, begins its tick and returns it; the caller then invokes and
     * finishes it, and calls {@link #released}.
     *
     * @param wanted false to let it lose its turn
     */
    public @Nullable NodeSlot beginNext(long now, boolean wanted) {
        NodeSlot node = nodes[index];
        long release = policy.admit(node, index, cycle, now);
        index++;
        if (release == LanePolicy.NO) {
            return null;
        }
        if (!wanted) {
            node.guard().turns.passed(cycle.logical);
            return null;
        }

        long logical = node.triggers != null && cycle.onGrid ? now : cycle.logical;
        return runner.begin(node, logical, release, now, history) ? node : null;
    }

    /** The node that {@link #beginNext} returned no longer holds the lane. */
    public void released(NodeSlot node, long now) {
        history.held(node, now);
        policy.ran(index - 1, now);
    }

    /** Ends the walk if it has passed the last node. */
    public void closeIfDone(long now) {
        if (walking && index == nodes.length) {
            walking = false;
            policy.closed(cycle, now);
        }
    }
}
