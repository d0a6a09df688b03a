package dev.tactus.internal.topic;

import dev.tactus.ConfigurationException;
import dev.tactus.MutableMessage;
import dev.tactus.Topic;
import dev.tactus.internal.util.Word;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The last few messages of one topic, for any number of writers and readers. Nobody ever waits for anybody: a thread
 * that is preempted at any point holds up no other.
 *
 * <p>Messages lie in cells, and the ring holds entries that pair a sequence number with a cell. Each writer owns one
 * spare cell. It fills that at leisure, swaps it into the ring with one compare-and-set, and takes the cell that it
 * pushed out as its next spare. So a cell in the ring never changes, and a reader that finds the same entry before and
 * after copying has a whole message.
 *
 * <p>A message is published once its entry is in place, so a reader that waits for it need watch nothing else. After the
 * entries comes a count of the messages, which may be one behind. Any writer moves it on, on behalf of any other.
 *
 * @param <T> the type of the messages
 */
public final class Ring<T> {
    /** An entry is the low 40 bits of a sequence number above a cell's index. Only equality is asked of those bits. */
    private static final int CELL_BITS = 24;

    private static final long CELL_MASK = (1L << CELL_BITS) - 1;

    private static final VarHandle ENTRY = MethodHandles.arrayElementVarHandle(long[].class);
    private static final VarHandle CELLS = Word.handle(MethodHandles.lookup(), "cells", Cell[].class);

    /** A message with its timestamp: one of the ring's cells, or a reader's copy of one. */
    public static final class Cell<T> {
        @Nullable
        T message;

        long timestampNanos;

        /** The time from which its age counts: the earlier of its stamp and its arrival. */
        long originNanos;

        Cell(@Nullable T message) {
            this.message = message;
        }

        /** The message last read into this cell. */
        public T message() {
            return Objects.requireNonNull(message);
        }

        /** Its timestamp. */
        public long timestampNanos() {
            return timestampNanos;
        }
    }

    private final Topic<T> topic;
    private final @Nullable Supplier<T> factory;
    private final Class<T> type;
    /** A power of two. */
    private final int size;

    /** The entries, and then the count. Were that a field, each publish would take the fields from the readers' caches. */
    private final long[] entries;

    /** Every cell. Replaced by a longer copy when a writer joins. */
    private volatile Cell<T>[] cells;

    /** An empty ring. This makes all of its cells. */
    @SuppressWarnings("unchecked") // The array never leaves this class.
    public Ring(Topic<T> topic) {
        this.topic = topic;
        factory = topic.factory().orElse(null);
        size = Math.max(2, Integer.highestOneBit(topic.capacity() * 2 - 1));
        type = topic.type();
        entries = new long[size + 1];
        Cell<T>[] first = (Cell<T>[]) new Cell<?>[size];
        for (long sequence = 1L - size; sequence <= 0; sequence++) {
            int slot = slotOf(sequence);
            first[slot] = newCell();
            entries[slot] = sequence << CELL_BITS | slot;
        }
        if (factory != null && first[0].message == first[1].message) {
            throw new ConfigurationException("topic '" + topic.name()
                    + "': its factory returns the same object each time. Make it return a new message");
        }
        cells = first;
    }

    /** The key that this ring was made for. */
    public Topic<T> topic() {
        return topic;
    }

    /** The sequence number of the newest message; 0 before the first. */
    public long newest() {
        long counted = entryAt(size);
        return has(counted + 1) ? counted + 1 : counted;
    }

    /** Whether this message has been published. The one a ring's length before it must have been. */
    public boolean has(long sequence) {
        return !holds(entryAt(slotOf(sequence)), sequence - size);
    }

    /** A cell for a reader to copy messages into. */
    public Cell<T> newCell() {
        return new Cell<>(factory == null ? null : Objects.requireNonNull(factory.get(), "the factory returned null"));
    }

    /** Adds a cell for a new writer, and returns its index. */
    public int newSpare() {
        Cell<T> spare = newCell();
        while (true) {
            Cell<T>[] old = cells;
            Cell<T>[] longer = Arrays.copyOf(old, old.length + 1);
            longer[old.length] = spare;
            if (CELLS.compareAndSet(this, old, longer)) {
                return old.length;
            }
        }
    }

    /** The cell that a writer owns after {@link #write} has returned this. */
    public static int spareOf(long receipt) {
        return (int) (receipt & CELL_MASK);
    }

