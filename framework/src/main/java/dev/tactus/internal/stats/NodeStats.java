package dev.tactus.internal.stats;

import dev.tactus.Health;
import dev.tactus.MissCause;
import dev.tactus.NodeMetrics;
import dev.tactus.RtStats;
import dev.tactus.internal.config.NodeSpec;
import dev.tactus.internal.config.Pace;
import dev.tactus.internal.event.Sink;
import dev.tactus.internal.topic.Traffic;
import dev.tactus.internal.util.Word;
import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * One node's figures, in nanoseconds. The thread that ends a tick writes them under a sequence lock, so it never waits
 * for a reader; a reader that overlaps a write tries again. The lock is this object's word: twice the number of ticks,
 * and odd while a write is under way.
 */
public final class NodeStats extends Word {
    static final int NO_COLUMN = -1;

    // A row of the ledger holds the counters, and then what ticks count under the lock.
    private static final int FAILURES = Counter.values().length;
    private static final int BUDGET_VIOLATIONS = FAILURES + 1;
    private static final int WARMUP_MISSES = FAILURES + 2;
    private static final int MISSES_BY_CAUSE = FAILURES + 3;
    static final int ROW_LENGTH = MISSES_BY_CAUSE + MissCause.values().length;

    /** Where the node's ports count. The end of each tick takes that into the figures. */
    public final Traffic traffic = new Traffic();

    private final Ledger ledger;
    private final int row;

    /** Only a real-time node has one, and pays for histograms. */
    private final int column;

    private long executionSum;
    private long shortest = Long.MAX_VALUE;
    private long longest;
    private long last;
    private long sent;
    private long received;
    private long worstLateness;
    private double latenessSum;
    private double latenessSquares;

    NodeStats(Ledger ledger, int row, int column) {
        this.ledger = ledger;
        this.row = row;
        this.column = column;
    }

    /** The figures of a node whose scheduler has not started. */
    public static NodeStats blank(NodeSpec node) {
        return new Ledger(List.of(node)).open(node);
    }

    /** Adds one tick. {@code outcome} is as in {@link Sink#tick}; {@code cause} is null unless it missed. */
    public void record(long executionNanos, long latenessNanos, int outcome, @Nullable MissCause cause) {
        long version = get();
        setRelease(version + 1);
        VarHandle.storeStoreFence();
        if (executionNanos < shortest) {
            shortest = executionNanos;
        }
        if (executionNanos > longest) {
            longest = executionNanos;
        }
        executionSum += executionNanos;
        last = executionNanos;
        sent = traffic.sent();
        received = traffic.received();
        if (column != NO_COLUMN) {
            recordTiming(executionNanos, latenessNanos < 0 ? 0 : latenessNanos);
        }
        if (outcome != 0) {
            recordFaults(outcome, cause);
        }
        setRelease(version + 2);
    }

    private void recordTiming(long executionNanos, long latenessNanos) {
        if (latenessNanos > worstLateness) {
            worstLateness = latenessNanos;
        }
        latenessSum += (double) latenessNanos;
        latenessSquares += (double) latenessNanos * latenessNanos;
        ledger.execution.add(column, executionNanos);
        ledger.lateness.add(column, latenessNanos);
    }

    private void recordFaults(int outcome, @Nullable MissCause cause) {
        boolean warmup = (outcome & Sink.WARMUP) != 0;
        if ((outcome & Sink.FAILED) != 0) {
            add(FAILURES, 1);
        }
        if ((outcome & Sink.OVER_BUDGET) != 0 && !warmup) {
            add(BUDGET_VIOLATIONS, 1);
        }
        if (cause != null) {
            add(warmup ? WARMUP_MISSES : MISSES_BY_CAUSE + cause.ordinal(), 1);
        }
    }

    /** Any thread. */
    public void add(Counter counter, long amount) {
        add(counter.ordinal(), amount);
    }

    private void add(int place, long amount) {
        ledger.counts.addAndGet(row + place, amount);
    }

    /** Any thread. */
    public long count(Counter counter) {
        return count(counter.ordinal());
    }

    private long count(int place) {
        return ledger.counts.get(row + place);
    }

    private Totals read() {
        long[] misses = new long[ROW_LENGTH - MISSES_BY_CAUSE];
        for (int attempt = 0; ; attempt++) {
            long version = get();
            for (int cause = 0; cause < misses.length; cause++) {
                misses[cause] = count(MISSES_BY_CAUSE + cause);
            }
            Totals copy = new Totals(
                    version / 2,
                    count(FAILURES),
                    executionSum,
                    version == 0 ? 0 : shortest,
                    longest,
                    last,
                    sent,
                    received,
                    count(BUDGET_VIOLATIONS),
                    count(WARMUP_MISSES),
                    misses,
                    worstLateness,
                    latenessSum,
                    latenessSquares);
            VarHandle.acquireFence();
            if (version % 2 == 0 && get() == version) {
                return copy;
            }
            if (attempt > 100) {
                LockSupport.parkNanos(10_000); // The writer may be waiting for this very core.
            }
        }
    }

    /** A snapshot, joined with what the node's other parts know. Any thread. */
    public NodeMetrics metrics(
            NodeSpec spec, Health health, boolean safe, boolean held, List<NodeMetrics.Input> inputs, long uptime) {
        Totals sums = read();
        return new MetricsSnapshot(
                spec.name(),
                spec.order(),
                spec.executionClass(),
                health,
                safe,
                held,
                count(Counter.HOLDS),
                sums.ticks(),
                sums.ticks() - sums.failures(),
                sums.meanExecution() / 1e6,
                sums.longest() / 1e6,
                sums.shortest() / 1e6,
                sums.last() / 1e6,
                sums.sent(),
                sums.received(),
                inputs.stream().mapToLong(NodeMetrics.Input::dropped).sum(),
                sums.failures(),
                count(Counter.WARNINGS),
                count(Counter.SHED),
                count(Counter.SKIPPED),
                count(Counter.LOST_PERIODS),
                count(Counter.HAND_OVERS),
                uptime / 1e9,
                inputs);
    }

    /** A snapshot of a real-time node's timing. Any thread. */
    public Optional<RtStats> rtStats(Pace pace) {
        if (column == NO_COLUMN) {
            return Optional.empty();
        }
        // The histograms may hold a few ticks more than the sums.
        return Optional.of(
                new RtSnapshot(pace, read(), ledger.execution.copyOf(column), ledger.lateness.copyOf(column)));
    }
}
