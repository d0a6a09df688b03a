package dev.tactus.internal.engine;

import dev.tactus.Scheduler;
import dev.tactus.StartException;
import dev.tactus.blackbox.EventKind;
import dev.tactus.blackbox.internal.format.Status;
import dev.tactus.blackbox.internal.store.RunWriter;
import dev.tactus.blackbox.internal.text.Text;
import dev.tactus.internal.blackbox.BlackboxSink;
import dev.tactus.internal.config.Setting;
import dev.tactus.internal.config.Settings;
import dev.tactus.internal.event.EventLog;
import dev.tactus.internal.event.Sink;
import dev.tactus.internal.event.Sinks;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.record.Recording;
import dev.tactus.internal.telemetry.Meters;
import dev.tactus.internal.telemetry.Telemetry;
import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.util.Threads;
import dev.tactus.rt.Degradation;
import dev.tactus.rt.internal.ParkSleeper;
import dev.tactus.rt.internal.Sleeper;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Everything that hears of a run's ticks and events: the log, the files, telemetry and any observers. */
final class Outputs {
    /** Time for a disk to take the last of a file, however short the stop's time-out is. */
    private static final long DISK_NANOS = 3_000_000_000L;

    private static final long DISCOVERY_NANOS = 20_000_000;

    final Sink sink;
    final Optional<BlackboxSink> blackbox;
    final Optional<Recording> recording;
    private final Blueprint blueprint;
    private final Threads threads;
    private volatile Optional<Meters> meters = Optional.empty();
    private volatile Optional<Telemetry> telemetry = Optional.empty();
    private final Sleeper discoverySleeper = new ParkSleeper();
    private volatile @Nullable Thread discoverer;
    private volatile boolean closing;
    private final EventLog log;
    private final Reporter reporter;
    private final Timeline timeline;
    private final long stopTimeout;
    private volatile List<Degradation> degradations = List.of();

    /** Opens the files, or throws {@link StartException}, and starts the threads that write them. */
    Outputs(Blueprint blueprint, Timeline timeline, Threads threads) {
        this.timeline = timeline;
        Settings settings = blueprint.settings();
        stopTimeout = settings.get(Setting.STOP_TIMEOUT);
        log = new EventLog(settings.get(Setting.NAME), blueprint.layout().names(), settings.get(Setting.VERBOSE));
        reporter = new Reporter(log, threads, timeline);
        this.blueprint = blueprint;
        this.threads = threads;
        recording = settings.get(Setting.RECORDING)
                .map(file -> new Recording(
                        settings,
                        blueprint.layout(),
                        blueprint.topics(),
                        blueprint.platform().disk(),
                        log));
        RunWriter.Options options = new RunWriter.Options(
                settings.get(Setting.BLACKBOX_FOLDER),
                (long) settings.get(Setting.BLACKBOX_MEGABYTES) << 20,
                settings.get(Setting.DETERMINISTIC),
                blueprint.platform().sharedMemory(),
                blueprint.platform().disk());
        try {
            blackbox = options.bytes() == 0
                    ? Optional.empty()
                    : Optional.of(new BlackboxSink(options, settings, blueprint.layout(), timeline, log));
        } catch (RuntimeException e) {
            recording.ifPresent(Recording::discard);
            throw e;
        }
        sink = new Sinks(Stream.of(Stream.of(log), blackbox.stream(), blueprint.observers().stream())
                .<Sink>flatMap(some -> some)
                .toList());
        threads.onDeath((role, cause) ->
                sink.event(EventKind.DEGRADED, Sink.NO_NODE, timeline.logicalNow(), lossOf(role, cause)));
        blackbox.ifPresent(box -> box.start(threads, !settings.get(Setting.DETERMINISTIC)));
        addDegradations(blackbox.flatMap(BlackboxSink::degradation).stream().toList());
    }

    /** Begins to record and to publish the figures of these nodes, which have not been initialised yet. */
    void attach(List<NodeSlot> nodes, Scheduler scheduler) {
        recording.ifPresent(file -> file.start(nodes, blueprint.topics(), threads));
        meters = blueprint
                .settings()
                .get(Setting.METERS)
                .map(registry -> new Meters(registry, scheduler, blueprint.layout(), nodes, blueprint.topics()));
        telemetry = blueprint
                .settings()
                .get(Setting.TELEMETRY)
                .map(endpoint -> new Telemetry(endpoint, scheduler, log, threads));
    }

    /** Gives meters to the topics that have come into use. A registry's listener may block this for any time. */
    void discoverMeters() {
        meters.ifPresent(Meters::discover);
    }

    /** From now on a thread of its own does that. */
    synchronized void discoverMetersInBackground() {
        if (meters.isPresent() && discoverer == null) {
            discoverer = threads.start("meters", () -> {
                for (; !closing; discoverySleeper.sleepUntil(System.nanoTime() + DISCOVERY_NANOS)) {
                    discoverMeters();
                }
                discoverMeters();
            });
        }
    }

    /** Takes the meters out of their registry. They outlast the run, so that its last figures can be read. */
    void removeMeters() {
        meters.ifPresent(all -> all.close(stopTimeout));
    }

    /** For the driving thread. */
    void addDegradations(List<Degradation> more) {
        degradations = Stream.concat(degradations.stream(), more.stream()).toList();
        more.forEach(degradation -> sink.event(EventKind.DEGRADED, Sink.NO_NODE, 0, degradation));
    }

    List<Degradation> degradations() {
        List<Degradation> all = new ArrayList<>(degradations);
        threads.forEachDeath((role, cause) -> all.add(lossOf(role, cause)));
        return List.copyOf(all);
    }

    private static Degradation lossOf(String role, Throwable cause) {
        return new Degradation(
                Degradation.Feature.REPORTING,
                "the " + role + " thread has died of " + Text.describe(cause),
                "remove that cause, and start the robot again");
    }

    /** From now on the log is written by a thread of its own. */
    void logInBackground() {
        reporter.start();
    }

    /** Writes what is due in the log, on this thread. */
    void logNow() {
        log.drain(timeline.logicalNow());
    }

    void cyclesBegin() {
        blackbox.ifPresent(BlackboxSink::cyclesBegin);
    }

    /** Finishes the files and logs the report, in bounded time. */
    void close(Status.State ending, Supplier<String> report) {
        try {
            closeAllButTheLog(ending);
        } finally {
            reporter.close(report, stopTimeout);
        }
    }

    /** A full heap may fail any step, so the blackbox's end state comes first, and needs none. */
    private void closeAllButTheLog(Status.State ending) {
        closing = true;
        if (blackbox.isPresent()) {
            blackbox.get().close(ending, Math.max(stopTimeout, DISK_NANOS));
        }
        recording.ifPresent(file -> file.close(Math.max(stopTimeout, DISK_NANOS)));
        telemetry.ifPresent(posts -> posts.close(stopTimeout));
        discoverMetersInBackground();
        discoverySleeper.wake();
        Thread last = discoverer;
        Threads.await(stopTimeout, () -> last == null || !last.isAlive());
    }
}
