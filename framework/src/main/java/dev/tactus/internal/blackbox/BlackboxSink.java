package dev.tactus.internal.blackbox;

import dev.tactus.Scheduler;
import dev.tactus.StartException;
import dev.tactus.blackbox.EventKind;
import dev.tactus.blackbox.internal.format.Kinds;
import dev.tactus.blackbox.internal.format.Status;
import dev.tactus.blackbox.internal.store.Recorder;
import dev.tactus.blackbox.internal.store.RunWriter;
import dev.tactus.blackbox.internal.store.SafeFiles;
import dev.tactus.blackbox.internal.text.Text;
import dev.tactus.internal.config.Setting;
import dev.tactus.internal.config.Settings;
import dev.tactus.internal.event.EventQueue;
import dev.tactus.internal.event.Report;
import dev.tactus.internal.event.Sink;
import dev.tactus.internal.plan.Layout;
import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.util.Threads;
import dev.tactus.rt.Degradation;
import dev.tactus.rt.internal.ParkSleeper;
import dev.tactus.rt.internal.Sleeper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Puts every tick and event into the blackbox, and owns the ordinary thread that takes them on to the disk. */
public final class BlackboxSink implements Sink {
    private static final long STACK_INTERVAL_NANOS = 10_000_000;
    private static final long FLUSH_INTERVAL_NANOS = 100_000_000;

    /** After its first few, a node that keeps throwing gets one stack in this time. */
    private static final long STACK_GAP_NANOS = 1_000_000_000;

    private static final int FIRST_STACKS = 4;
    private static final int MOST_ATTEMPTS = 100;

    private final RunWriter writer;
    private final Recorder recorder;
    private final Timeline timeline;
    private final Sink log;
    private final Sleeper sleeper = new ParkSleeper();

    /** Printing a stack allocates, so a lane leaves that to the thread. */
    private final EventQueue thrown = new EventQueue(256);

    // Guarded by this.
    private final Map<Integer, Integer> stacksWritten = new HashMap<>();
    private final Map<Integer, Long> lastStackAt = new HashMap<>();

    private final AtomicLong faults = new AtomicLong();
    private volatile boolean begun;
    private volatile boolean closing;
    private volatile boolean closed;

    @SuppressWarnings("UnnecessaryLambda") // Made now, since the heap may be full when it is needed.
    private final BooleanSupplier isClosed = () -> closed;

    /** Creates the run's file. Throws {@link StartException} if it cannot. {@code log} is told of trouble with the disk. */
    public BlackboxSink(RunWriter.Options options, Settings settings, Layout layout, Timeline timeline, Sink log) {
        this.timeline = timeline;
        this.log = log;
        try {
            writer = new RunWriter(
                    options, settings.get(Setting.NAME), Manifest.nodes(layout), Manifest.properties(settings, layout));
        } catch (IOException e) {
            throw new StartException(
                    "the blackbox cannot be written in " + options.folder() + ": " + SafeFiles.reason(e)
                            + ". Give blackbox(mb, dir) a folder that this user may write",
                    e);
        }
        recorder = writer.recorder();
    }

    /** The run's file. */
    public Path file() {
        return writer.file();
    }

    /** Present if the lanes write to a mapped file rather than to shared memory. */
    public Optional<Degradation> degradation() {
        return writer.whyNoSharedMemory()
                .map(why -> new Degradation(
                        Degradation.Feature.BLACKBOX_MEMORY,
                        why + ", so lanes write to a mapped file, which can stall them",
                        "make room in /dev/shm (Docker: --shm-size), or keep the blackbox's folder on a tmpfs"));
    }

    /** Starts the thread. */
    public void start(Threads threads, boolean realClock) {
        CollectorListener collections = new CollectorListener(this, timeline);
        if (realClock) {
            collections.listen();
        }
        threads.start("blackbox", () -> {
            try {
                run();
            } finally {
                collections.close();
                closed = true;
            }
        });
    }

    /** The first cycle is about to begin. All that came before it is recorded at time 0. */
    public void cyclesBegin() {
        begun = true;
    }

    private long recorded(long time) {
        return begun ? Math.max(0, time) : 0;
    }

    @Override
    public void begin(int node, long number, long start) {
        recorder.begin(node, number, start);
    }

    @Override
    public void tick(int node, long number, long release, long start, long end, int outcome) {
        recorder.tick(node, number, release, start, end, outcome);
    }

    @Override
    public void value(int node, String name, long time, double value) {
        recorder.value(node, name, recorded(time), value);
    }

