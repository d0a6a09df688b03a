package dev.tactus.internal.stats;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;

class TimeCountsTest {
    private static final long LONGEST = 100_000_000_000L;

    @Test
    void eachColumnIsTheHistogramThatItsOwnTimesWouldMake() {
        TimeCounts counts = new TimeCounts(3);
        Histogram[] expected = {new Histogram(LONGEST, 1), new Histogram(LONGEST, 1), new Histogram(LONGEST, 1)};
        SplittableRandom random = new SplittableRandom(1);
        LongStream edges = LongStream.range(0, 63).flatMap(bit -> LongStream.of((1L << bit) - 1, 1L << bit));
        LongStream.concat(edges, random.longs(20_000).map(bits -> bits >>> random.nextInt(1, 64)))
                .forEach(nanos -> {
                    int column = random.nextInt(expected.length);
                    counts.add(column, nanos);
                    expected[column].recordValue(Math.min(nanos, LONGEST));
                });

        for (int column = 0; column < expected.length; column++) {
            assertThat(counts.copyOf(column)).isEqualTo(expected[column]);
        }
    }
}
