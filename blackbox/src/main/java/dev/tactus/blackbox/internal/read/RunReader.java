package dev.tactus.blackbox.internal.read;

import dev.tactus.blackbox.Blackbox;
import dev.tactus.blackbox.Event;
import dev.tactus.blackbox.EventKind;
import dev.tactus.blackbox.Losses;
import dev.tactus.blackbox.NodeStatus;
import dev.tactus.blackbox.RunInfo;
import dev.tactus.blackbox.Tick;
import dev.tactus.blackbox.Verdict;
import dev.tactus.blackbox.internal.format.Bytes;
import dev.tactus.blackbox.internal.format.Cell;
import dev.tactus.blackbox.internal.format.Geometry;
import dev.tactus.blackbox.internal.format.Header;
import dev.tactus.blackbox.internal.format.Region;
import dev.tactus.blackbox.internal.format.Seal;
import dev.tactus.blackbox.internal.format.Status;
import dev.tactus.blackbox.internal.store.RunFile;
import dev.tactus.blackbox.internal.store.Scratch;
import dev.tactus.blackbox.internal.store.ScratchFiles;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The one implementation of {@link Blackbox}. */
public final class RunReader implements Blackbox {
    /** A live writer touches its file three times in this time. */
    private static final long WATCH_MILLIS = 350;

    private final RunFile file;
    private final Status status;
    private final boolean statusDamaged;
    private final boolean alive;

    /** The cells that were still only in shared memory, and the nodes as it had them. */
    private final byte[] pending;

    private final @Nullable List<NodeStatus> fromMemory;

    private RunReader(RunFile file) throws IOException {
        this.file = file;
        file.salvage();
        Header header = file.geometry.header();
        Optional<ScratchFiles> files = ScratchFiles.find(file.path, header);
        Optional<Status> onDisk = file.status();
        boolean open = onDisk.isEmpty() || onDisk.get().state() == Status.State.OPEN;
        Scratch scratch =
                open ? files.flatMap(found -> found.map(header, false)).orElse(null) : null;
        ByteArrayOutputStream cells = new ByteArrayOutputStream();
        if (scratch != null) {
            alive = files.orElseThrow().isHeld(header);
            fromMemory = IntStream.range(0, file.geometry.nodes())
                    .mapToObj(scratch::status)
                    .toList();
            Scratch.Commit commit = scratch.committed();
            long[] cursors =
                    commit.cursors().stream().mapToLong(Long::longValue).toArray();
            long lost = scratch.drain(cursors, true, cell -> cells.write(cell.array()));
            Status last = commit.status();
            status = new Status(last.state(), last.timeNanos(), last.written(), last.lost() + lost);
            statusDamaged = false;
        } else {
            alive = open && isBeingWritten(onDisk);
            fromMemory = null;
            onDisk = file.status();
            status = onDisk.isPresent() && onDisk.get().state() != Status.State.OPEN ? onDisk.get() : found(onDisk);
            statusDamaged = onDisk.isEmpty();
        }
        pending = cells.toByteArray();
    }

    /** Opens a file. */
    public static RunReader open(Path path) throws IOException {
        RunFile file = new RunFile(path);
        try {
            return new RunReader(file);
        } catch (IOException | RuntimeException e) {
            file.close();
            throw e;
        }
    }

