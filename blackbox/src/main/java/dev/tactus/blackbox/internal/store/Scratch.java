package dev.tactus.blackbox.internal.store;

import static dev.tactus.blackbox.internal.store.CellRing.LONG;

import dev.tactus.blackbox.NodeStatus;
import dev.tactus.blackbox.Tick;
import dev.tactus.blackbox.internal.format.Cell;
import dev.tactus.blackbox.internal.format.Header;
import dev.tactus.blackbox.internal.format.Status;
import java.io.IOException;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A run's shared memory: what each node is doing, the rings that the lanes write, and how far they have been copied to
 * the file. The kernel keeps it when the process dies. Its layout is private to one release, which the magic word names.
 */
public final class Scratch {
    private static final long MAGIC = 0x3130_4d48_5342_4254L;

    private static final int RUN_ID = 8;
    private static final int RING_COUNT = 16;
    private static final int FILE_KEY = 24;
    private static final int COMMITS = 32;
    private static final int ENDING = 40;
    private static final int CAPACITIES = 64;

    // A node's slot, in words. Whoever holds the node writes it.
    private static final int SLOT_WORDS = 8;
    private static final int SLOT_BYTES = SLOT_WORDS * Long.BYTES;
    private static final int BEGUN = 0;
    private static final int START = 1;
    private static final int FINISHED = 2;
    private static final int MISSES = 3;
    private static final int ERRORS = 4;

    /** The time, the cells lost, and the cells written to each region. The rings' cursors follow. */
    private static final int COMMIT_WORDS = 5;

    /**
     * What the file is known to hold.
     *
     * @param cursors for each ring, the first cell that it does not
     */
    public record Commit(Status status, List<Long> cursors) {}

    final CellRing[] rings;
    private final ByteBuffer memory;
    private final int commitsAt;

    private final LongBuffer slots;

