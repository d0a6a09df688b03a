package dev.tactus.internal.live;

import dev.tactus.ExecutionClass;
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
import dev.tactus.internal.run.Services;
import dev.tactus.internal.stats.SafetyTally;
import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.topic.Topics;
import java.util.Map;

/**
 * Makes the lane that is walked just before a real one's release. Between two cycles the engine's code leaves the
 * processor's caches, and fetching it again would delay the first node by microseconds. This lane's one node does
 * nothing, and nobody hears of its ticks.
 */
final class DryRun {

    private DryRun() {}

    /** One that is due in every cycle of this scheduler. */
    static Lane beside(Services real) {
        Topics topics = new Topics();
        Registry registry = new Registry(topics);
        registry.add(new NodeSpec(
                "dry run",
                ctx -> {},
                0,
                ExecutionClass.RT,
                new Limits(real.timeline().grid().period().rate(), Timeline.NEVER, Timeline.NEVER, true),
                Placement.ANYWHERE,
                Safety.DEFAULT,
                Wiring.NONE));
        Layout layout = registry.layout(Settings.DEFAULTS);
        Sink unread = new SafetyTally();
        Services services = new Services(Settings.DEFAULTS, real.timeline(), unread, real.control(), real.pauses());
        return new Lanes(layout, NodeSlot.allOf(layout, topics, services), services, Map.of())
                .build(() -> LaneHistory.warmingUp(0))
                .get(0);
    }
}
