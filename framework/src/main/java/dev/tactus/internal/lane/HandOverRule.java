package dev.tactus.internal.lane;

import dev.tactus.internal.config.Pace;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.safety.NodeState;
import dev.tactus.internal.safety.Reason;
import dev.tactus.internal.time.Grid;
import dev.tactus.internal.time.Timeline;

/**
 * When a lane goes on without the node that holds it. The same rule serves the standby thread and the virtual clock. It
 * does not allocate. The standby reads the lane's state beside the running tick, so its answer counts only if that tick
 * is still running afterwards.
 */
public final class HandOverRule {
    /** A tick that delays no real-time node is taken for stuck after this long, or after its deadline if that is later. */
    private static final long STUCK_NANOS = 100_000_000;

    /** A first tick may be loading classes. */
    private static final long STUCK_AT_FIRST_NANOS = 1_000_000_000;

    /** No tick loses the lane sooner. A hand-over itself takes about this long. */
    private static final long SHORTEST_HOLD_NANOS = 100_000;

    /** Every first tick is a little slow, and the first cycle's order is worth more than its deadlines. */
    private static final long FIRST_HOLD_NANOS = 2_000_000;

    private static final long FIRST_HOLD_AMONG_EQUALS_NANOS = 200_000_000;

    private static final long SHORTEST_LOOK_NANOS = 250_000;

    /** An event node may begin a tick at any time. */
    private static final long LONGEST_DOZE_NANOS = 100_000_000;

    private final NodeSlot[] nodes;
    private final Cycle cycle;
    private final Timeline timeline;

    // The standby's own.
    private int rateChanges = -1;
    private long lookInterval;

    HandOverRule(NodeSlot[] nodes, Cycle cycle, Timeline timeline) {
        this.nodes = nodes;
        this.cycle = cycle;
        this.timeline = timeline;
    }

    /**
     * When a standby that finds {@code holder} running must look again; not after {@code now} if its time is up. Even a
     * tick that has only just begun counts, since its limit is much the same as that of whichever gets stuck after it.
     */
    public long nextLookAt(NodeSlot holder, long now) {
        return Math.min(limitFor(holder), now + lookIntervalNanos());
    }

    /** The time at which {@code holder}, if its tick is still running, loses the lane. */
    public long limitFor(NodeSlot holder) {
        long start = holder.tick.start();
        Pace own = holder.pace();
        boolean realTime = holder.spec.limits().realTime();
        boolean warming = holder.tick.isWarmup() && holder.tick.number() == 1;
        long stuck = Math.max(warming ? STUCK_AT_FIRST_NANOS : STUCK_NANOS, realTime ? own.deadlineNanos() : 0);
        long limit = start + Math.min(stuck, holder.spec.safety().watchdogNanos());
        long workAhead = 0;
        for (NodeSlot other : nodes) {
            if (other == holder || !mayNeedTheLane(other) || other.triggers != null) {
                continue;
            }
            long next = other.cadence.next();
            boolean dueNow = next < cycle.nextPosition;
            workAhead += dueNow && other.usualCostNanos() < windowOf(other) ? other.usualCostNanos() : 0;
            // A slower node or one with no deadline gives way early. Among equals, order is worth waiting for.
            boolean givesWay =
                    !realTime || own.period().nanos() > other.pace().period().nanos();
            if (!isProtected(other)) {
                continue;
            }
            long window = windowOf(other);
            long release =
                    dueNow ? cycle.release : cycle.release + timeline.grid().floor(next) - cycle.position;
            long work = dueNow ? workAhead : other.usualCostNanos();
            long reserve = Math.max(givesWay ? window / 2 : window / 10, work + work / 4);
            long hold = warming
                    ? Math.max(givesWay ? FIRST_HOLD_NANOS : FIRST_HOLD_AMONG_EQUALS_NANOS, window / 2)
                    : Math.max(SHORTEST_HOLD_NANOS, window / 20);
            long soonest = start + Math.max(hold, givesWay ? 0 : own.budgetNanos());
            limit = Math.min(limit, Math.max(soonest, release + window - reserve));
        }
        return limit;
    }

    /**
     * When a standby that finds no tick running must look again. In the middle of a walk that is soon: it has looked
     * between two ticks, and a whole interval could take it past the next one's limit.
     */
    public long nextLookWithNoHolder(boolean walking, long nextWalk, long now) {
        if (walking) {
            return now + SHORTEST_HOLD_NANOS;
        }
        long from = Math.min(now + LONGEST_DOZE_NANOS, Math.max(now, nextWalk));
        long look = from + lookIntervalNanos();
        // An interval of whole cycles would wake the standby, which outranks the lane, just as that is released.
        Grid grid = timeline.grid();
        long earlier = look - grid.period().nanos() / 2;
        return grid.floor(look) == look && earlier > from ? earlier : look;
    }

    /** How long after a release, and how often from then on, a standby must look at the lane. */
    long lookIntervalNanos() {
        int changes = timeline.rateChanges();
        if (changes != rateChanges) {
            rateChanges = changes;
            long window = STUCK_NANOS;
            for (NodeSlot node : nodes) {
                if (nodes.length > 1 && isProtected(node)) {
                    window = Math.min(window, windowOf(node));
                }
            }
            lookInterval = Math.max(SHORTEST_LOOK_NANOS, window / 4);
        }
        return lookInterval;
    }

    /** One that is held counts, since it may be released at any moment. */
    private static boolean mayNeedTheLane(NodeSlot node) {
        NodeState state = node.state;
        return !state.isTicking() && !state.has(Reason.ISOLATED) && !state.has(Reason.RESTARTING);
    }

    private static boolean isProtected(NodeSlot node) {
        return node.spec.limits().realTime() && !node.sheddable;
    }

    /** The time from its release within which a node must end, so as neither to miss nor to lose a period. */
    private static long windowOf(NodeSlot node) {
        Pace pace = node.pace();
        return Math.min(pace.period().nanos(), pace.deadlineFromStart() ? Timeline.NEVER : pace.deadlineNanos());
    }
}
