package dev.tactus.internal.node;

import dev.tactus.TickContext;
import dev.tactus.Topic;
import dev.tactus.internal.event.Callback;
import dev.tactus.internal.topic.Origins;
import org.jspecify.annotations.Nullable;

/** Stands between a node and its context, to record all that passes or to play that back. */
public interface Tap extends TickContext, Origins {

    /**
     * One of the node's methods is about to be called.
     *
     * @param owned whether the caller's thread holds the node, so that the method may read topics
     */
    void before(Callback callback, boolean owned);

    /** It has returned, or thrown {@code failure}. */
    void after(Callback callback, boolean owned, @Nullable Throwable failure);

    @Override
    default long ageNanos(Topic<?> topic) {
        return Origins.age(nowNanos(), originNanos(topic));
    }
}
