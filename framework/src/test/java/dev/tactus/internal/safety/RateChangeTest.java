package dev.tactus.internal.safety;

import static dev.tactus.Units.hz;
import static dev.tactus.Units.ms;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tactus.Miss;
import dev.tactus.internal.Fixture;
import dev.tactus.internal.config.Pace;
import dev.tactus.internal.config.Settings;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.time.Period;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a change of rate has raised falls again, and no change makes a node late. */
class RateChangeTest extends RigTest {

    @ParameterizedTest
    @ValueSource(doubles = {120, 333.3, 1000})
    void aNeighboursStepIsEvenAgainOnceTheChangeIsUndone(double burst) {
        List<Long> times = new ArrayList<>();
        robot.add("control", ctx -> times.add(ctx.nowNanos()))
                .rate(hz(100))
                .onMiss(Miss.STOP)
                .build();
        rig.add(motor).rate(hz(30)).onMiss(Miss.STOP).build();
        for (int i = 0; i < 50; i++) {
            rig.pass(70).robot.setNodeRate("motor", hz(burst));
            assertThat(robot.plan().cycleRate()).isEqualTo(hz(burst));
            rig.pass(70).robot.setNodeRate("motor", hz(30));
        }
        rig.pass(20);
        int settled = times.size();
        assertThat(rig.pass(500).thrown).isNull();
        assertThat(robot.plan().cycleRate()).isEqualTo(hz(100));
        assertThat(times.subList(settled, times.size()))
                .isEqualTo(LongStream.range(settled, times.size())
                        .mapToObj(k -> k * 10_000_000)
                        .toList());
    }

    private static long walk(Fixture fixture, AtomicLong clock) {
        clock.accumulateAndGet(fixture.lane.nextDue(), Math::max);
        fixture.lane.cycle.setByClock(fixture.services.timeline().grid(), clock.get());
        fixture.lane.walk(fixture.lane.open(clock.get()));
        return clock.get();
    }

    /** The caller chose the time of the change at 0, and was then held up until 950 ms. */
    @Test
    void aCallerThatWasPreemptedInstallsNoReleaseInThePast() {
        AtomicLong clock = new AtomicLong();
        Fixture fixture = new Fixture(clock::get, Settings.DEFAULTS, hz(1), ctx -> {});
        NodeSlot node = fixture.nodes.get(0);
        walk(fixture, clock);
        Pace faster =
                node.spec.limits().resolve(hz(100), fixture.services.timeline().nextCycle());
        clock.set(ms(953).toNanos());
        node.setPace(faster);
        assertThat(walk(fixture, clock)).isEqualTo(ms(960).toNanos());
        assertThat(fixture.events).isEmpty();
        assertThat(node.metrics(0).lostPeriods()).isZero();
    }

    /** Its lane slept until 100 ms, and meanwhile the cycle that holds that time has moved to 93 ms. */
    @Test
    void aLaneThatSleptThroughAChangeOfTheCycleIsNotLate() {
        AtomicLong clock = new AtomicLong();
        Fixture fixture = new Fixture(clock::get, Settings.DEFAULTS, hz(10), ctx -> {});
        walk(fixture, clock);
        assertThat(fixture.lane.nextDue()).isEqualTo(ms(100).toNanos());
        Period faster = new Period(hz(120));
        fixture.services.timeline().setCyclePeriod(() -> faster);
        clock.set(ms(100).toNanos());
        walk(fixture, clock);
        NodeSlot node = fixture.nodes.get(0);
        assertThat(node.stats.rtStats(node.pace()).orElseThrow().latenessPercentile(100))
                .isZero();
    }
}
