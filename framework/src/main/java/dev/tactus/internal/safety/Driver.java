package dev.tactus.internal.safety;

/** What walks the lanes, as far as safety needs to know it. A node is its index in running order. Any thread. */
public interface Driver {
    /** In place of a node. */
    int NOBODY = -1;

    /** Begins no more walks, and lets the open ones end. Does not wait. */
    void finishCycle();

    /** Whether a walk is still open, other than that of a blocking node. */
    boolean isWalking();

    /** Whether an open walk has yet to reach this node. */
    boolean hasTurnLeft(int node);

    /** The node last begun on the thread that this one needs, if that thread is never relieved; or {@link #NOBODY}. */
    int holderOf(int node);

    /** How long a step by the real clock has kept logical time standing. */
    default long lagNanos() {
        return 0;
    }

    /** Ends the driver's remaining threads, once the nodes have been shut down. */
    default void close() {}
}
