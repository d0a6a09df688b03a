package dev.tactus.internal.record;

import dev.tactus.ConfigurationException;
import dev.tactus.StartException;
import dev.tactus.Topic;
import dev.tactus.blackbox.EventKind;
import dev.tactus.blackbox.internal.store.Disk;
import dev.tactus.blackbox.internal.store.SafeFiles;
import dev.tactus.blackbox.internal.text.Text;
import dev.tactus.internal.codec.Deriver;
import dev.tactus.internal.codec.Wire;
import dev.tactus.internal.config.Setting;
import dev.tactus.internal.config.Settings;
import dev.tactus.internal.event.Callback;
import dev.tactus.internal.event.Sink;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.plan.Layout;
import dev.tactus.internal.topic.Topics;
import dev.tactus.internal.util.Threads;
import dev.tactus.rt.internal.ParkSleeper;
import dev.tactus.rt.internal.Sleeper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A run's recording while it is made: the ring that the nodes' threads write, and the thread that empties it. */
public final class Recording {
    private static final int RING_BYTES = 16 << 20;
    private static final long FLUSH_INTERVAL_NANOS = 20_000_000;

    /**
     * A topic as the recording knows it.
     *
     * @param wire null if its type has no codec
     * @param failure why one of its messages could not be written, if one could not
     */
    record Track(int id, String name, @Nullable Wire wire, AtomicReference<@Nullable Throwable> failure) {}

    private final Settings settings;
    private final Path file;
    private final Sink log;
    private final ByteRing ring = new ByteRing(RING_BYTES);
    private final Map<String, Track> byName = new ConcurrentHashMap<>();
    private final List<Track> streams = new CopyOnWriteArrayList<>();
    private final Transcriber transcriber;
    private final boolean lossless;

    /** For helpers, and publishers that are not nodes. A slot is empty while one of them uses its draft. */
    private final AtomicReferenceArray<@Nullable Draft> spareDrafts = new AtomicReferenceArray<>(16);

    private final Sleeper sleeper = new ParkSleeper();
    private final Queue<ConfigurationException> unthrown = new ConcurrentLinkedQueue<>();
    private volatile boolean closing;
    private volatile boolean closed;

    // Guarded by the transcriber.
    private final Set<String> complainedOf = new HashSet<>();
    private boolean broken;
    private int lossesLogged;

    /** Checks the topics known so far and creates the file. Throws if either fails. {@code log} is told of trouble. */
    public Recording(Settings settings, Layout layout, Topics topics, UnaryOperator<Disk> disk, Sink log) {
        this.settings = settings;
        this.log = log;
        lossless = settings.get(Setting.DETERMINISTIC);
        IntStream.range(0, spareDrafts.length()).forEach(slot -> spareDrafts.set(slot, new Draft()));
        topics.keys().forEach(topic -> {
            Deriver.wireOf(topic, settings);
            streamOf(topic);
        });
        Path asked = settings.get(Setting.RECORDING).orElseThrow();
        try {
            file = create(asked);
            transcriber = new Transcriber(disk.apply(Disk.open(file)), settings, layout, streams);
        } catch (IOException e) {
            throw new StartException(
                    "the recording " + asked + " cannot be written: " + SafeFiles.reason(e)
                            + ". Name a new file, in a folder that this user may write",
                    e);
        }
    }

    /** In a folder, the next free number. An old recording is never replaced. */
    private static Path create(Path asked) throws IOException {
        if (asked.equals(Setting.RECORDINGS_FOLDER)) {
            Files.createDirectories(asked);
        }
        if (!Files.isDirectory(asked)) {
            return SafeFiles.create(asked);
        }
        Path next;
        int number = 0;
        do {
            next = asked.resolve(String.format(Locale.ROOT, "run-%06d.trec", ++number));
        } while (Files.exists(next, LinkOption.NOFOLLOW_LINKS));
        return SafeFiles.create(next);
    }

    /** The file. */
    public Path file() {
        return file;
    }

