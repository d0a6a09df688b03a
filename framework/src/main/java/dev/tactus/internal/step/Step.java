package dev.tactus.internal.step;

import dev.tactus.internal.lane.Lane;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.safety.Driver;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** The step that is being taken. It is reused, and belongs to the stepping thread. */
final class Step {
    /** The cycle's release on the grid. */
    long position;

    /** The next cycle's. */
    long horizon;

    /** The clock's reading when the step was asked for. */
    long calledAt;

    /** Counts passes over the nodes. A step has one, and more while event nodes have unread data. */
    long pass;

    /** Counts the ticks begun. */
    long ticks;

    /** The nodes that may tick, by index; null for all. */
    @Nullable
    BitSet wanted;

    /** The node whose turn came last. Other threads read it as a hint. */
    int current = Driver.NOBODY;

    @Nullable
    NodeSlot beginNext(Lane lane, NodeSlot next, long now) {
        current = next.id;
        NodeSlot begun = lane.beginNext(now, wanted == null || wanted.get(next.id));
        ticks += begun == null ? 0 : 1;
        return begun;
    }
}
