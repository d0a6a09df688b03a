package dev.tactus.internal.record;

/** One thing that passed between a node and its context. A constant's position is its code in the file. */
public enum Op {
    LATEST,
    POLL,
    PUBLISH,
    SEQUENCE,
    TIMESTAMP,
    DROPPED,
    REMAINING_BUDGET,
    IN_SAFE_STATE,
    EMERGENCY_STOP,
    CLOCK;

    /** In place of a message's length: it has been written out lately, for some node. */
    static final int SEEN_LATELY = -1;

    /** In place of a message's length: it is the one that this node last read from the topic. */
    static final int AS_BEFORE = -2;

    /** In place of a message's length: its type has no codec. */
    static final int NO_CODEC = -3;

    /** In place of a topic. */
    public static final int NO_TOPIC = -1;

    /** Whether a timestamp and a message follow its number. A read that found nothing has the number 0. */
    boolean hasMessage(long number) {
        return this == PUBLISH || ((this == LATEST || this == POLL) && number != 0);
    }
}
