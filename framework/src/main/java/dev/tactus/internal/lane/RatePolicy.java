package dev.tactus.internal.lane;

import dev.tactus.internal.config.Pace;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.plan.LaneSpec;
import dev.tactus.internal.stats.Counter;
import dev.tactus.internal.time.Cadence;
import dev.tactus.internal.time.Grid;
import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.topic.Triggers;

/** The rule of the fluent API: a periodic node is due at its rate, and an event node while it has unread data. */
public final class RatePolicy implements LanePolicy {
    private final NodeSlot[] nodes;
    private final Timeline timeline;
    private final Shedder shedder;

    // A change of the cycle rate moves the releases. None may count as earlier than the one that the lane was waiting
    // for.
    private Grid grid;
    private long awaited = Timeline.NEVER;
    private long notBefore = Long.MIN_VALUE;

    /** The policy for one lane. */
    public RatePolicy(LaneSpec lane, NodeSlot[] nodes, Timeline timeline, Overload overload) {
        this.nodes = nodes;
        this.timeline = timeline;
        grid = timeline.grid();
        shedder = new Shedder(lane.kind(), nodes, overload);
    }

    @Override
    public long opened(Cycle cycle, long now) {
        shedder.opened();
        noticeNewGrid();
        return now;
    }

    @SuppressWarnings("ReferenceEquality") // Each change makes a new one.
    private void noticeNewGrid() {
        if (timeline.grid() != grid) {
            grid = timeline.grid();
            notBefore = Math.min(awaited, timeline.logicalNow());
        }
    }

    @Override
    public long admit(NodeSlot node, int index, Cycle cycle, long now) {
        if (node.triggers != null) {
            return eventDue(node, node.triggers) <= (cycle.onGrid ? now : cycle.logical) ? now : NO;
        }
        Pace pace = node.pace();
        Cadence cadence = node.cadence;
        // Whoever changed the rate may have been held up since choosing its time.
        cadence.follow(pace.period(), cycle.onGrid ? Math.max(pace.from(), cycle.position) : cycle.position);
        if (cadence.next() >= cycle.nextPosition) {
            return NO;
        }
        long release = cycle.release;
        if (!node.state.isOpen() || node.isTroubled() || node.sheddable || hasStalled(node, cycle)) {
            release = admitWithCare(node, index, cycle, now);
        } else {
            cadence.passBefore(cycle.nextPosition);
        }
        return release < notBefore && release != NO && cycle.onGrid ? notBefore : release;
    }

    private static boolean hasStalled(NodeSlot node, Cycle cycle) {
        return cycle.onGrid && (node.cadence.next() < cycle.position || node.tick.end() > cycle.position);
    }

    /** For a periodic node that is due, but may be busy, resting, late, told to skip or in the way. */
    private long admitWithCare(NodeSlot node, int index, Cycle cycle, long now) {
        if (!node.state.isOpen() || cycle.logical < node.restUntil()) {
            node.guard().turns.passed(cycle.logical);
            long passed = node.cadence.passBefore(cycle.nextPosition);
            if (node.state.isTicking()) {
                node.stats.add(Counter.LOST_PERIODS, passed);
            }
            return NO;
        }
        long release = cycle.release;
        if (hasStalled(node, cycle)) {
            release = afterStall(node, cycle);
        } else {
            node.cadence.passBefore(cycle.nextPosition);
        }
        if (release != NO && node.guard().reactions.takeSkip()) {
            node.guard().turns.passed(cycle.logical);
            node.stats.add(Counter.SKIPPED, 1);
            return NO;
        }
        return release != NO && node.sheddable && shedder.sheds(index, cycle, now) ? NO : release;
    }

    /**
     * Releases that passed before the node's last tick had ended are lost, which is why one stall is one miss and is
     * followed by no burst. Of those that passed since, it runs once, and is late by the earliest.
     */
    private long afterStall(NodeSlot node, Cycle cycle) {
        long lost = node.cadence.passBefore(Math.min(grid.ceiling(node.tick.end()), cycle.nextPosition));
        long earliest = node.cadence.next();
        long outstanding = node.cadence.passBefore(cycle.nextPosition);
        if (!node.blocking) {
            node.stats.add(Counter.LOST_PERIODS, lost + Math.max(0, outstanding - 1));
        }
        return outstanding == 0 ? NO : grid.floor(earliest);
    }

    private static long eventDue(NodeSlot node, Triggers triggers) {
        if (!node.state.isOpen() || !triggers.pending()) {
            return Timeline.NEVER;
        }
        Pace pace = node.pace();
        long paced = pace.ownRate() ? node.tick.logical() + pace.period().nanos() : 0;
        return Math.max(0, Math.max(paced, node.restUntil()));
    }

    @Override
    public void closed(Cycle cycle, long now) {
        shedder.closed(cycle, now);
    }

    @Override
    public long nextDue() {
        noticeNewGrid();
        long periodic = Timeline.NEVER;
        long event = Timeline.NEVER;
        for (NodeSlot node : nodes) {
            if (node.triggers != null) {
                event = Math.min(event, eventDue(node, node.triggers));
            } else {
                Pace pace = node.pace();
                if (!node.cadence.follows(pace.period())) {
                    node.cadence.follow(
                            pace.period(), Math.max(pace.from(), timeline.grid().ceiling(timeline.logicalNow())));
                }
                periodic = Math.min(periodic, node.cadence.next());
            }
        }
        awaited = periodic == Timeline.NEVER ? Timeline.NEVER : grid.floor(periodic);
        return Math.min(event, awaited);
    }
}
