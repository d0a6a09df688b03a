package dev.tactus.internal.stats;

import dev.tactus.MissCause;
import dev.tactus.RtStats;
import dev.tactus.blackbox.internal.text.Text;
import dev.tactus.internal.config.Pace;
import java.time.Duration;
import java.util.Arrays;
import org.HdrHistogram.Histogram;

/** The one implementation of {@link RtStats}. It owns its copies of the sums and histograms. */
final class RtSnapshot implements RtStats {
    private final Pace pace;
    private final Totals totals;
    private final Histogram execution;
    private final Histogram lateness;

    RtSnapshot(Pace pace, Totals totals, Histogram execution, Histogram lateness) {
        this.pace = pace;
        this.totals = totals;
        this.execution = execution;
        this.lateness = lateness;
    }

    @Override
    public Duration budget() {
        return Duration.ofNanos(pace.budgetNanos());
    }

    @Override
    public Duration deadline() {
        return Duration.ofNanos(pace.deadlineNanos());
    }

    @Override
    public long deadlineMisses() {
        return Arrays.stream(totals.missesByCause()).sum();
    }

    @Override
    public long deadlineMisses(MissCause cause) {
        return totals.missesByCause()[cause.ordinal()];
    }

    @Override
    public long warmupMisses() {
        return totals.warmupMisses();
    }

    @Override
    public long budgetViolations() {
        return totals.budgetViolations();
    }

    @Override
    public Duration worstExecution() {
        return Duration.ofNanos(totals.longest());
    }

    @Override
    public Duration lastExecution() {
        return Duration.ofNanos(totals.last());
    }

    @Override
    public double avgExecutionUs() {
        return totals.meanExecution() / 1e3;
    }

    @Override
    public double jitterUs() {
        if (totals.ticks() == 0) {
            return 0;
        }
        double mean = totals.latenessSum() / totals.ticks();
        return Math.sqrt(Math.max(0, totals.latenessSquares() / totals.ticks() - mean * mean)) / 1e3;
    }

    @Override
    public Duration worstLateness() {
        return Duration.ofNanos(totals.worstLateness());
    }

    @Override
    public long sampledTicks() {
        return totals.ticks();
    }

    @Override
    public Duration executionPercentile(double percent) {
        return percentile(execution, percent, totals.longest());
    }

    @Override
    public Duration latenessPercentile(double percent) {
        return percentile(lateness, percent, totals.worstLateness());
    }

    private static Duration percentile(Histogram histogram, double percent, long greatest) {
        if (!(percent >= 0 && percent <= 100)) {
            throw new IllegalArgumentException("the percentile is " + percent + ". Give 0 to 100");
        }
        return Duration.ofNanos(Math.min(greatest, histogram.getValueAtPercentile(percent)));
    }

    @Override
    public String summary() {
        return totals.ticks() + " ticks, mean " + Text.time(Math.round(totals.meanExecution())) + ", worst "
                + Text.time(totals.longest()) + " of a " + Text.time(pace.budgetNanos()) + " budget, jitter "
                + Text.time(Math.round(jitterUs() * 1e3)) + ", " + deadlineMisses() + " deadline misses, "
                + totals.budgetViolations() + " budget violations";
    }

    @Override
    public String toString() {
        return summary();
    }
}
