package dev.tactus.internal.live;

import dev.tactus.ExecutionClass;
import dev.tactus.Miss;
import dev.tactus.Node;
import dev.tactus.Topic;
import dev.tactus.internal.config.FailureRule;
import dev.tactus.internal.config.Limits;
import dev.tactus.internal.config.NodeSpec;
import dev.tactus.internal.config.Placement;
import dev.tactus.internal.config.Requirement;
import dev.tactus.internal.config.Safety;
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
import dev.tactus.internal.run.Cause;
import dev.tactus.internal.run.Pauses;
import dev.tactus.internal.run.RunControl;
import dev.tactus.internal.run.Services;
import dev.tactus.internal.safety.Driver;
import dev.tactus.internal.safety.Guard;
import dev.tactus.internal.safety.RealRounds;
import dev.tactus.internal.safety.Startup;
import dev.tactus.internal.safety.Supervisor;
import dev.tactus.internal.safety.Watchdog;
import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.topic.Topics;
import dev.tactus.rt.internal.Clock;
import dev.tactus.rt.internal.Sleeper;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Takes throw-away nodes through holds, faults and emergency stops, on the threads that will serve the real ones. The JVM
 * loads a class and links a call on first use, which takes time and heap, and an emergency may leave neither.
 */
public final class StopRehearsal {
    private static final Topic<String> COMMAND = Topic.of("command", String.class);

    private StopRehearsal() {}

    private static final class Idle implements Driver {
        @Override
        public void finishCycle() {}

        @Override
        public boolean isWalking() {
            return false;
        }

        @Override
        public boolean hasTurnLeft(int node) {
            return false;
        }

        @Override
        public int holderOf(int node) {
            return 0;
        }
    }

    /** Rehearses on these workers. {@code sleeper} is of the kind that the supervisor will have. */
    public static void run(Workers workers, Clock clock, Sleeper sleeper) {
        Topics topics = new Topics();
        Layout layout = cast(topics);
        Timeline timeline = new Timeline(clock, layout.cycle());
        Sink neverDrained = new EventLog("rehearsal", layout.names(), false);
        RunControl control = new RunControl();
        Services services = new Services(Settings.DEFAULTS, timeline, neverDrained, control, new Pauses(neverDrained));
        List<NodeSlot> nodes = NodeSlot.allOf(layout, topics, services);
        List<Guard> guards = NodeSlot.guardsOf(nodes);
        Supervisor supervisor = new Supervisor(guards, services, workers, new Idle());
        SupervisorThread rounds = new SupervisorThread(supervisor, workers, services, sleeper, clock);
        rounds.listen();
        Startup.initAll(guards, supervisor, new RealRounds(supervisor));
        supervisor.cyclesBegin();
        Lane lane = new Lanes(layout, nodes, services, Map.of())
                .build(LaneHistory::withoutWarmup)
                .get(0);
        // The first node's tick is timed out while it is open, and the last one's failure is fatal.
        lane.cycle.setByClock(timeline.grid(), 0);
        NodeSlot hung = lane.beginNext(lane.open(0), true);
        if (hung != null) {
            new Watchdog(guards, services)
                    .inspect(hung.guard(), hung.spec.safety().watchdogNanos());
            lane.runner().finish(hung, timeline.now());
        }
        lane.walk(timeline.now());
        control.halt(Cause.UNSTATED, null, null);
        rounds.run();
    }

    private static Layout cast(Topics topics) {
        RuntimeException failure = new IllegalStateException("rehearsal");
        Registry registry = new Registry(topics);
        registry.add(actuator("hangs", ctx -> {}, FailureRule.REPORT, List.of()));
        registry.add(actuator("is held", ctx -> {}, FailureRule.REPORT, List.of(new Requirement(COMMAND, 1))));
        registry.add(actuator(
                "throws",
                ctx -> {
                    throw failure;
                },
                FailureRule.FATAL,
                List.of()));
        return registry.layout(Settings.DEFAULTS);
    }

    private static NodeSpec actuator(String name, Node node, FailureRule policy, List<Requirement> requires) {
        Safety safety =
                new Safety(Miss.WARN, policy, Timeline.NEVER, Timeline.NEVER, requires, Set.of(Safety.Trait.ACTUATOR));
        return new NodeSpec(
                name,
                node,
                0,
                ExecutionClass.BEST_EFFORT,
                new Limits(null, 0, 0, false),
                Placement.ANYWHERE,
                safety,
                Wiring.NONE);
    }
}
