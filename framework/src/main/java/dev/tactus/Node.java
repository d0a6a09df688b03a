package dev.tactus;

/**
 * One part of a robot: a driver, a controller, a planner. Only {@link #tick} is required.
 *
 * <p>The scheduler calls one of these methods at a time, and each call sees what the earlier ones wrote, so a node's own
 * fields need no locking. The exceptions are {@link #enterSafeState} and {@link #shutdown}, which do not wait for a call
 * that is stuck. Different nodes may run on different threads, so they share data through {@link Topic}s.
 */
@FunctionalInterface
public interface Node {

    /** Does one step of work, on the node's lane or pool thread, or on the thread that called {@code tickOnce}. */
    void tick(TickContext ctx) throws Exception;

    /** The name that {@link Scheduler#add(Node)} gives it, by default that of its class. Called once, by {@code add}. */
    default String name() {
        Class<?> type = getClass();
        return type.isSynthetic() ? "" : type.getSimpleName();
    }

    /**
     * Opens devices and allocates. Called in order before the first cycle, on the thread that starts the scheduler; on a
     * restart, or under an {@link NodeBuilder#initTimeout}, on a helper thread. A stop interrupts it.
     */
    default void init(NodeContext ctx) throws Exception {}

    /** Releases what {@link #init} took. Called once for each {@code init} that returned, on a helper thread. */
    default void shutdown() throws Exception {}

    /**
     * Makes the node harmless: cuts motors, sets brakes. It must write to the device itself, since no node ticks after an
     * emergency stop. Called on the node's own thread after a miss, and else on a safety thread.
     *
     * <p>It may be called more than once in a row, and beside another call that is stuck; when that one returns it is
     * called again, even after {@link #shutdown}. Keep it short, allocate nothing, and take no lock that {@link #tick}
     * holds. The node counts as safe only once this has returned.
     */
    default void enterSafeState() {}

    /** Undoes {@link #enterSafeState}. Called between ticks: on the node's own thread after misses, else on a helper. */
    default void exitSafeState() {}

    /** Told of what {@link #tick} threw, straight afterwards and on the same thread. */
    default void onError(Throwable error) {}
}
