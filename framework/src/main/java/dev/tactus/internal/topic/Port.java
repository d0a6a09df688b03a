package dev.tactus.internal.topic;

import dev.tactus.NodeContext;
import dev.tactus.NodeMetrics;
import dev.tactus.Topic;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One node's end of one topic. The thread that runs the node writes everything here. Only a first read or publish that
 * was not prepared for allocates.
 *
 * @param <T> the type of the messages
 */
public final class Port<T> {
    private static final int NO_SPARE = -1;

    private final Channel channel;
    private final Ring<T> ring;
    private final Traffic traffic;
    // Each holds a message, which may be large, so a node that declared only the other use has none until it needs it.
    private Ring.@Nullable Cell<T> mailbox;
    private Ring.@Nullable Cell<T> queued;
    private int spare = NO_SPARE;

    /** The very key that the node last used for it, and the node's next port. See {@link Ports#of}. */
    Topic<?> key;

    volatile @Nullable Port<?> next;

    /** The index of its node, and the port of the topic's next writer. */
    final int node;

    @Nullable
    Port<?> sibling;

    /** The number of the last message polled or lost. */
    private long cursor;

    /** The number of the last message that {@link #latest} gave. */
    private long seen;

    /** Whether the node has published here, or declared that it will. */
    private boolean writes;

    private long lastSequence;
    private long lastTimestampNanos;
    private long lastOriginNanos;
    private long lastReadInTick = -1;

    // Any thread reads these.
    private volatile boolean polled;
    private volatile int highWaterMark;
    private volatile long dropped;

    Port(Channel channel, Topic<T> key, int node, Traffic traffic) {
        this.node = node;
        this.channel = channel;
        this.key = key;
        this.traffic = traffic;
        ring = channel.ring(key);
    }

    void prepareToRead() {
        mailbox();
        queued();
    }

    void declareWriter() {
        prepareToPublish();
        if (!writes) {
            writes = true;
            channel.addWriter(this);
        }
    }

    void prepareToPublish() {
        if (spare == NO_SPARE) {
            spare = ring.newSpare();
        }
    }

    private Ring.Cell<T> mailbox() {
        if (mailbox == null) {
            mailbox = ring.newCell();
        }
        return mailbox;
    }

    private Ring.Cell<T> queued() {
        if (queued == null) {
            queued = ring.newCell();
        }
        return queued;
    }

    /** The topic's key. */
    public Topic<T> topic() {
        return ring.topic();
    }

    /** See {@link NodeContext#publish}. Returns the message's number. */
    public long publish(T message, long timestampNanos, long arrivalNanos) {
        if (!writes) {
            declareWriter();
        }
        if (channel.silenced) {
            return 0;
        }
        long receipt = ring.write(spare, message, timestampNanos, channel.originOf(timestampNanos, arrivalNanos));
        spare = Ring.spareOf(receipt);
        traffic.sent++;
        channel.wakeListeners();
        return Ring.sequenceOf(receipt);
    }

    /** See {@link NodeContext#latest}. */
    public @Nullable T latest(long tick) {
        Ring.Cell<T> copy = mailbox();
        long sequence = ring.readNewest(copy);
        if (sequence == 0) {
            return null;
        }
        if (sequence != seen) {
            seen = sequence;
            traffic.received++;
        }
        describe(sequence, copy);
        lastReadInTick = tick;
        return copy.message();
    }

    /** See {@link NodeContext#poll}. */
    public @Nullable T poll(long tick) {
        if (!polled) {
            polled = true;
            channel.topics.noteChange();
        }
        while (ring.has(cursor + 1)) {
            // Only a backlog longer than any before can hold a loss, so the count, which writers contend for, is left
            // alone.
            if (ring.has(cursor + 1 + highWaterMark)) {
                measureBacklog();
            }
            Ring.Cell<T> copy = queued();
            if (ring.read(cursor + 1, copy)) {
                traffic.received++;
                describe(++cursor, copy);
                lastReadInTick = tick;
                return copy.message();
            }
            lose(1);
        }
        return null;
    }

    private void measureBacklog() {
        long waiting = ring.newest() - cursor;
        int capacity = ring.topic().capacity();
        if (waiting > capacity) {
            lose(waiting - capacity);
        }
        highWaterMark = (int) Math.min(waiting, capacity);
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // It has one writer.
    private void lose(long messages) {
        cursor += messages;
        dropped += messages;
    }

    private void describe(long sequence, Ring.Cell<T> copy) {
        lastSequence = sequence;
        lastTimestampNanos = sequence == 0 ? Long.MIN_VALUE : copy.timestampNanos;
        lastOriginNanos = sequence == 0 ? Long.MIN_VALUE : copy.originNanos;
    }

    /** Passes over the unpolled messages that are older than {@code maxAge} at {@code now}. */
    public void dropExpired(long now, long maxAge) {
        long newest = ring.newest();
        long last = Math.max(cursor, newest - ring.topic().capacity());
        while (last < newest && Origins.age(now, ring.originOf(last + 1)) > maxAge) {
            last++;
        }
        lose(last - cursor);
    }

    /** See {@link Origins#originNanos}. */
    public long originNanos(long tick) {
        glimpseUnlessRead(tick);
        return lastOriginNanos;
    }

    /** See {@link NodeContext#sequence}. */
    public long sequence(long tick) {
        glimpseUnlessRead(tick);
        return lastSequence;
    }

    /** See {@link NodeContext#timestampNanos}. */
    public long timestampNanos(long tick) {
        glimpseUnlessRead(tick);
        return lastTimestampNanos;
    }

    private void glimpseUnlessRead(long tick) {
        if (lastReadInTick != tick) {
            describe(ring.readNewest(mailbox(), false), mailbox());
        }
    }

    /** The number up to which the node has read: by polling if it ever polls, and else by taking the newest. */
    long readUpTo() {
        return polled ? cursor : seen;
    }

    /** Messages lost so far. Any thread. */
    public long dropped() {
        return dropped;
    }

    /** How the reader is keeping up; empty if it has never polled. Any thread. */
    Optional<NodeMetrics.Input> input() {
        return polled
                ? Optional.of(new Input(topic().name(), topic().capacity(), highWaterMark, dropped()))
                : Optional.empty();
    }

    private record Input(String topic, int capacity, int highWaterMark, long dropped) implements NodeMetrics.Input {}
}
