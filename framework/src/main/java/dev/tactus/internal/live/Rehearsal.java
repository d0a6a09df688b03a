package dev.tactus.internal.live;

import dev.tactus.ExecutionClass;
import dev.tactus.Miss;
import dev.tactus.MutableMessage;
import dev.tactus.Node;
import dev.tactus.Topic;
import dev.tactus.Units;
import dev.tactus.internal.config.FailureRule;
import dev.tactus.internal.config.Limits;
import dev.tactus.internal.config.NodeSpec;
import dev.tactus.internal.config.Placement;
import dev.tactus.internal.config.Safety;
import dev.tactus.internal.config.Setting;
import dev.tactus.internal.config.Settings;
import dev.tactus.internal.config.Wiring;
import dev.tactus.internal.event.EventLog;
import dev.tactus.internal.event.Sink;
import dev.tactus.internal.lane.Lane;
import dev.tactus.internal.lane.Lanes;
import dev.tactus.internal.node.LaneHistory;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.plan.Layout;
import dev.tactus.internal.plan.Registry;
import dev.tactus.internal.run.Pauses;
import dev.tactus.internal.run.RunControl;
import dev.tactus.internal.run.Services;
import dev.tactus.internal.safety.NodeState;
import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.topic.Topics;
import dev.tactus.rt.WaitStrategy;
import dev.tactus.rt.internal.Clock;
import dev.tactus.rt.internal.Sleeper;
import dev.tactus.rt.internal.Waiter;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Runs the engine's paths on throw-away nodes before cycle 0, faults included, so that no real tick and no first miss
 * waits for a class to load or a call site to link.
 */
final class Rehearsal {
    private static final int CYCLES = 1500;
    private static final Topic<Sample> COPIED = Topic.preallocated("copied", Sample.class, Sample::new);
    private static final Topic<String> SHARED = Topic.of("shared", String.class);

    private static final class Sample implements MutableMessage<Sample> {
        long value;

        @Override
        public void copyFrom(Sample source) {
            value = source.value;
        }
    }

    private Rehearsal() {}

    static void run(Clock clock, Sleeper sleeper) {
        Topics topics = new Topics();
        Layout layout = cast(topics);
        Timeline timeline = new Timeline(clock, layout.cycle());
        Sink neverDrained = new EventLog("rehearsal", layout.names(), false);
        Services services = new Services(
                Settings.DEFAULTS.with(Setting.MAX_MISSES, CYCLES / 2),
                timeline,
                neverDrained,
                new RunControl(),
                new Pauses(neverDrained));
        List<NodeSlot> nodes = NodeSlot.allOf(layout, topics, services);
        List<Lane> lanes = new Lanes(layout, nodes, services, Map.of()).build(() -> LaneHistory.warmingUp(0));
        Waiter waiter = new Waiter(WaitStrategy.SLEEP, 0, clock, sleeper);
        timeline.flowFrom(clock.nanos());
        for (int i = 0; i < CYCLES; i++) {
            for (Lane lane : lanes) {
                sleeper.wake();
                long due = Math.min(lane.nextDue(), timeline.now() + 1000);
                long now = timeline.fromClock(waiter.awaitUntil(timeline.toClock(due)));
                lane.cycle.setByClock(timeline.grid(), now);
                lane.walk(lane.open(now));
                lane.takeOver(lane.likelyHolder(), NodeState.NO_TICK, lane.handOverRule.limitFor(lane.likelyHolder()));
            }
        }
    }

    private static Layout cast(Topics topics) {
        Sample sample = new Sample();
        RuntimeException failure = new IllegalStateException("rehearsal");
        Node talker = ctx -> {
            ctx.publish(COPIED, sample);
            ctx.publish(SHARED, "", ctx.remainingBudgetNanos());
            ctx.warn("", ctx.random().nextGaussian() * ctx.dtSeconds());
        };
        Node listener = ctx -> {
            ctx.latest(COPIED);
            ctx.poll(SHARED);
            if (ctx.ageNanos(SHARED) >= 0 && ctx.tick() % 16 == 0) {
                throw failure;
            }
        };
        Registry registry = new Registry(topics);
        Limits tight = new Limits(Units.hz(1e6), 1, 1, true);
        Limits loose = new Limits(Units.hz(3e5), 0, 1_000_000_000, true);
        registry.add(spec("misses", talker, ExecutionClass.RT, tight, false, List.of()));
        registry.add(spec("throws", listener, ExecutionClass.RT, loose, false, List.of()));
        registry.add(spec("is shed", talker, ExecutionClass.RT, loose, true, List.of()));
        registry.add(
                spec("wakes", listener, ExecutionClass.EVENT, new Limits(null, 0, 0, false), false, List.of("shared")));
        return registry.layout(Settings.DEFAULTS);
    }

    private static NodeSpec spec(
            String name, Node node, ExecutionClass type, Limits limits, boolean sheddable, List<String> triggers) {
        Safety safety = new Safety(
                Miss.SAFE_MODE,
                FailureRule.REPORT,
                Timeline.NEVER,
                Timeline.NEVER,
                List.of(),
                sheddable ? Set.of(Safety.Trait.SHEDDABLE) : Set.of());
        return new NodeSpec(
                name, node, 0, type, limits, Placement.ANYWHERE, safety, new Wiring(triggers, List.of(), List.of()));
    }
}
