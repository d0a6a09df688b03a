package dev.tactus.rt.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tactus.rt.WaitStrategy;
import java.util.Arrays;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class WaiterTest {
    /** A kernel that oversleeps by a set time, with a clock that costs 50 ns to read. */
    private static final class Kernel implements Clock, Sleeper {
        long now = Long.MAX_VALUE - 5_000_000;
        long oversleep;
        long sleeps;
        boolean woken;

        @Override
        public long nanos() {
            now += 50;
            return now;
        }

        @Override
        public boolean sleepUntil(long wakeAtNanos) {
            sleeps++;
            if (!woken) {
                now = wakeAtNanos + (sleeps % 2 == 0 ? Math.abs(oversleep) : oversleep);
            }
            return poll();
        }

        @Override
        public boolean poll() {
            boolean was = woken;
            woken = false;
            return was;
        }

        @Override
        public void wake() {
            woken = true;
        }
    }

    private final Kernel kernel = new Kernel();

    private long[] lateness(Waiter waiter, int cycles) {
        long origin = kernel.now;
        return LongStream.rangeClosed(1, cycles)
                .map(k -> origin + k * 1_000_000)
                .map(target -> waiter.awaitUntil(target) - target)
                .toArray();
    }

    private Waiter waiter(WaitStrategy strategy) {
        return new Waiter(strategy, 1_000_000, kernel, kernel);
    }

    @ParameterizedTest
    @EnumSource
    void neverReturnsEarlyThoughTheKernelDoesAndTheClockOverflows(WaitStrategy strategy) {
        kernel.oversleep = -50_000;
        assertThat(Arrays.stream(lateness(waiter(strategy), 20))).allMatch(late -> late >= 0 && late < 60_000);
    }

    @ParameterizedTest
    @ValueSource(longs = {20_000, 90_000})
    void hybridMarginSettlesJustAboveTheKernelsLateness(long oversleep) {
        kernel.oversleep = oversleep;
        Waiter waiter = waiter(WaitStrategy.HYBRID);
        lateness(waiter, 30_000);

        assertThat(Arrays.stream(lateness(waiter, 30_000)).filter(late -> late > 100))
                .hasSizeLessThan(12);
        assertThat(waiter.marginNanos()).isBetween(oversleep - 100, oversleep + 13_000);
    }

    @ParameterizedTest
    @CsvSource({"HYBRID, -25000", "SPIN, -25000", "SLEEP, 30050"})
    void aLeadShortensOnlyTheSpinning(WaitStrategy strategy, long expected) {
        kernel.oversleep = 30_000;
        long target = kernel.now + 1_000_000;
        assertThat(waiter(strategy).awaitNear(target, 25_000) - target).isEqualTo(expected);
    }

    @Test
    void aFastLaneSpinsUpToHalfItsPeriod() {
        kernel.oversleep = 600_000;
        Waiter waiter = new Waiter(WaitStrategy.HYBRID, 100_000, kernel, kernel);
        lateness(waiter, 100);
        assertThat(waiter.marginNanos()).isEqualTo(50_000);
    }

    @Test
    void hybridNeverSpinsXOfThePeriod() {
        kernel.oversleep = 600_000;
        Waiter waiter = waiter(WaitStrategy.HYBRID);
        lateness(waiter, 100);
        assertThat(waiter.marginNanos()).isEqualTo(100_000);
    }

    @Test
    void sleepDoesNotSpinAndSpinDoesNotSleep() {
        kernel.oversleep = 30_000;
        assertThat(lateness(waiter(WaitStrategy.SLEEP), 10)).containsOnly(30_050);
        lateness(waiter(WaitStrategy.SPIN), 10);
        assertThat(kernel.sleeps).isEqualTo(10);
    }

    @ParameterizedTest
    @EnumSource
    void aWakeUpEndsTheWait(WaitStrategy strategy) {
        long target = kernel.now + 1_000_000;
        kernel.wake();
        assertThat(target - waiter(strategy).awaitUntil(target)).isGreaterThan(999_000);
    }
}
