package dev.tactus.internal.topic;

import dev.tactus.NodeContext;
import dev.tactus.Topic;

/** A context that knows from when a message's age counts. */
public interface Origins {

    /** The earlier of the stamp and the arrival of the message that {@link NodeContext#sequence} means. */
    long originNanos(Topic<?> topic);

    /** An age that is never negative, and {@link Long#MAX_VALUE} for no message or one from before all time. */
    static long age(long now, long origin) {
        return origin <= now - Long.MAX_VALUE ? Long.MAX_VALUE : Math.max(0, now - origin);
    }
}