    /** Begins to record these nodes, and whatever else publishes on these topics. */
    public void start(List<NodeSlot> nodes, Topics topics, Threads threads) {
        nodes.forEach(node -> node.setTap(new RecordingTap(node, this)));
        topics.watchOutsiders(this::publishedFromOutside);
        threads.start("recording", () -> {
            try {
                for (int round = 0; !closing; round++) {
                    sleeper.sleepUntil(System.nanoTime() + FLUSH_INTERVAL_NANOS);
                    flush(round % 10 == 0, false);
                }
                flush(true, true);
            } finally {
                closed = true;
            }
        });
    }

    Track streamOf(Topic<?> topic) {
        Track known = byName.get(topic.name());
        return known != null ? known : define(topic);
    }

    /** A topic's first use allocates and locks anyway. */
    private synchronized Track define(Topic<?> topic) {
        return byName.computeIfAbsent(topic.name(), name -> {
            Wire wire = null;
            AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
            try {
                wire = Deriver.wireOf(topic, settings);
            } catch (ConfigurationException e) {
                failure.set(e);
                unthrown.add(e);
            }
            streams.add(new Track(streams.size(), name, wire, failure));
            return streams.get(streams.size() - 1);
        });
    }

    /** A draft for a thread that has none. It allocates only when many such threads meet. */
    Draft borrowDraft() {
        for (int slot = 0; slot < spareDrafts.length(); slot++) {
            Draft draft = spareDrafts.getAndSet(slot, null);
            if (draft != null) {
                return draft;
            }
        }
        return new Draft();
    }

    void giveBack(Draft draft) {
        for (int slot = 0; slot < spareDrafts.length() && !spareDrafts.compareAndSet(slot, null, draft); slot++) {
            // That place is taken.
        }
    }

    private void publishedFromOutside(Topic<?> topic, long sequence, long timestampNanos, Object message) {
        Draft draft = borrowDraft();
        draft.begin(Callback.TICK, false, Format.OUTSIDE, 0, timestampNanos, 0);
        draft.add(Op.PUBLISH, streamOf(topic), sequence, timestampNanos, message);
        draft.submit(this, null);
        giveBack(draft);
    }

    boolean offer(byte[] record, int length) {
        boolean taken = ring.offer(record, length);
        if (!taken && lossless) {
            flush(false, false);
            taken = ring.offer(record, length);
        }
        if (!taken) {
            ring.lose();
        }
        return taken;
    }

    private void flush(boolean sync, boolean last) {
        synchronized (transcriber) {
            try {
                if (!broken) {
                    ring.drain(transcriber::transcribe);
                    transcriber.flush(last ? ring.lost() : -1, sync);
                }
            } catch (IOException e) {
                broken = true;
                warn("the recording has ended early, since it cannot be written: " + SafeFiles.reason(e));
            }
            if (last) {
                broken = true;
                transcriber.close();
            }
            if (!broken && ring.lost() > lossesLogged) {
                lossesLogged = ring.lost();
                warn(
                        "the recording has a gap, since the disk is too slow or a tick's messages are over 4 MB. A replay ends there");
            }
            for (Track stream : streams) {
                Throwable failure = stream.failure().get();
                if (failure != null && complainedOf.add(stream.name())) {
                    warn(
                            failure instanceof ConfigurationException
                                    ? String.valueOf(failure.getMessage())
                                    : "topic '" + stream.name() + "' cannot be recorded: " + Text.describe(failure));
                }
            }
        }
    }

    private void warn(String line) {
        log.event(EventKind.CAUTION, Sink.NO_NODE, 0, line);
    }

    /** Throws, once, for each topic that came into use after the start and has no codec. The robot has run regardless. */
    public void throwIfUnrecordable() {
        ConfigurationException failure = unthrown.poll();
        if (failure != null) {
            throw failure;
        }
    }

    /** Removes the file of a run that never began, so that its name can be used again. */
    public void discard() {
        transcriber.close();
        try {
            Files.delete(file);
        } catch (IOException e) {
            // The reason why the run did not begin is the one to report.
        }
    }

    /** Ends the file, waiting no longer than the time-out for the disk. */
    public void close(long timeoutNanos) {
        closing = true;
        sleeper.wake();
        Threads.await(timeoutNanos, () -> closed);
    }
}
