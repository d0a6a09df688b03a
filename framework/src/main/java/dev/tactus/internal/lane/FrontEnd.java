package dev.tactus.internal.lane;

import dev.tactus.PacingSource;
import dev.tactus.internal.config.Role;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.plan.LaneSpec;
import dev.tactus.internal.plan.Layout;
import dev.tactus.internal.run.Services;
import dev.tactus.internal.time.Period;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A way of describing nodes that brings its own rule for one lane, such as an ArduPilot task table. */
public interface FrontEnd {

    /** The lane's policy. It may be asked for again, when a scheduler that was stepped goes on to run. */
    LanePolicy policy(NodeSlot[] nodes, Services services);

    /** What paces the lane in place of the clock, if anything. */
    Optional<PacingSource> source();

    /** The time from one walk to the next. */
    Period period();

    /** What a plan is to say of the node with this index on the lane. Any thread. */
    Role roleOf(int index);

    /** The same for every node of a layout, whether or not one of these front ends rules its lane. */
    static List<Role> rolesOf(Layout layout, Map<String, FrontEnd> frontEnds) {
        List<Role> roles = new ArrayList<>();
        layout.nodes().forEach(node -> roles.add(new Role(0, node.limits().budgetNanos())));
        for (LaneSpec lane : layout.lanes()) {
            FrontEnd own = lane.frontEnd() ? frontEnds.get(lane.name()) : null;
            for (int index = 0; own != null && index < lane.nodes().size(); index++) {
                roles.set(lane.nodes().get(index), own.roleOf(index));
            }
        }
        return roles;
    }
}