    /** For a writer whose shared memory cannot be seen from here, as from another user or outside its container. */
    private boolean isBeingWritten(Optional<Status> before) throws IOException {
        if (before.isEmpty()
                || Math.abs(System.currentTimeMillis()
                                - Files.getLastModifiedTime(file.path).toMillis())
                        > 2000) {
            return false;
        }
        try {
            for (int i = 0; i < 10 && file.status().equals(before); i++) {
                Thread.sleep(WATCH_MILLIS / 10);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return !file.status().equals(before);
    }

    /** The status as the cells show it, which may be further on than the last one that was written. */
    private Status found(Optional<Status> written) throws IOException {
        List<Long> counts = new ArrayList<>();
        for (Region region : Region.values()) {
            counts.add(new RegionReader(file, region)
                    .findEnd(written.map(known -> known.written().get(region.ordinal()))
                            .orElse(-1L)));
        }
        if (written.isPresent()) {
            return new Status(
                    Status.State.OPEN,
                    written.get().timeNanos(),
                    counts,
                    written.get().lost());
        }
        // With no status, only the events say how it ended.
        Set<EventKind> seen = EnumSet.noneOf(EventKind.class);
        Decoder decoder = new Decoder(file.geometry.nodes(), new Visitor() {
            @Override
            public void event(Event event) {
                seen.add(event.kind());
            }
        });
        for (Region region : List.of(Region.KEPT, Region.EVENTS)) {
            new RegionReader(file, region).read(counts.get(region.ordinal()), Long.MAX_VALUE, decoder);
        }
        Status.State stop = seen.contains(EventKind.CALLBACK_STUCK) ? Status.State.STUCK : Status.State.CLEAN;
        Status.State ending = seen.contains(EventKind.EMERGENCY_STOP) ? Status.State.EMERGENCY_STOP : stop;
        return new Status(seen.contains(EventKind.STOPPED) ? ending : Status.State.OPEN, 0, counts, 0);
    }

    @Override
    public Path file() {
        return file.path;
    }

    @Override
    public RunInfo info() {
        return file.geometry.header().info();
    }

    @Override
    public Verdict verdict() {
        return switch (status.state()) {
            case CLEAN, STUCK -> Verdict.CLEAN;
            case EMERGENCY_STOP -> Verdict.EMERGENCY_STOP;
            case SALVAGED, FAILED_TO_START -> Verdict.DIED;
            case COPY -> Verdict.RUNNING;
            case OPEN -> alive ? Verdict.RUNNING : Verdict.DIED;
        };
    }

    /** How far the run had got, and in more detail than the verdict how it ended. */
    public Status status() {
        return status;
    }

    /** Whether the file lacks its last moments, because the shared memory that held them has gone with the machine. */
    public boolean lacksItsEnd() {
        return status.state() == Status.State.OPEN && !alive && fromMemory == null;
    }

    @Override
    public List<NodeStatus> nodes() throws IOException {
        NodeStatus[] nodes = noted();
        if (status.state() != Status.State.COPY
                && (verdict() == Verdict.DIED || Arrays.asList(nodes).contains(null))) {
            read(new Visitor() {
                @Override
                public void tick(Tick tick) {
                    nodes[tick.node()] = laterOf(nodes[tick.node()], tick);
                }
            });
        }
        return Arrays.stream(nodes)
                .map(node -> node == null ? new NodeStatus(0, false, 0, 0, 0) : node)
                .toList();
    }

    /** The nodes as the shared memory or the file's table has them; null for one whose cell is damaged. */
    private @Nullable NodeStatus[] noted() throws IOException {
        if (fromMemory != null) {
            return fromMemory.toArray(NodeStatus[]::new);
        }
        NodeStatus[] nodes = new NodeStatus[file.geometry.nodes()];
        long offset = file.geometry.bodyOffset() + Geometry.TABLE_AT * Cell.BYTES;
        ByteBuffer cells = Cell.allocate(nodes.length);
        file.read(offset, cells, nodes.length);
        Seal seal = new Seal(file.geometry.header().runId());
        for (int node = 0, at = 0; node < nodes.length; node++, at += Cell.BYTES) {
            if (seal.isIntact(cells, at, offset + at)) {
                long counts = cells.getLong(at + Cell.C);
                nodes[node] = new NodeStatus(
                        cells.getLong(at + Cell.B),
                        Cell.flags(cells, at) == 1,
                        cells.getLong(at + Cell.A),
                        counts & 0xFFFF_FFFFL,
                        counts >>> 32);
            }
        }
        return nodes;
    }

    /** A process can die between writing a tick and noting it in the table, and a machine before the table is written. */
    private static NodeStatus laterOf(@Nullable NodeStatus noted, Tick tick) {
        if (noted != null && noted.lastTick() >= tick.number()) {
            return noted;
        }
        return new NodeStatus(
                tick.number(),
                false,
                tick.startNanos(),
                (noted == null ? 0 : noted.misses()) + (tick.missed() ? 1 : 0),
                (noted == null ? 0 : noted.errors()) + (tick.failed() ? 1 : 0));
    }

    @Override
    public Losses read(Visitor visitor) throws IOException {
        return read(visitor, Long.MAX_VALUE, () -> {});
    }

    /**
     * As {@link #read(Visitor)}, with only about the newest {@code mostTicks} of the ticks and values. The kept events
     * come first, then {@code afterKept} is run, and then come the others. Each of the two lots is in the order written.
     */
    public Losses read(Visitor visitor, long mostTicks, Runnable afterKept) throws IOException {
        Decoder decoder = new Decoder(file.geometry.nodes(), visitor);
        long damaged = (statusDamaged ? 1 : 0)
                + Arrays.stream(noted()).filter(Objects::isNull).count();
        for (Region region : Region.values()) {
            damaged += new RegionReader(file, region)
                    .read(
                            status.written().get(region.ordinal()),
                            region == Region.TICKS ? mostTicks : Long.MAX_VALUE,
                            decoder);
            if (region == Region.KEPT) {
                afterKept.run();
            }
        }
        ByteBuffer cells = Bytes.reading(pending);
        for (int at = 0; at < pending.length; at += Cell.BYTES) {
            decoder.accept(cells, at);
        }
        decoder.gap();
        return new Losses(damaged + decoder.nonsense, status.lost(), file.headerDamaged);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
