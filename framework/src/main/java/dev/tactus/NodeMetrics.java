package dev.tactus;

import java.util.List;

/** One node's figures since the start, as they stood between two of its ticks. Immutable. */
public interface NodeMetrics {

    /** The node's name. */
    String name();

    /** Its {@code order}. */
    int order();

    /** Its class. */
    ExecutionClass executionClass();

    /** How it is doing. */
    Health health();

    /** Whether it is in its safe state: its last {@code enterSafeState} has returned in time, and no other is due. */
    boolean inSafeState();

    /** Whether it is held, for want of a topic that it {@link NodeBuilder#requires} or by its latch. */
    default boolean isHeld() {
        return false;
    }

    /** How often it has been held, the wait for its first messages included. */
    default long holds() {
        return 0;
    }

    /** Ticks that have ended. */
    long totalTicks();

    /** Ticks that ended without throwing. */
    long successfulTicks();

    /** The mean time of a tick; like the other times, 0 before the first. */
    double avgTickDurationMs();

    /** The longest tick. */
    double maxTickDurationMs();

    /** The shortest tick. */
    double minTickDurationMs();

    /** The latest tick. */
    double lastTickDurationMs();

    /** Messages that its own callbacks published. */
    long messagesSent();

    /** Messages that it read. Reading the same one again does not count. */
    long messagesReceived();

    /** Messages that gave way before it could poll them, on all topics. */
    long droppedMessages();

    /** Ticks that threw. */
    long errorsCount();

    /** Its calls of {@code warn}. */
    long warningsCount();

    /** Releases skipped because it is sheddable and did not fit. */
    long shedTicks();

    /** Releases dropped by {@link Miss#SKIP}. */
    long skippedTicks();

    /** Releases that passed while it or its lane was still busy, or the process stood still. */
    long lostPeriods();

    /** Ticks that ran so long that their lane went on without them. Such a node wants a lane of its own. */
    long handOvers();

    /** The time that the scheduler has run, on its own clock. */
    double uptimeSeconds();

    /** The topics that it polls, by name. */
    List<Input> inputs();

    /** How one reader keeps up with one topic. */
    interface Input {
        /** The topic's name. */
        String topic();

        /** The topic's capacity. */
        int capacity();

        /** The most messages that were waiting at any poll. */
        int highWaterMark();

        /** Messages that gave way before they were polled. */
        long dropped();
    }
}
