package dev.tactus.internal.event;

import dev.tactus.blackbox.Event;
import dev.tactus.blackbox.EventKind;
import dev.tactus.blackbox.Tick;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where the engine reports every tick and event. Lanes call it, so it must not allocate, lock or block. Any thread may
 * call it, but the ticks of one node come one after another. A node is its index in running order.
 */
public interface Sink {
    /** In place of a node, for an event that concerns none. */
    int NO_NODE = Event.NO_NODE;

    // A tick's outcome is a sum of these.
    int FAILED = Tick.FAILED;
    int OVER_BUDGET = Tick.OVER_BUDGET;
    int MISSED = Tick.MISSED;
    int WARMUP = Tick.WARMUP;

    /** A tick begins. */
    default void begin(int node, long number, long start) {}

    /** A node has recorded a number. */
    default void value(int node, String name, long time, double value) {}

    /** A tick has ended. */
    default void tick(int node, long number, long release, long start, long end, int outcome) {}

    /** Something happened. {@link EventKind} says what the arguments hold; the detail is the text, or what is made into it. */
    void event(EventKind kind, int node, long time, long value, long limit, int otherNode, @Nullable Object detail);

    /** An event with no other node. */
    default void event(EventKind kind, int node, long time, long value, long limit, @Nullable Object detail) {
        event(kind, node, time, value, limit, NO_NODE, detail);
    }

    /** An event with no numbers. */
    default void event(EventKind kind, int node, long time, @Nullable Object detail) {
        event(kind, node, time, 0, 0, NO_NODE, detail);
    }

    /** What to tell of ticks and values: by default itself, and nothing if it only hears of events. Asked once. */
    default Optional<Sink> ofTicks() {
        return Optional.of(this);
    }
}
