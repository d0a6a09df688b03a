package dev.tactus.blackbox.internal.store;

import dev.tactus.blackbox.internal.format.Cell;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;

/**
 * A ring of cells in shared memory, for any number of writers. A writer never waits: when the ring is full it overwrites
 * the oldest. In place of a checksum each cell is stamped, last, with its number, so a reader knows a whole one.
 */
final class CellRing {
    /** The count of claimed cells has a cache line to itself. */
    static final int HEAD_BYTES = 64;

    static final VarHandle LONG = MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    final ByteBuffer memory;

    /** The same memory. Writes through this view are checked less, and a fence before one orders it as a handle would. */
    private final LongBuffer words;

    /** A power of two. */
    final int capacity;

    /** The cells before this have reached the file. Only this process sees it; the drain writes it. */
    volatile long drained;

    CellRing(ByteBuffer memory, int capacity) {
        this.memory = memory;
        words = memory.asLongBuffer();
        this.capacity = capacity;
    }

    /** Takes the next cells, and returns the number of the first. */
    long claim(int cells) {
        return (long) LONG.getAndAdd(memory, 0, (long) cells);
    }

    long claimed() {
        return (long) LONG.getAcquire(memory, 0);
    }

    private int offsetOf(long number) {
        return HEAD_BYTES + ((int) number & (capacity - 1)) * Cell.BYTES;
    }

    /** Never 0, which is what a cell holds while it is being written. */
    private static int stampOf(long number) {
        return (int) number | Integer.MIN_VALUE;
    }

    void write(long number, int tag, long a, long b, long c) {
        int at = offsetOf(number) / Long.BYTES;
        LongBuffer cells = words;
        cells.put(at, 0);
        VarHandle.storeStoreFence();
        cells.put(at + Cell.A / Long.BYTES, a);
        cells.put(at + Cell.B / Long.BYTES, b);
        cells.put(at + Cell.C / Long.BYTES, c);
        VarHandle.releaseFence();
        cells.put(at, (long) tag << 32 | Integer.toUnsignedLong(stampOf(number)));
    }

    /** Copies a cell to the start of {@code copy}. False if it is not finished yet, or has been overwritten. */
    boolean read(long number, ByteBuffer copy) {
        int at = offsetOf(number);
        if ((int) (long) LONG.getAcquire(memory, at) != stampOf(number)) {
            return false;
        }
        memory.get(at, copy.array(), 0, Cell.BYTES);
        VarHandle.acquireFence();
        return (int) (long) LONG.getOpaque(memory, at) == stampOf(number);
    }
}
