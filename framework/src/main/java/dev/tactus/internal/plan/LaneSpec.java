package dev.tactus.internal.plan;

import java.util.List;
import java.util.OptionalInt;

/**
 * An ordered list of nodes that one thread at a time walks.
 *
 * @param frontEnd whether a task table or rate groups rule it
 * @param cooperative whether its nodes assume one thread, so that it never goes on without one of them
 * @param nodes indices into the running order, ascending
 */
public record LaneSpec(
        String name,
        Kind kind,
        OptionalInt priority,
        OptionalInt core,
        boolean frontEnd,
        boolean cooperative,
        List<Integer> nodes) {

    /** Whose thread walks a lane. */
    public enum Kind {
        /** The main lane's, which the scheduler's real-time settings apply to. */
        MAIN,
        /** Its own, with its own priority and core. */
        LANE,
        /** Its own, always ordinary. The lane holds one I/O or event node. */
        WORKER,
        /** Any of the compute pool's. The lane holds one compute node. */
        POOLED
    }

    /** Whether it is a lane as users know them, rather than the engine's wrapping for one node. */
    public boolean isControlLane() {
        return kind == Kind.MAIN || kind == Kind.LANE;
    }
}
