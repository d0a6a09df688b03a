package dev.tactus.internal.safety;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tactus.Units;
import dev.tactus.internal.Fixture;
import dev.tactus.internal.config.Setting;
import dev.tactus.internal.config.Settings;
import dev.tactus.internal.event.Report;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.time.Timeline;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The rounds of the watchdog's own thread, which leaves out those that can find nothing. */
class WatchdogRoundsTest {
    private static final long MS = 1_000_000;

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 50, 99, 100, 101, 250})
    void eachStageComesOnTimeWheneverTheTickBegan(int beganMs) {
        Fixture fixture =
                new Fixture(() -> 0, Settings.DEFAULTS.with(Setting.WATCHDOG, 100 * MS), Units.hz(100), ctx -> {});
        Watchdog watchdog = new Watchdog(NodeSlot.guardsOf(fixture.nodes), fixture.services);
        List<Integer> stagesAt = new ArrayList<>();
        for (int now = 0; now < 1000; now++) {
            int before = fixture.events.size();
            watchdog.inspectAll(now * MS);
            if (fixture.events.size() > before) {
                stagesAt.add(now - beganMs);
            }
            if (now == beganMs) {
                fixture.beginTick(now * MS);
            }
        }
        assertThat(fixture.nodes.get(0).state.isInterrupted()).isTrue();
        assertThat(stagesAt).containsExactly(100, 200, 300);
        assertThat(fixture.events).containsExactly("WATCHDOG_WARNING", "WATCHDOG_INTERRUPT", "ISOLATED");
    }

    private static Fixture watched(Settings settings, AtomicLong clock) {
        return new Fixture(clock::get, settings.with(Setting.WATCHDOG, 100 * MS), Units.hz(100), ctx -> {});
    }

    private static Watchdog over(Fixture fixture) {
        return new Watchdog(NodeSlot.guardsOf(fixture.nodes), fixture.services);
    }

    @Test
    void aLateRoundChargesEveryTimeoutThatHasPassedButNoPause() {
        Fixture fixture = watched(Settings.DEFAULTS, new AtomicLong());
        Watchdog watchdog = over(fixture);
        fixture.beginTick(10 * MS);
        fixture.services.pauses().record(20 * MS, 520 * MS, false);
        watchdog.inspectAll(609 * MS);
        assertThat(fixture.events).containsExactly("PAUSE");
        watchdog.inspectAll(710 * MS);
        assertThat(fixture.events).containsExactly("PAUSE", "WATCHDOG_WARNING", "WATCHDOG_INTERRUPT");
    }

    @Test
    void theFirstStrikeCallsTheStandbyAndTheSupervisorAndTakesTheStack() {
        List<Report> reports = new ArrayList<>();
        Fixture fixture = watched(Settings.DEFAULTS, new AtomicLong());
        fixture.onEvent = reports::add;
        AtomicInteger standbyCalls = new AtomicInteger();
        fixture.nodes.get(0).setStandbyBell(standbyCalls::incrementAndGet);
        fixture.beginTick(10 * MS);
        fixture.services.pauses().record(20 * MS, 30 * MS, false);
        over(fixture).inspectAll(125 * MS);
        assertThat(List.of(standbyCalls.get(), fixture.services.control().takeAlert()))
                .containsExactly(1, true);
        assertThat(reports.get(1).value()).isEqualTo(105 * MS);
        assertThat(((Throwable) reports.get(1).detail()).getStackTrace())
                .anyMatch(frame -> frame.getMethodName().startsWith("theFirstStrike"));
    }

    @Test
    void itKnowsTheShortestTimeoutOfTheNodesThatItTimes() {
        assertThat(over(watched(Settings.DEFAULTS, new AtomicLong())).shortestTimeout())
                .isEqualTo(100 * MS);
        assertThat(over(new Fixture(() -> 0, Settings.DEFAULTS, Units.hz(100), ctx -> {}))
                        .shortestTimeout())
                .isEqualTo(Timeline.NEVER);
    }

    @Test
    void theInterruptReachesTheTicksThreadAndNoLaterCall() {
        Fixture fixture = watched(Settings.DEFAULTS, new AtomicLong());
        NodeSlot node = fixture.nodes.get(0);
        fixture.beginTick(0);
        over(fixture).inspectAll(200 * MS);
        node.guard().interrupter.run();
        assertThat(Thread.currentThread().isInterrupted()).isTrue();
        fixture.lane.runner().letGo(node, 0);
        node.guard().interrupter.run();
        assertThat(Thread.interrupted()).isFalse();
    }
}
