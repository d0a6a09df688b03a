package dev.tactus.internal.record;

import dev.tactus.blackbox.internal.format.Bytes;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;

/** Records of any length, from any thread to one reader, in a fixed array. A writer never waits or allocates. */
final class ByteRing {
    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.nativeOrder());

    /** A record begins at a multiple of this, with the count of losses so far. */
    private static final int GRAIN = 32;

    private static final int HEAD = Integer.BYTES;

    private final byte[] bytes;

    /**
     * For each place at which a record can begin, its length, written last; a negative one skips to the array's end. They
     * are apart from the bytes because JDK 22 and later allow no ordered access to those.
     */
    private final AtomicIntegerArray lengths;

    private final AtomicLong claimed = new AtomicLong();
    private final AtomicInteger lost = new AtomicInteger();

    /** Written by the reader. */
    private volatile long consumed;

    /** Takes one record, which is only good during the call. */
    interface Reader {
        void accept(ByteBuffer record, int lostBefore) throws IOException;
    }

    /** The capacity is a power of two. */
    ByteRing(int capacity) {
        bytes = new byte[capacity];
        lengths = new AtomicIntegerArray(capacity / GRAIN);
    }

    private static int aligned(int length) {
        return (HEAD + length + GRAIN - 1) & -GRAIN;
    }

    /** False if there is no room. */
    boolean offer(byte[] record, int length) {
        long from;
        int padding;
        do {
            from = claimed.get();
            int toEnd = bytes.length - ((int) from & (bytes.length - 1));
            padding = aligned(length) > toEnd ? toEnd : 0;
            if (length > bytes.length / 4 || from + padding + aligned(length) - consumed > bytes.length) {
                return false;
            }
        } while (!claimed.compareAndSet(from, from + padding + aligned(length)));
        int at = (int) from & (bytes.length - 1);
        if (padding > 0) {
            lengths.setRelease(at / GRAIN, -padding);
            at = 0;
        }
        System.arraycopy(record, 0, bytes, at + HEAD, length);
        INT.set(bytes, at, lost.get());
        lengths.setRelease(at / GRAIN, length);
        return true;
    }

    /** Counts a record that was not written. Every later record of the same thread carries the count. */
    void lose() {
        lost.incrementAndGet();
    }

    int lost() {
        return lost.get();
    }

    /** Hands over the records that are whole by now. One thread at a time. */
    void drain(Reader reader) throws IOException {
        ByteBuffer view = Bytes.reading(bytes);
        for (long next = consumed, end = claimed.get(); next < end; ) {
            int at = (int) next & (bytes.length - 1);
            int length = lengths.getAcquire(at / GRAIN);
            if (length == 0) {
                return;
            }
            if (length > 0) {
                reader.accept(view.clear().position(at + HEAD).limit(at + HEAD + length), (int) INT.get(bytes, at));
            }
            lengths.setPlain(at / GRAIN, 0);
            next += length > 0 ? aligned(length) : -length;
            consumed = next;
        }
    }
}