    /** The number, in 40 bits, of the message for which {@link #write} returned this. */
    public static long sequenceOf(long receipt) {
        return receipt >>> CELL_BITS;
    }

    /** Publishes a message through the caller's spare cell. See {@link #spareOf} for what it returns. */
    public long write(int spare, T message, long timestampNanos, long originNanos) {
        if (!type.isInstance(message)) {
            throw new IllegalArgumentException("topic " + topic + " cannot carry " + message);
        }
        Cell<T> cell = cells[spare];
        fill(cell, message);
        cell.timestampNanos = timestampNanos;
        cell.originNanos = originNanos;
        while (true) {
            long sequence = entryAt(size) + 1;
            int slot = slotOf(sequence);
            long old = entryAt(slot);
            boolean won = holds(old, sequence - size)
                    && ENTRY.compareAndSet(entries, slot, old, sequence << CELL_BITS | spare);
            // Whoever took this number, it is taken now.
            ENTRY.compareAndSet(entries, size, sequence - 1, sequence);
            if (won) {
                return sequence << CELL_BITS | (old & CELL_MASK);
            }
        }
    }

    /** Copies a published message into {@code copy}. False if a newer one has pushed it out; the copy is then junk. */
    public boolean read(long sequence, Cell<T> copy) {
        return read(sequence, copy, true);
    }

    private boolean read(long sequence, Cell<T> copy, boolean withMessage) {
        int slot = slotOf(sequence);
        long entry = entryAt(slot);
        if (!holds(entry, sequence)) {
            return false;
        }
        Cell<T> cell = cells[(int) (entry & CELL_MASK)];
        try {
            if (withMessage) {
                fill(copy, cell.message());
            }
        } catch (RuntimeException e) {
            // A half-written message may well make a copy fail. Only a whole one makes that the user's fault.
            if (unchanged(slot, entry)) {
                throw e;
            }
        }
        copy.timestampNanos = cell.timestampNanos;
        copy.originNanos = cell.originNanos;
        return unchanged(slot, entry);
    }

    /** Copies the newest message into {@code copy} and returns its number, or 0 if there is none. */
    public long readNewest(Cell<T> copy) {
        return readNewest(copy, true);
    }

    /** The same, or else only its timestamp, which leaves the copy's message as it was. */
    long readNewest(Cell<T> copy, boolean withMessage) {
        long sequence;
        do {
            sequence = newest();
        } while (sequence > 0 && !read(sequence, copy, withMessage));
        return sequence;
    }

    /** From when a published message's age counts; {@link Long#MIN_VALUE} if a newer one has pushed it out. */
    long originOf(long sequence) {
        int slot = slotOf(sequence);
        long entry = entryAt(slot);
        long origin = cells[(int) (entry & CELL_MASK)].originNanos;
        return holds(entry, sequence) && unchanged(slot, entry) ? origin : Long.MIN_VALUE;
    }

    /** The longest time between two neighbours among these messages, as far as the ring still holds them. */
    public long longestGap(long first, long last) {
        long longest = 0;
        for (long sequence = Math.max(Math.max(1, first), last - size + 1); sequence < last; sequence++) {
            long earlier = originOf(sequence);
            long later = originOf(sequence + 1);
            if (earlier != Long.MIN_VALUE && later >= 0) {
                longest = Math.max(longest, Origins.age(later, earlier));
            }
        }
        return longest;
    }

    /** How old the newest message is at {@code now}, as {@link Origins#age}. */
    public long ageAt(long now) {
        long sequence;
        long origin;
        do {
            sequence = newest();
            origin = sequence == 0 ? Long.MIN_VALUE : originOf(sequence);
        } while (origin == Long.MIN_VALUE && sequence != newest());
        return Origins.age(now, origin);
    }

    private boolean unchanged(int slot, long entry) {
        VarHandle.acquireFence();
        return entryAt(slot) == entry;
    }

    @SuppressWarnings("unchecked") // Topic.preallocated admits only a T that is a MutableMessage<T>.
    private void fill(Cell<T> cell, T message) {
        if (factory == null) {
            cell.message = message;
        } else {
            ((MutableMessage<T>) cell.message()).copyFrom(message);
        }
    }

    private long entryAt(int slot) {
        return (long) ENTRY.getVolatile(entries, slot);
    }

    private int slotOf(long sequence) {
        return (int) sequence & (size - 1);
    }

    private static boolean holds(long entry, long sequence) {
        return (entry & ~CELL_MASK) == sequence << CELL_BITS;
    }
}
