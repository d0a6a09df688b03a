package dev.tactus.internal.safety;

import dev.tactus.internal.config.Pace;
import dev.tactus.internal.event.Callback;
import org.jspecify.annotations.Nullable;

/** What the safety rules need of a node, beyond its {@link NodeState}. Any thread, unless said otherwise. */
public interface Supervised {

    /** Its current tick, or its last one. Times are on the scheduler's timeline. */
    interface Ticking {
        /** From 1; 0 before the first. */
        long number();

        /** The time that the node was told. */
        long logical();

        /** When it began. */
        long start();

        /** When the last tick to end did so. */
        long end();

        /** The time by which it must have ended. */
        long deadline();

        /** Whether a miss would be warm-up. */
        boolean isWarmup();
    }

    /** Its timing as it stands. */
    Pace pace();

    /** Calls one of its methods other than {@code tick} on this thread, and returns what that threw. */
    @Nullable
    Throwable call(Callback callback);

    /** The thread that is in its tick or its {@code init}, if one is. */
    @Nullable
    Thread thread();

    /** Makes its lane look again at what is due. */
    void ring();

    /** Makes its lane's standby thread, if it has one, look at once. */
    void callStandby();

    /** Whether it is an event node with a message to tick for. */
    boolean hasUnread();

    /** For the holder: has an event node tick once more for the messages that it has not read. */
    void remind();

    /** Counts a hold in its figures. */
    void countHold();
}
