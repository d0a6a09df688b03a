package dev.tactus.internal.lane;

import dev.tactus.blackbox.EventKind;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.plan.LaneSpec;
import dev.tactus.internal.stats.Counter;
import dev.tactus.internal.time.Timeline;
import java.util.Arrays;

/** Decides which of a lane's sheddable nodes do not fit. For the thread that walks the lane. */
final class Shedder {
    /** A node that is shed on its measured cost is tried this often, since only a tick can show that it got cheaper. */
    private static final long RETRY_NANOS = 1_000_000_000L;

    private static final long NOT_SHED = Long.MIN_VALUE;

    private final LaneSpec.Kind kind;
    private final NodeSlot[] nodes;
    private final Overload overload;

    /** For each node, the time that the due nodes after it will need. Filled in when a walk first needs it. */
    private final long[] reserved;

    private final long[] shedSince;
    /** The time from the cycle's release until the lane is needed again. Worked out with {@link #reserved}. */
    private long window;

    private boolean reservedKnown;
    private boolean shedding;

    Shedder(LaneSpec.Kind kind, NodeSlot[] nodes, Overload overload) {
        this.kind = kind;
        this.nodes = nodes;
        this.overload = overload;
        reserved = new long[nodes.length];
        shedSince = new long[nodes.length];
        Arrays.fill(shedSince, NOT_SHED);
    }

    void opened() {
        reservedKnown = false;
        shedding = false;
    }

    /** Whether this sheddable node, which is due, is to be skipped. If so, it has been counted. */
    boolean sheds(int index, Cycle cycle, long now) {
        NodeSlot node = nodes[index];
        long budget = node.spec.limits().budgetNanos();
        long need = budget > 0 ? budget : node.usualCostNanos();
        long left = Timeline.NEVER;
        boolean shed;
        if (kind == LaneSpec.Kind.WORKER || kind == LaneSpec.Kind.POOLED) {
            shed = overload.sheds(node.spec.order(), now);
        } else {
            long later = reservedAfter(index, cycle);
            left = Math.max(0, cycle.release + window - now - later);
            boolean retry = budget == 0 && shedSince[index] != NOT_SHED && now - shedSince[index] >= RETRY_NANOS;
            shed = shedding || left == 0 || (need > left && !retry);
            // A higher order gives way to a lower one, but not to one that would fit in no cycle.
            if (shed && !shedding && need <= window) {
                shedding = true;
                signal(node.spec.order(), cycle, now);
            }
        }
        if (!shed) {
            shedSince[index] = NOT_SHED;
            return false;
        }
        if (shedSince[index] == NOT_SHED) {
            shedSince[index] = now;
        }
        node.stats.add(Counter.SHED, 1);
        node.report(EventKind.SHED, need, left, null);
        return true;
    }

    private long reservedAfter(int index, Cycle cycle) {
        if (!reservedKnown) {
            reservedKnown = true;
            // A lane of slow nodes has more than a cycle to itself, when a fast node elsewhere sets the cycle's rate.
            window = Timeline.NEVER;
            for (NodeSlot node : nodes) {
                window = Math.min(
                        window, node.triggers == null ? node.pace().period().nanos() : Timeline.NEVER);
            }
            long sum = 0;
            for (int i = nodes.length - 1; i >= index; i--) {
                reserved[i] = sum;
                NodeSlot later = nodes[i];
                boolean due = later.triggers == null && later.cadence.next() < cycle.nextPosition;
                // No shedding can make room for a node that is longer than the cycle.
                if (due && !later.sheddable && later.usualCostNanos() <= window) {
                    sum += later.usualCostNanos();
                }
            }
        }
        return reserved[index];
    }

    void closed(Cycle cycle, long now) {
        if (now > cycle.end()) {
            signal(Integer.MIN_VALUE, cycle, now);
        }
    }

    /** Holds until the end of the next cycle. */
    private void signal(int order, Cycle cycle, long now) {
        if (kind == LaneSpec.Kind.MAIN) {
            overload.shedFrom(order, Math.max(now, cycle.end()) + cycle.end() - cycle.release);
        }
    }
}
