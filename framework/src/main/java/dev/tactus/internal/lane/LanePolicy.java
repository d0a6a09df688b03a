package dev.tactus.internal.lane;

import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.time.Timeline;

/**
 * A lane's rule for which nodes are due and which of those are admitted. For the thread that walks the lane, so it must
 * not allocate. An index is a node's place on the lane.
 */
public interface LanePolicy {
    /** What {@link #admit} returns for a node that is not to run. */
    long NO = Long.MIN_VALUE;

    /** A walk begins. Returns the time at which its first node can start, which is later if the policy took some. */
    long opened(Cycle cycle, long now);

    /** Asked once for each node in each walk, in order: the release that the node is to run for, or {@link #NO}. */
    long admit(NodeSlot node, int index, Cycle cycle, long now);

    /** The node last admitted has let go of the lane. */
    default void ran(int index, long end) {}

    /** A walk has ended. */
    void closed(Cycle cycle, long now);

    /** Between walks: when the next is needed, or {@link Timeline#NEVER} if only a wake-up can bring work. */
    long nextDue();
}
