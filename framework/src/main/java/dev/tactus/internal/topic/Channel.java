package dev.tactus.internal.topic;

import dev.tactus.ConfigurationException;
import dev.tactus.Topic;
import dev.tactus.internal.util.Word;
import dev.tactus.rt.internal.Sleeper;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** One topic in one scheduler. It can be waited on by name before any key has said what it carries. Any thread. */
public final class Channel {
    private static final int TAKEN = -1;
    private static final Sleeper[] NOBODY = {};

    private static final VarHandle RING = Word.handle(MethodHandles.lookup(), "ring", Ring.class);
    private static final VarHandle SPARES = Word.handle(MethodHandles.lookup(), "spares", Spare.class);

    private static final VarHandle PORTS = Word.handle(MethodHandles.lookup(), "ports", Port.class);

    /** A cell's index, or {@link #TAKEN}, and the spare that was added before it. */
    private record Spare(AtomicInteger cell, @Nullable Spare next) {}

    final Topics topics;
    private final String name;
    private volatile @Nullable Ring<?> ring;

    /** The spare cells of publishers that are not nodes. One is added whenever all are taken at once. */
    private volatile @Nullable Spare spares;

    /** Written before the lanes start. */
    private volatile Sleeper[] listeners = NOBODY;

    /** The ends of the nodes that write it. */
    private volatile @Nullable Port<?> ports;

    /** When the last message came that no node's own call had sent. */
    private volatile long outsiderAt = Long.MIN_VALUE;

    private final AtomicBoolean stampedAhead = new AtomicBoolean();
    private volatile long firstLead;
    private volatile boolean awaited;
    private volatile boolean optional;

    /** Only set between steps. */
    boolean silenced;

    Channel(String name, Topics topics) {
        this.topics = topics;
        this.name = name;
    }

    /** The ring, made on first use. Throws if {@code key} disagrees with the key that made it. */
    @SuppressWarnings("unchecked") // Equal keys have the same type.
    public <T> Ring<T> ring(Topic<T> key) {
        Ring<?> existing = ring;
        if (existing == null) {
            RING.compareAndSet(this, null, new Ring<>(key));
            topics.noteChange();
            existing = Objects.requireNonNull(ring);
        }
        if (!existing.topic().equals(key)) {
            throw new ConfigurationException("topic '" + name + "' is used both as " + existing.topic() + " and as "
                    + key + ". Share one key, or rename one of them");
        }
        return (Ring<T>) existing;
    }

    /** The key that it was first used with. */
    Optional<Topic<?>> key() {
        return Optional.<Ring<?>>ofNullable(ring).map(Ring::topic);
    }

    /** The number of the newest message; 0 before the first. */
    public long newest() {
        Ring<?> existing = ring;
        return existing == null ? 0 : existing.newest();
    }

    /** Has {@code sleeper} woken by every publish. For the starting thread. */
    public void listen(Sleeper sleeper) {
        Sleeper[] old = listeners;
        if (!Arrays.asList(old).contains(sleeper)) {
            Sleeper[] more = Arrays.copyOf(old, old.length + 1);
            more[old.length] = sleeper;
            listeners = more;
        }
    }

    void addWriter(Port<?> port) {
        do {
            port.sibling = ports;
        } while (!PORTS.compareAndSet(this, port.sibling, port));
    }

    /** Says that something reads it or waits on it. */
    public void noteAwaited() {
        awaited = true;
    }

    /** Says that a good run may well have no message of it. */
    public void noteOptional() {
        optional = true;
    }

    /** Makes what is published go nowhere, or arrive again. For a test, between steps. */
    public void setSilenced(boolean cut) {
        silenced = cut;
    }

    boolean isAwaitedInVain() {
        return awaited && !optional && newest() == 0;
    }

    /** Whether nodes write it, all of them are {@code out}, and nothing else has written it lately. */
    public boolean isWrittenOnlyBy(IntPredicate out, long now, long latelyNanos) {
        for (Port<?> port = ports; port != null; port = port.sibling) {
            if (!out.test(port.node)) {
                return false;
            }
        }
        return ports != null && Origins.age(now, outsiderAt) > latelyNanos;
    }

    /** From when a message's age counts. A stamp that is later than its arrival is counted, and told of once. */
    long originOf(long timestampNanos, long arrivalNanos) {
        if (timestampNanos <= arrivalNanos) {
            return timestampNanos;
        }
        topics.futureStamps.incrementAndGet();
        if (!stampedAhead.get() && !stampedAhead.getAndSet(true)) {
            firstLead = timestampNanos - arrivalNanos;
            topics.stampWatcher.stampedAhead(name, firstLead);
        }
        return arrivalNanos;
    }

    /** Tells a watcher that has come late of a stamp in the future, if there has been one. */
    void tell(Topics.StampWatcher watcher) {
        if (firstLead != 0) {
            watcher.stampedAhead(name, firstLead);
        }
    }

    void wakeListeners() {
        for (Sleeper listener : listeners) {
            listener.wake();
        }
    }

    /** Publishes for a thread that has no port. It allocates only when more such threads meet here than ever before. */
    public <T> void publish(Topic<T> key, T message, long timestampNanos, long arrivalNanos) {
        outsiderAt = arrivalNanos;
        publishAside(key, message, timestampNanos, arrivalNanos);
    }

    /** The same for a thread of a node that writes here itself, so that its message is no sign of another writer. */
    public <T> void publishAside(Topic<T> key, T message, long timestampNanos, long arrivalNanos) {
        Ring<T> target = ring(key);
        if (silenced) {
            return;
        }
        Spare holder = spares;
        int spare = TAKEN;
        while (holder != null && (spare = holder.cell.getAndSet(TAKEN)) == TAKEN) {
            holder = holder.next;
        }
        if (holder == null) {
            spare = target.newSpare();
            do {
                holder = new Spare(new AtomicInteger(TAKEN), spares);
            } while (!SPARES.compareAndSet(this, holder.next, holder));
        }
        long receipt;
        try {
            receipt = target.write(spare, message, timestampNanos, originOf(timestampNanos, arrivalNanos));
            spare = Ring.spareOf(receipt);
        } finally {
            holder.cell.set(spare);
        }
        wakeListeners();
        topics.outsiders.published(key, Ring.sequenceOf(receipt), timestampNanos, Objects.requireNonNull(message));
    }

    /** A copy of the newest message with its timestamp, or null if there is none. It allocates. */
    public <T> Ring.@Nullable Cell<T> latest(Topic<T> key) {
        Ring<T> source = ring(key);
        Ring.Cell<T> copy = source.newCell();
        return source.readNewest(copy) == 0 ? null : copy;
    }
}
