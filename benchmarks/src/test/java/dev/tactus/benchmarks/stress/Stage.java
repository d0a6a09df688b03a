package dev.tactus.benchmarks.stress;

import dev.tactus.ExecutionClass;
import dev.tactus.Node;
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
import dev.tactus.internal.plan.Layout;
import dev.tactus.internal.plan.Registry;
import dev.tactus.internal.run.Pauses;
import dev.tactus.internal.run.RunControl;
import dev.tactus.internal.run.Services;
import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.topic.Topics;
import java.util.List;
import java.util.Map;

/** A lane with no threads of its own, for two of jcstress's to race on. */
final class Stage {
    private static final Sink DEAF = (kind, node, time, value, limit, other, detail) -> {};

    final Services services;
    final List<NodeSlot> nodes;
    final Lane lane;

    Stage(Node... bodies) {
        Topics topics = new Topics();
        Registry registry = new Registry(topics);

        for (int i = 0; i < bodies.length; i++) {
            registry.add(new NodeSpec(
                    "n" + i,
                    bodies[i],
                    i,
                    ExecutionClass.BEST_EFFORT,
                    new Limits(null, 0, 0, false),
                    Placement.ANYWHERE,
                    Safety.DEFAULT,
                    Wiring.NONE));
        }
        Layout layout = registry.layout(Settings.DEFAULTS);
        services = new Services(
                Settings.DEFAULTS, new Timeline(() -> 0, layout.cycle()), DEAF, new RunControl(), new Pauses(DEAF));
        nodes = NodeSlot.allOf(layout, topics, services);
        lane = new Lanes(layout, nodes, services, Map.of())
                .build(LaneHistory::withoutWarmup)
                .get(0);
    }

    /** Walks cycle {@code k}, and says whether the caller still has the lane. */
    boolean walk(int k) {
        long now = k * 10_000_000L;
        lane.cycle.setByClock(services.timeline().grid(), now);
        return lane.walk(lane.open(now));
    }
}