    private Scratch(ByteBuffer memory, int nodes, int[] capacities) {
        this.memory = memory;
        commitsAt = commitsAt(capacities.length);
        int slotsAt = slotsAt(capacities.length);
        slots = memory.slice(slotsAt, nodes * SLOT_BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .asLongBuffer();
        rings = new CellRing[capacities.length];
        int at = slotsAt + nodes * SLOT_BYTES;
        for (int i = 0; i < rings.length; i++) {
            int bytes = CellRing.HEAD_BYTES + capacities[i] * Cell.BYTES;
            rings[i] = new CellRing(memory.slice(at, bytes).order(ByteOrder.LITTLE_ENDIAN), capacities[i]);
            at += bytes;
        }
    }

    private static int commitsAt(int rings) {
        return CAPACITIES + rings * Long.BYTES;
    }

    private static int slotsAt(int rings) {
        return (commitsAt(rings) + 2 * (COMMIT_WORDS + rings) * Long.BYTES + 63) / 64 * 64;
    }

    static long bytes(int nodes, int[] capacities) {
        return slotsAt(capacities.length)
                + (long) nodes * SLOT_BYTES
                + Arrays.stream(capacities)
                        .mapToLong(cells -> CellRing.HEAD_BYTES + (long) cells * Cell.BYTES)
                        .sum();
    }

    /** Sets up zeroed memory. */
    static Scratch format(ByteBuffer memory, Header header, int[] capacities, long fileKey) {
        memory.order(ByteOrder.LITTLE_ENDIAN);
        for (int page = 0; page < memory.capacity(); page += 4096) {
            memory.put(page, (byte) 0); // So that no lane takes the page fault.
        }
        memory.putLong(RUN_ID, header.runId())
                .putInt(RING_COUNT, capacities.length)
                .putLong(FILE_KEY, fileKey);
        for (int i = 0; i < capacities.length; i++) {
            memory.putInt(CAPACITIES + i * Long.BYTES, capacities[i]);
        }
        LONG.setRelease(memory, 0, MAGIC);
        return new Scratch(memory, header.info().nodes().size(), capacities);
    }

    /** Takes up memory that another process set up, if it is this run's and makes sense. */
    static Optional<Scratch> adopt(ByteBuffer memory, Header header) {
        memory.order(ByteOrder.LITTLE_ENDIAN);
        if (memory.capacity() < CAPACITIES || memory.getLong(0) != MAGIC || memory.getLong(RUN_ID) != header.runId()) {
            return Optional.empty();
        }
        int count = memory.getInt(RING_COUNT);
        if (count < 0 || count > Cell.MAX_NODES + 2 || commitsAt(count) > memory.capacity()) {
            return Optional.empty();
        }
        int[] capacities = IntStream.range(0, count)
                .map(i -> memory.getInt(CAPACITIES + i * Long.BYTES))
                .toArray();
        int nodes = header.info().nodes().size();
        if (Arrays.stream(capacities).anyMatch(cells -> cells < 1 || Integer.bitCount(cells) != 1)
                || bytes(nodes, capacities) != memory.capacity()) {
            return Optional.empty();
        }
        return Optional.of(new Scratch(memory, nodes, capacities))
                .filter(scratch ->
                        scratch.committed().status().written().stream().allMatch(Status::isCount));
    }

    /** Identifies the file that this belongs to, as opposed to a copy of it. */
    long fileKey() {
        return memory.getLong(FILE_KEY);
    }

    void begin(int node, long number, long start) {
        int at = node * SLOT_WORDS;
        LongBuffer words = slots;
        words.put(at + START, start);
        VarHandle.releaseFence();
        words.put(at + BEGUN, number);
    }

    void finish(int node, long number, int outcome) {
        int at = node * SLOT_WORDS;
        LongBuffer words = slots;
        if ((outcome & (Tick.MISSED | Tick.WARMUP)) == Tick.MISSED) {
            words.put(at + MISSES, words.get(at + MISSES) + 1);
        }
        if ((outcome & Tick.FAILED) != 0) {
            words.put(at + ERRORS, words.get(at + ERRORS) + 1);
        }
        VarHandle.releaseFence();
        words.put(at + FINISHED, number);
    }

    /** What a node is doing now, or was doing when the process died. */
    public NodeStatus status(int node) {
        int at = node * SLOT_WORDS;
        long begun = slots.get(at + BEGUN);
        VarHandle.acquireFence();
        long finished = slots.get(at + FINISHED);
        VarHandle.acquireFence();
        return new NodeStatus(
                finished, begun > finished, slots.get(at + START), slots.get(at + MISSES), slots.get(at + ERRORS));
    }

    /** Notes how the run ended, in case the file never hears of it. */
    void end(Status.State state) {
        LONG.setRelease(memory, ENDING, (long) state.ordinal());
    }

    /** How far the file has got. There are two copies, so that a death in the middle of writing one leaves the other. */
    public Commit committed() {
        while (true) {
            long commits = (long) LONG.getAcquire(memory, COMMITS);
            int at = copyAt(commits);
            List<Long> words = IntStream.range(0, COMMIT_WORDS + rings.length)
                    .mapToObj(i -> memory.getLong(at + i * Long.BYTES))
                    .toList();
            Status.State state = Status.State.values()[
                    Math.floorMod((long) LONG.getAcquire(memory, ENDING), Status.State.values().length)];
            VarHandle.acquireFence();
            if ((long) LONG.getAcquire(memory, COMMITS) == commits) {
                return new Commit(
                        new Status(state, words.get(0), words.subList(2, COMMIT_WORDS), words.get(1)),
                        words.subList(COMMIT_WORDS, words.size()));
            }
        }
    }

    void commit(Status status, long[] cursors) {
        long next = memory.getLong(COMMITS) + 1;
        ByteBuffer copy = memory.duplicate().order(ByteOrder.LITTLE_ENDIAN).position(copyAt(next));
        copy.putLong(status.timeNanos()).putLong(status.lost());
        status.written().forEach(copy::putLong);
        Arrays.stream(cursors).forEach(copy::putLong);
        LONG.setVolatile(memory, COMMITS, next);
        for (int i = 0; i < rings.length; i++) {
            rings[i].drained = cursors[i];
        }
    }

    private int copyAt(long commits) {
        return commitsAt + (int) (commits & 1) * (COMMIT_WORDS + rings.length) * Long.BYTES;
    }

    /** Takes a cell at the start of a buffer that is then reused. */
    public interface CellSink {
        /** Takes it. */
        void accept(ByteBuffer cell) throws IOException;
    }

    /**
     * Passes on the cells after {@code cursors}, moves those on, and returns how many had been overwritten.
     *
     * @param last true to go past a cell that is not finished, since nobody will come back for it
     */
    public long drain(long[] cursors, boolean last, CellSink sink) throws IOException {
        ByteBuffer cell = Cell.allocate(1);
        long lost = 0;
        for (int i = 0; i < rings.length; i++) {
            CellRing ring = rings[i];
            long end = ring.claimed();
            long next = Math.max(cursors[i], end - ring.capacity);
            lost += next - cursors[i];
            for (int left = ring.capacity; next < end && left > 0; next++, left--) {
                if (ring.read(next, cell)) {
                    sink.accept(cell);
                } else if (ring.claimed() - next > ring.capacity) {
                    lost++;
                } else if (!last) {
                    break;
                }
            }
            cursors[i] = next;
        }
        return lost;
    }
}
