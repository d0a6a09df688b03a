package dev.tactus;

import dev.tactus.internal.config.Checks;
import dev.tactus.internal.topic.Origins;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads several topics as one stream in timestamp order, as an estimator needs its measurements. It belongs to one node,
 * is used inside that node's ticks, and does not allocate. For that node's thread alone.
 *
 * <p>A measurement is held back until it is a set time old, so that an older one from a slower sensor can still come
 * before it. One that comes later than that, after a newer one has been given out, is counted and left out. Each topic's
 * own messages should be in timestamp order. One that was stamped in the future takes its place by its arrival. The
 * node must not poll these topics itself.
 */
public final class MergedReader {
    private final long holdBackNanos;
    private final Topic<?>[] topics;

    // Each topic's oldest message that has not been given out, and its timestamp.
    private final @Nullable Object[] heads;
    private final long[] timestamps;

    private int current = -1;
    private long lastTimestampNanos = Long.MIN_VALUE;
    private long lateArrivals;

    private MergedReader(long holdBackNanos, Topic<?>[] topics) {
        this.holdBackNanos = holdBackNanos;
        this.topics = topics;
        heads = new Object[topics.length];
        timestamps = new long[topics.length];
    }

    /** Merges these topics; of equal timestamps, the one whose topic is named first comes first. */
    public static MergedReader of(Duration holdBack, Topic<?>... topics) {
        Checks.atLeast("the number of topics to merge", topics.length, 1);
        if (Arrays.stream(topics).map(Topic::name).distinct().count() < topics.length) {
            throw new ConfigurationException("the topics to merge are " + List.of(topics) + ". Name each once");
        }
        return new MergedReader(Checks.notNegative("the hold-back", holdBack), topics.clone());
    }

    /** Moves to the next measurement, and says whether there is one for this tick. */
    public boolean next(TickContext ctx) {
        if (current >= 0) {
            heads[current] = null;
        }
        current = -1;
        for (int i = 0; i < topics.length; i++) {
            if ((heads[i] != null || refill(ctx, i))
                    && timestamps[i] <= ctx.nowNanos() - holdBackNanos
                    && (current < 0 || timestamps[i] < timestamps[current])) {
                current = i;
            }
        }
        if (current >= 0) {
            lastTimestampNanos = timestamps[current];
        }
        return current >= 0;
    }

    private boolean refill(TickContext ctx, int i) {
        for (Object message = ctx.poll(topics[i]); message != null; message = ctx.poll(topics[i])) {
            timestamps[i] = ctx instanceof Origins own ? own.originNanos(topics[i]) : ctx.timestampNanos(topics[i]);
            if (timestamps[i] >= lastTimestampNanos) {
                heads[i] = message;
                return true;
            }
            lateArrivals++;
        }
        return false;
    }

    /** The current measurement if it came from this topic, and else null. Valid until the next {@link #next}. */
    public <T> @Nullable T from(Topic<T> topic) {
        return current >= 0 && topics[current].equals(topic) ? topic.type().cast(heads[current]) : null;
    }

    /** The timestamp of the measurement last given out. */
    public long timestampNanos() {
        return lastTimestampNanos;
    }

    /** How many measurements came too late and were left out. */
    public long lateArrivals() {
        return lateArrivals;
    }
}
