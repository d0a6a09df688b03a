package dev.tactus.blackbox.internal.store;

import dev.tactus.blackbox.Event;
import dev.tactus.blackbox.EventKind;
import dev.tactus.blackbox.NodeStatus;
import dev.tactus.blackbox.internal.format.Cell;
import dev.tactus.blackbox.internal.format.Geometry;
import dev.tactus.blackbox.internal.format.Kinds;
import dev.tactus.blackbox.internal.format.Region;
import dev.tactus.blackbox.internal.format.SafeStateEvents;
import dev.tactus.blackbox.internal.format.Seal;
import dev.tactus.blackbox.internal.format.Status;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/**
 * Copies cells from a run's shared memory to its file. It starts each time from the last commit, so a write that fails
 * is tried again, and another process can finish the job for a dead one. One thread at a time.
 */
final class Drain {
    /** How many events of one node and kind are kept for good. */
    private static final int KEPT_OF_EACH = 4;

    private static final int BATCH_CELLS = 4096;

    private final Scratch scratch;
    private final Geometry geometry;
    private final Disk disk;
    private final Seal seal;
    private final Map<Long, Integer> keptSoFar = new HashMap<>();
    private final Map<Long, Integer> keptInThisRound = new HashMap<>();
    private final Appender[] appenders =
            Arrays.stream(Region.values()).map(Appender::new).toArray(Appender[]::new);

    /** Where the cells that continue the last event go. */
    private Region chain = Region.EVENTS;

    /** The nodes that the kept events leave unsafe, as of the last commit and as of now. */
    private BitSet unsafeSoFar = new BitSet();

    private BitSet unsafe = new BitSet();

    Drain(Scratch scratch, Geometry geometry, Disk disk) {
        this.scratch = scratch;
        this.geometry = geometry;
        this.disk = disk;
        seal = new Seal(geometry.header().runId());
    }

    /** Gathers one region's cells into writes. */
    private final class Appender {
        final Region region;
        final ByteBuffer batch = Cell.allocate(BATCH_CELLS);
        long capacity;
        long offset;
        long written;
        int waiting;

        Appender(Region region) {
            this.region = region;
        }

        void restartAt(long cells) {
            capacity = geometry.capacity(region);
            offset = geometry.offset(region);
            written = cells;
            waiting = 0;
        }

        void add(ByteBuffer cell) throws IOException {
            if (region == Region.KEPT && written == capacity) {
                return;
            }
            int at = waiting++ * Cell.BYTES;
            batch.put(at, cell.array(), 0, Cell.BYTES);
            seal.close(batch, at, offset + written % capacity * Cell.BYTES, written / capacity);
            if (++written % capacity == 0 || waiting == BATCH_CELLS) {
                flush();
            }
        }

        void flush() throws IOException {
            if (waiting > 0) {
                disk.write(
                        offset + (written - waiting) % capacity * Cell.BYTES, batch.array(), 0, waiting * Cell.BYTES);
                waiting = 0;
            }
        }
    }

    /** Copies what is new, and returns how far the file has then got. It does not sync. */
    Status run(long now, Status.State state) throws IOException {
        Scratch.Commit before = scratch.committed();
        long[] cursors = before.cursors().stream().mapToLong(Long::longValue).toArray();
        for (Appender appender : appenders) {
            appender.restartAt(before.status().written().get(appender.region.ordinal()));
        }
        keptInThisRound.clear();
        unsafe = (BitSet) unsafeSoFar.clone();
        // Before the ticks, so that the table never tells of one that the file lacks.
        ByteBuffer table = table();
        long lost = scratch.drain(cursors, state != Status.State.OPEN, this::route);
        if (lost > 0) {
            ByteBuffer cell = Cell.allocate(1);
            Cell.put(
                    cell,
                    0,
                    Cell.tag(Cell.EVENT, 0, Event.NO_NODE),
                    now,
                    Recorder.eventWord(EventKind.RECORDS_LOST, Event.NO_NODE, 0),
                    lost);
            route(cell);
        }
        for (Appender appender : appenders) {
            appender.flush();
        }
        Status after = new Status(
                state,
                now,
                Arrays.stream(appenders).map(appender -> appender.written).toList(),
                before.status().lost() + lost);
        writeStatus(disk, after, table);
        scratch.commit(after, cursors);
        keptInThisRound.forEach((key, count) -> keptSoFar.merge(key, count, Integer::sum));
        unsafeSoFar = unsafe;
        return after;
    }

    private void route(ByteBuffer cell) throws IOException {
        Region region = Region.TICKS;
        switch (Cell.type(cell, 0)) {
            case Cell.NAME -> region = chain = Region.KEPT;
            case Cell.EVENT -> region = chain = isWorthKeeping(cell) ? Region.KEPT : Region.EVENTS;
            case Cell.MORE -> region = chain;
            default -> {}
        }
        appenders[region.ordinal()].add(cell);
    }

    /**
     * Routine events may fill a quarter of the region, and faults three quarters. The rest is for names. The event that
     * ends a kept failure of {@code enterSafeState} is kept with it, or the node would seem unsafe for good.
     */
    private boolean isWorthKeeping(ByteBuffer event) {
        int code = event.get(Cell.B) & 0xFF;
        Appender kept = appenders[Region.KEPT.ordinal()];
        int node = Cell.subject(event, 0);
        EventKind kind = code < EventKind.values().length ? EventKind.values()[code] : null;
        boolean serious = kind != null && (Kinds.isFault(kind) || kind == EventKind.STACK);
        long key = (long) node << 8 | code;
        boolean endsFailure =
                kind != null && SafeStateEvents.isChange(kind) && unsafe.get(node) && kept.written < kept.capacity;
        if (endsFailure) {
            unsafe.clear(node);
        } else if (kept.written >= kept.capacity / 4 * (serious ? 3 : 1)
                || keptSoFar.getOrDefault(key, 0) + keptInThisRound.getOrDefault(key, 0) >= KEPT_OF_EACH) {
            return false;
        } else if (kind != null
                && SafeStateEvents.isFailure(kind, event.getLong(Cell.C), Cell.expand(event.getInt(Cell.B + 4)))) {
            unsafe.set(node);
        }
        keptInThisRound.merge(key, 1, Integer::sum);
        return true;
    }

    /** Room for the status, and then each node's cell as of now. */
    ByteBuffer table() {
        ByteBuffer cells = Cell.allocate(Geometry.TABLE_AT + geometry.nodes());
        for (int node = 0; node < geometry.nodes(); node++) {
            NodeStatus status = scratch.status(node);
            Cell.put(
                    cells,
                    (Geometry.TABLE_AT + node) * Cell.BYTES,
                    Cell.tag(Cell.NODE, status.inTick() ? 1 : 0, node),
                    status.lastStartNanos(),
                    status.lastTick(),
                    Math.min(status.misses(), 0xFFFF_FFFFL) | Math.min(status.errors(), 0xFFFF_FFFFL) << 32);
        }
        return cells;
    }

    /** Writes the status and the nodes' cells into this run's file, or a copy of it. */
    void writeStatus(Disk target, Status status, ByteBuffer table) throws IOException {
        Seal own = new Seal(geometry.header().runId());
        status.put(table);
        for (int at = 0; at < table.capacity(); at += Cell.BYTES) {
            own.close(table, at, geometry.bodyOffset() + at, 0);
        }
        target.write(geometry.bodyOffset(), table.array(), 0, table.capacity());
    }
}
