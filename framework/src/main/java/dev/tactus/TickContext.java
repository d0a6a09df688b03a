package dev.tactus;

/** What a node knows during a tick. The time stands still for the whole tick. For the ticking thread only. */
public interface TickContext extends NodeContext {

    /** The number of this tick among the node's own, from 1. */
    long tick();

    /** When this tick was released, counted from the scheduler's start. */
    long nowNanos();

    /** The time since the release of the node's previous tick; one period in the first. */
    double dtSeconds();

    /** What is left of the budget right now, not below 0; {@link Long#MAX_VALUE} for a node that has none. */
    long remainingBudgetNanos();

    /** True from the decision to call {@link Node#enterSafeState} until {@link Node#exitSafeState}. */
    boolean inSafeState();
}
