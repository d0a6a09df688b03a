package dev.tactus.blackbox.internal.report;

import dev.tactus.blackbox.Tick;
import dev.tactus.blackbox.Value;
import java.util.List;

/** One tick or value, or several in a row as their extremes. {@code rows.js} reads the rows that it makes. */
final class Span {
    final long from;
    long to;
    private final long number;
    private long count = 1;

    /** Of the execution time, or of the value. While there is no finite value, the least is above the most. */
    private double least = Double.POSITIVE_INFINITY;

    private double most = Double.NEGATIVE_INFINITY;
    private long leastLate;
    private long mostLate;
    private long misses;
    private long overruns;

    /** Ticks that threw, or values that are not finite. */
    private long failures;

    Span(Tick tick) {
        from = tick.startNanos();
        to = tick.endNanos();
        number = tick.number();
        least = most = (double) tick.durationNanos();
        leastLate = mostLate = tick.latenessNanos();
        misses = tick.missed() ? 1 : 0;
        overruns = (tick.outcome() & (Tick.OVER_BUDGET | Tick.WARMUP)) == Tick.OVER_BUDGET ? 1 : 0;
        failures = tick.failed() ? 1 : 0;
    }

    Span(Value value) {
        from = to = value.timeNanos();
        number = 0;
        if (Double.isFinite(value.value())) {
            least = most = value.value();
        } else {
            failures = 1;
        }
    }

    void absorb(Span next) {
        to = Math.max(to, next.to);
        count += next.count;
        least = Math.min(least, next.least);
        most = Math.max(most, next.most);
        leastLate = Math.min(leastLate, next.leastLate);
        mostLate = Math.max(mostLate, next.mostLate);
        misses += next.misses;
        overruns += next.overruns;
        failures += next.failures;
    }

    long count() {
        return count;
    }

    boolean isTroubled() {
        return misses + failures > 0;
    }

    List<Number> tickRow() {
        return count == 1
                ? List.of(from, number, (long) most, mostLate, misses | overruns << 1 | failures << 2)
                : List.of(
                        from,
                        number,
                        (long) most,
                        mostLate,
                        misses,
                        overruns,
                        failures,
                        count,
                        to - from,
                        (long) least,
                        leastLate);
    }

    List<Number> valueRow() {
        return count == 1 ? List.of(from, most) : List.of(from, most, least, failures, count, to - from);
    }
}
