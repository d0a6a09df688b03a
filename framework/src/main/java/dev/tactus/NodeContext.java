package dev.tactus;

import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * A node's view of the robot. A node may keep it: it is the same object in {@code init} and in every tick. Use it from
 * within the node's own callbacks; only publishing, {@link #warn}, {@link #note}, {@link #recordValue}, {@link
 * #emergencyStop} and the two methods of the clock are for any thread.
 *
 * <p>No method blocks, and none allocates once the node has used the topic. A topic's first use allocates, unless it
 * was declared with {@link NodeBuilder#reads} or {@link NodeBuilder#writes}.
 */
public interface NodeContext {

    /** The name under which the node was added. */
    String nodeName();

    /** The node's own random numbers, which depend only on the scheduler's seed and the node's name. */
    RandomGenerator random();

    /** Logs a warning from a background thread. Repeats of one text become one line with a count. */
    void warn(String message);

    /** As {@link #warn(String)} with a number, so that the caller need not build a string. */
    void warn(String message, double value);

    /** Puts a line in the blackbox, if there is one, where it survives a crash in the next instant. */
    void note(String text);

    /** Puts a number in the blackbox, if there is one, for its report to plot. A name's first use allocates. */
    void recordValue(String name, double value);

    /** Starts an emergency stop and returns. No further tick begins. */
    void emergencyStop(String reason);

    /** The time on the scheduler's clock right now, for a driver to stamp a measurement with. */
    default long clockNanos() {
        throw new UnsupportedOperationException("clockNanos");
    }

    /** A reading of {@link System#nanoTime} as a time on the scheduler's clock. */
    default long fromNanoTime(long nanoTime) {
        return clockNanos() - (System.nanoTime() - nanoTime);
    }

    /** Sends a message stamped with this tick's time. If a reader's queue is full, its oldest message gives way. */
    <T> void publish(Topic<T> topic, T message);

    /**
     * Sends a message stamped with the time, on the scheduler's clock, at which it was measured. A stamp in the future is
     * counted and warned of, and the message's age then counts from now.
     */
    <T> void publish(Topic<T> topic, T message, long timestampNanos);

    /**
     * The newest message, however often it has been read, or null if there has never been one. A preallocated message
     * is the node's own copy, which the next {@code latest} of that topic overwrites.
     */
    <T> @Nullable T latest(Topic<T> topic);

    /**
     * The oldest message that this node has not polled yet, or null if there is none. A preallocated message is the
     * node's own copy, which the next {@code poll} of that topic overwrites.
     */
    <T> @Nullable T poll(Topic<T> topic);

    /**
     * The number, from 1, of the message last read from the topic in this tick, or else of its newest message; 0 if
     * there has never been one.
     */
    long sequence(Topic<?> topic);

    /** The timestamp of the message that {@link #sequence} means; {@link Long#MIN_VALUE} if there is none. */
    long timestampNanos(Topic<?> topic);

    /**
     * How much older than this tick that message is, by its stamp or its arrival, whichever is earlier. Never
     * negative; {@link Long#MAX_VALUE} if there is none.
     */
    long ageNanos(Topic<?> topic);

    /** How many messages had given way before this node could {@link #poll} them. */
    long dropped(Topic<?> topic);
}
