package dev.tactus.internal.live;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tactus.Units;
import dev.tactus.internal.Fixture;
import dev.tactus.internal.config.Limits;
import dev.tactus.internal.config.Settings;
import dev.tactus.internal.lane.Lane;
import dev.tactus.rt.WaitStrategy;
import dev.tactus.rt.internal.Sleeper;
import dev.tactus.rt.internal.Waiter;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A 1 kHz lane on a clock that moves 100 ns at each reading. */
class ClockPacerTest {
    private static final long END = 3_000_000;

    private final List<String> walks = new ArrayList<>();
    private final List<Long> starts = new ArrayList<>();
    private long now;
    private long oversleep;
    private Runnable asleep = () -> {};
    private Fixture fixture;

    private final Sleeper sleeper = new Sleeper() {
        @Override
        public boolean sleepUntil(long wakeAtNanos) {
            asleep.run();
            now = wakeAtNanos + oversleep;
            return false;
        }

        @Override
        public boolean poll() {
            return false;
        }

        @Override
        public void wake() {}
    };

    private long read() {
        now += 100;
        return now;
    }

    private ClockPacer pacer(WaitStrategy strategy) {
        fixture = new Fixture(this::read, Settings.DEFAULTS, Units.hz(1000), ctx -> starts.add(now - ctx.nowNanos()));
        return new ClockPacer(
                fixture.lane, fixture.services, sleeper, new Waiter(strategy, 1_000_000, this::read, sleeper));
    }

    private boolean walkNext(ClockPacer pacer) {
        Lane next = pacer.await(END);
        if (next != null) {
            walks.add(next == fixture.lane ? "real" : "dry");
            next.walk(next.open(pacer.wokeAt()));
        }
        return next != null;
    }

    @ParameterizedTest
    @CsvSource({
        "HYBRID, 20000, real dry real dry real, 200",
        "SPIN, 0, real dry real dry real, 200",
        "HYBRID, 95000, real real real, 200",
        "SLEEP, 20000, real real real, 20100"
    })
    void aDryRunComesOnlyWhenThereIsTimeAndChangesNothing(
            WaitStrategy strategy, long late, String expected, long latestStart) {
        oversleep = late;
        ClockPacer pacer = pacer(strategy);
        while (walkNext(pacer)) {
            assertThat(walks).hasSizeLessThan(10);
        }

        assertThat(String.join(" ", walks)).isEqualTo(expected);
        assertThat(starts).hasSize(3).allMatch(start -> start >= 0 && start <= latestStart);
        assertThat(fixture.events).isEmpty();
        assertThat(fixture.nodes.get(0).metrics(0).totalTicks()).isEqualTo(3);
    }

    @Test
    void aLaneThatWakesTooLateForADryRunDoesNotLookAtItsNodesAgain() {
        oversleep = 95_000;
        ClockPacer pacer = pacer(WaitStrategy.HYBRID);
        walkNext(pacer);
        // Looking again would find that the node is not due for a second.
        asleep = () -> fixture.nodes.get(0).setPace(new Limits(Units.hz(1), 0, 0, true).resolve(Units.hz(1)));

        assertThat(pacer.await(END)).isSameAs(fixture.lane);
        assertThat(pacer.wokeAt()).isEqualTo(1_000_000);
    }

    @Test
    void aStopAfterTheDryRunKeepsTheCycleFromRunning() {
        ClockPacer pacer = pacer(WaitStrategy.HYBRID);
        walkNext(pacer);
        walkNext(pacer);
        fixture.services.control().stop();

        assertThat(walkNext(pacer)).isFalse();
        assertThat(walks).containsExactly("real", "dry");
    }
}