    @Override
    public void event(EventKind kind, int node, long time, long value, long limit, int other, @Nullable Object detail) {
        long at = recorded(time);
        if (Kinds.isFault(kind) || (kind == EventKind.IGNORED_ERROR && value == 0)) {
            faults.incrementAndGet();
        }
        if (detail instanceof Throwable error && kind != EventKind.EMERGENCY_STOP) {
            recorder.event(kind, node, at, value, limit, other, error.getClass().getName(), messageOf(error));
        } else {
            recorder.event(kind, node, at, value, limit, other, Report.textOf(kind, detail));
        }
        if (detail instanceof Throwable && kind != EventKind.IGNORED_ERROR) {
            thrown.offer(kind, node, at, 0, 0, NO_NODE, detail);
        }
    }

    private static @Nullable String messageOf(Throwable error) {
        try {
            return error.getMessage();
        } catch (RuntimeException | Error e) {
            return null;
        }
    }

    private synchronized void writeStacks() {
        thrown.drain(report -> {
            Throwable error = (Throwable) Objects.requireNonNull(report.detail());
            Throwable shown = report.kind() == EventKind.EMERGENCY_STOP ? error.getCause() : error;
            boolean repeat = report.kind() == EventKind.ERROR
                    && stacksWritten.merge(report.node(), 1, (sum, one) -> Math.min(FIRST_STACKS, sum) + one)
                            > FIRST_STACKS
                    && report.time() - lastStackAt.getOrDefault(report.node(), 0L) < STACK_GAP_NANOS;
            if (shown != null && !repeat) {
                lastStackAt.put(report.node(), report.time());
                recorder.event(EventKind.STACK, report.node(), report.time(), 0, 0, NO_NODE, stackOf(shown));
            }
        });
    }

    /** Each cause with the top of its stack, so that a deep one cannot crowd out the root cause. */
    private static String stackOf(Throwable error) {
        StringBuilder text = new StringBuilder();
        Throwable cause = error;
        for (int depth = 0; cause != null && depth < 4; depth++, cause = cause.getCause()) {
            String line = Text.oneLine(Text.describe(cause));
            text.append(depth == 0 ? "" : "Caused by: ")
                    .append(line, 0, Math.min(300, line.length()))
                    .append('\n');
            Arrays.stream(cause.getStackTrace())
                    .limit(cause.getCause() == null ? 24 : 6)
                    .forEach(frame -> text.append("\tat ").append(frame).append('\n'));
        }
        return text.toString();
    }

    private void run() {
        long lost = 0;
        for (long flushAt = System.nanoTime(); !closing; sleeper.sleepUntil(System.nanoTime() + STACK_INTERVAL_NANOS)) {
            try {
                writeStacks();
                if (System.nanoTime() - flushAt >= 0) {
                    flushAt = System.nanoTime() + FLUSH_INTERVAL_NANOS;
                    long inAll = writer.flush(recorded(timeline.now()));
                    if (inAll > lost) {
                        log.event(EventKind.RECORDS_LOST, NO_NODE, timeline.now(), inAll - lost, 0, null);
                        lost = inAll;
                    }
                }
            } catch (IOException e) {
                warn("the blackbox cannot be written, and will be tried again: " + SafeFiles.reason(e));
            } catch (RuntimeException | OutOfMemoryError e) {
                // A node has filled the heap, or its exception's own methods throw. Shared memory has the records.
            }
        }
        // Shared memory has the records, but only the file can say how the run ended, so a full heap is waited out.
        for (int attempts = 0; !finishFile() && attempts < MOST_ATTEMPTS; attempts++) {
            sleeper.sleepUntil(System.nanoTime() + FLUSH_INTERVAL_NANOS);
        }
    }

    private boolean finishFile() {
        try {
            writeStacks();
            writer.close(recorded(timeline.now()));
        } catch (IOException e) {
            warn("the blackbox's end stays in shared memory until it is read: " + SafeFiles.reason(e));
        } catch (OutOfMemoryError e) {
            return false;
        }
        return true;
    }

    private void warn(String line) {
        log.event(EventKind.CAUTION, NO_NODE, timeline.now(), line);
    }

    /** See {@link Scheduler#dumpBlackbox}. */
    public void dump(Path target) throws IOException {
        writeStacks();
        writer.copyTo(target, recorded(timeline.now()));
    }

    /** Records how the run ended, and waits no longer than the time-out for the disk to take the rest. */
    public void close(Status.State ending, long timeoutNanos) {
        if (ending != Status.State.FAILED_TO_START) {
            event(EventKind.STOPPED, NO_NODE, timeline.now(), faults.get(), 0, null);
        }
        writer.ended(ending);
        closing = true;
        sleeper.wake();
        Threads.await(timeoutNanos, isClosed);
    }
}
