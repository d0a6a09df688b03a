package dev.tactus.internal.stats;

import dev.tactus.ExecutionClass;
import dev.tactus.internal.config.NodeSpec;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;

/** The bulky part of the figures of one lane's nodes, kept apart from the sums that every tick writes. */
public final class Ledger {
    /** What is seldom counted: a row for each node. */
    final AtomicLongArray counts;

    // A column for each real-time node.
    final TimeCounts execution;
    final TimeCounts lateness;

    private int rows;
    private int columns;

    /** With room for these nodes. */
    public Ledger(List<NodeSpec> nodes) {
        int realTime = (int) nodes.stream().filter(Ledger::isRealTime).count();
        counts = new AtomicLongArray(nodes.size() * NodeStats.ROW_LENGTH);
        execution = new TimeCounts(realTime);
        lateness = new TimeCounts(realTime);
    }

    private static boolean isRealTime(NodeSpec node) {
        return node.executionClass() == ExecutionClass.RT;
    }

    /** The figures of one of those nodes. Call it once for each, before the start. */
    public NodeStats open(NodeSpec node) {
        return new NodeStats(this, rows++ * NodeStats.ROW_LENGTH, isRealTime(node) ? columns++ : NodeStats.NO_COLUMN);
    }
}
