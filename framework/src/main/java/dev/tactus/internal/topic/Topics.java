package dev.tactus.internal.topic;

import dev.tactus.Topic;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** All the topics of one scheduler. Any thread. */
public final class Topics {
    private final Map<String, Channel> channels = new ConcurrentHashMap<>();

    private final AtomicInteger changes = new AtomicInteger();

    /** Set before the first cycle. */
    volatile Outsiders outsiders = (topic, sequence, timestampNanos, message) -> {};

    final AtomicLong futureStamps = new AtomicLong();

    /** Set before any node has run. */
    volatile StampWatcher stampWatcher = (topic, leadNanos) -> {};

    /** Told of each topic's first stamp in the future, on the publisher's thread. */
    public interface StampWatcher {
        /** It was this far ahead. */
        void stampedAhead(String topic, long leadNanos);
    }

    /** Sets who is told, and tells it of those that there have been. */
    public void watchStamps(StampWatcher watcher) {
        stampWatcher = watcher;
        channels.values().forEach(channel -> channel.tell(watcher));
    }

    /** How many messages were stamped in the future. */
    public long futureStamps() {
        return futureStamps.get();
    }

    /** The names of the topics that are read or waited on, and have had no message. */
    public List<String> neverPublished() {
        return channels.entrySet().stream()
                .filter(entry -> entry.getValue().isAwaitedInVain())
                .map(Map.Entry::getKey)
                .sorted()
                .toList();
    }

    /** Told of each message that is not published from within a node's own call, on the publisher's thread. */
    public interface Outsiders {
        /** One has been. */
        void published(Topic<?> topic, long sequence, long timestampNanos, Object message);
    }

    /** Sets who is told, and tells it of the messages that are there already. Call it before any node has run. */
    public void watchOutsiders(Outsiders watcher) {
        outsiders = watcher;
        keys().forEach(key -> tellOfHeld(ring(key), watcher));
    }

    private static <T> void tellOfHeld(Ring<T> ring, Outsiders watcher) {
        Ring.Cell<T> copy = ring.newCell();
        long newest = ring.newest();
        for (long sequence = Math.max(1, newest - ring.topic().capacity() + 1); sequence <= newest; sequence++) {
            if (ring.read(sequence, copy)) {
                watcher.published(ring.topic(), sequence, copy.timestampNanos(), copy.message());
            }
        }
    }

    /** The keys that have been used, by name. */
    public List<Topic<?>> keys() {
        return channels.values().stream()
                .<Topic<?>>flatMap(channel -> channel.key().stream())
                .sorted(Comparator.comparing(Topic::name))
                .toList();
    }

    void noteChange() {
        changes.incrementAndGet();
    }

    /** A number that grows when a topic, or a node's polling of one, comes into use. */
    public int changes() {
        return changes.get();
    }

    /** A topic's ring, as {@link Channel#ring}. */
    public <T> Ring<T> ring(Topic<T> key) {
        return channel(key.name()).ring(key);
    }

    /** The topic of this name. Only its first use allocates or locks. */
    public Channel channel(String name) {
        Channel channel = channels.get(name);
        if (channel != null) {
            return channel;
        }
        Channel made = new Channel(name, this);
        return Objects.requireNonNullElse(channels.putIfAbsent(name, made), made);
    }
}
