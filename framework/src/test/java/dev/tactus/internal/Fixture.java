package dev.tactus.internal;

import dev.tactus.ExecutionClass;
import dev.tactus.Frequency;
import dev.tactus.Node;
import dev.tactus.internal.config.Limits;
import dev.tactus.internal.config.NodeSpec;
import dev.tactus.internal.config.Placement;
import dev.tactus.internal.config.Safety;
import dev.tactus.internal.config.Settings;
import dev.tactus.internal.config.Wiring;
import dev.tactus.internal.event.Report;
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
import dev.tactus.rt.internal.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** One lane of real-time nodes with no thread of its own, on a clock that the test gives. */
public final class Fixture {
    public final List<String> events = new ArrayList<>();
    public Consumer<Report> onEvent = event -> {};
    public final Services services;
    public final List<NodeSlot> nodes;
    public final Lane lane;

    public Fixture(Clock clock, Settings settings, Frequency rate, Node... bodies) {
        Topics topics = new Topics();
        Registry registry = new Registry(topics);
        for (int i = 0; i < bodies.length; i++) {
            registry.add(new NodeSpec(
                    "n" + i,
                    bodies[i],
                    i,
                    ExecutionClass.RT,
                    new Limits(rate, 0, 0, true),
                    Placement.ANYWHERE,
                    Safety.DEFAULT,
                    Wiring.NONE));
        }
        Layout layout = registry.layout(settings);
        Sink sink = (kind, node, time, value, limit, other, detail) -> {
            events.add(kind.name());
            onEvent.accept(new Report(kind, node, time, value, limit, other, detail));
        };
        Timeline timeline = new Timeline(clock, layout.cycle());
        timeline.flowFrom(0);
        services = new Services(settings, timeline, sink, new RunControl(), new Pauses(sink));
        nodes = NodeSlot.allOf(layout, topics, services);
        lane = new Lanes(layout, nodes, services, Map.of())
                .build(LaneHistory::withoutWarmup)
                .get(0);
    }

    /** Begins the first node's tick, and leaves it running. */
    public void beginTick(long now) {
        lane.cycle.setByClock(services.timeline().grid(), now);
        lane.beginNext(lane.open(now), true);
    }
}
