package dev.tactus.internal.lane;

import dev.tactus.internal.node.LaneHistory;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.plan.LaneSpec;
import dev.tactus.internal.plan.Layout;
import dev.tactus.internal.run.Services;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Builds the lanes of a layout.
 *
 * @param frontEnds by the name of the lane that each rules
 */
public record Lanes(Layout layout, List<NodeSlot> nodes, Services services, Map<String, FrontEnd> frontEnds) {

    /** One lane for each in the layout, in the same order. */
    public List<Lane> build(Supplier<LaneHistory> history) {
        Overload overload = new Overload();
        List<Lane> lanes = new ArrayList<>();
        for (LaneSpec spec : layout.lanes()) {
            NodeSlot[] members = membersOf(spec).toArray(NodeSlot[]::new);
            LanePolicy policy = frontEndOf(spec)
                    .map(own -> own.policy(members, services))
                    .orElseGet(() -> new RatePolicy(spec, members, services.timeline(), overload));
            lanes.add(new Lane(spec, members, policy, history.get(), services));
        }
        return List.copyOf(lanes);
    }

    /** A lane's nodes in order. */
    public List<NodeSlot> membersOf(LaneSpec lane) {
        return lane.nodes().stream().map(nodes::get).toList();
    }

    /** The front end that rules a lane, if any does. */
    public Optional<FrontEnd> frontEndOf(LaneSpec lane) {
        return Optional.ofNullable(lane.isControlLane() ? frontEnds.get(lane.name()) : null);
    }
}
