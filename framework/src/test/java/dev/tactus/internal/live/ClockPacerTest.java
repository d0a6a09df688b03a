package dev.tactus.internal.live;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tactus.ExecutionClass;
import dev.tactus.Units;
import dev.tactus.internal.config.Limits;
import dev.tactus.internal.config.NodeSpec;
import dev.tactus.internal.config.Placement;
import dev.tactus.internal.config.Safety;
import dev.tactus.internal.config.Settings;
import dev.tactus.internal.config.Wiring;
import dev.tactus.internal.event.Sink;
import dev.tactus.internal.lane.Lane;
import dev.tactus.internal.lane.Lanes;
import dev.tactus.internal.node.LaneHistory;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.node.Pauses;
import dev.tactus.internal.node.RunControl;
import dev.tactus.internal.node.Services;
import dev.tactus.internal.plan.Layout;
import dev.tactus.internal.plan.Registry;
import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.topic.Topics;
import dev.tactus.rt.WaitStrategy;
import dev.tactus.rt.internal.Sleeper;
import dev.tactus.rt.internal.Waiter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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
    private Lane lane;
    private Services services;

    private final Sleeper sleeper = new Sleeper() {
        @Override
        public boolean sleepUntil(long wakeAtNanos) {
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
        Topics topics = new Topics();
        Registry registry = new Registry(topics);
        registry.add(new NodeSpec(
                "n",
                ctx -> starts.add(now - ctx.nowNanos()),
                0,
                ExecutionClass.RT,
                new Limits(Units.hz(1000), 0, 0, true),
                Placement.ANYWHERE,
                Safety.DEFAULT,
                Wiring.NONE));
        Layout layout = registry.layout(Settings.DEFAULTS);
        Sink sink = (kind, node, time, value, limit, other, detail) -> walks.add(kind.name());
        Timeline timeline = new Timeline(this::read, layout.cycle());
        timeline.flowFrom(0);
        services = new Services(Settings.DEFAULTS, timeline, sink, new RunControl(), new Pauses(sink));
        lane = new Lanes(layout, NodeSlot.allOf(layout, topics, services), services, Map.of())
                .build(LaneHistory::withoutWarmup)
                .get(0);
        return new ClockPacer(lane, services, sleeper, new Waiter(strategy, 1_000_000, this::read, sleeper));
    }

    private boolean walkNext(ClockPacer pacer) {
        Lane next = pacer.await(END);
        if (next != null) {
            walks.add(next == lane ? "real" : "dry");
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
        assertThat(lane.nodes().get(0).metrics(0).totalTicks()).isEqualTo(3);
    }

    @Test
    void aStopAfterTheDryRunKeepsTheCycleFromRunning() {
        ClockPacer pacer = pacer(WaitStrategy.HYBRID);
        walkNext(pacer);
        walkNext(pacer);
        services.control().stop();

        assertThat(walkNext(pacer)).isFalse();
        assertThat(walks).containsExactly("real", "dry");
    }
}
