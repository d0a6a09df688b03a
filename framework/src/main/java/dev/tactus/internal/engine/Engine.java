package dev.tactus.internal.engine;

import dev.tactus.EmergencyStopException;
import dev.tactus.Frequency;
import dev.tactus.Plan;
import dev.tactus.blackbox.EventKind;
import dev.tactus.blackbox.internal.format.Status;
import dev.tactus.internal.config.Checks;
import dev.tactus.internal.config.Pace;
import dev.tactus.internal.config.Setting;
import dev.tactus.internal.config.Settings;
import dev.tactus.internal.event.Sink;
import dev.tactus.internal.lane.Driver;
import dev.tactus.internal.lane.FrontEnd;
import dev.tactus.internal.lane.Lanes;
import dev.tactus.internal.life.Chores;
import dev.tactus.internal.life.Lifecycle;
import dev.tactus.internal.life.Shutdown;
import dev.tactus.internal.live.LiveDriver;
import dev.tactus.internal.live.Platform;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.node.Pauses;
import dev.tactus.internal.node.RunControl;
import dev.tactus.internal.node.Services;
import dev.tactus.internal.plan.LaneSpec;
import dev.tactus.internal.plan.Layout;
import dev.tactus.internal.plan.PlanView;
import dev.tactus.internal.plan.Registry;
import dev.tactus.internal.record.Recording;
import dev.tactus.internal.step.Stepper;
import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.time.VirtualClock;
import dev.tactus.internal.topic.Topics;
import dev.tactus.internal.util.Threads;
import dev.tactus.internal.watch.Feeder;
import dev.tactus.internal.watch.WatchedSource;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One life of a scheduler, from its start until its nodes are shut down. One thread at a time drives it. */
public final class Engine {
    /** Time for the threads that have been told to end to do so. */
    private static final long THREAD_EXIT_NANOS = 200_000_000;

    private final Layout layout;
    private final Platform platform;
    private final Services services;
    private final Timeline timeline;
    private final RunControl control;
    private final Threads threads;
    private final Outputs outputs;
    private final SteppingWatch steppingWatch = new SteppingWatch();
    private final Supplier<String> report;
    private final List<NodeSlot> nodes;
    private final Map<String, NodeSlot> byName = new LinkedHashMap<>();
    private final Lifecycle lifecycle;

    private final Chores chores;
    private final Topics topics;
    private final Shutdown shutdown;
    private final Stepper stepper;
    private final Lanes lanes;
    private final Map<LaneSpec, WatchedSource> sources;
    private final long stopTimeout;

    private final AtomicReference<@Nullable Thread> driving = new AtomicReference<>();
    private final AtomicBoolean finishing = new AtomicBoolean();
    private volatile boolean finished;
    private volatile boolean failedToStart;
    private volatile Driver driver;
    private volatile @Nullable Feeder feeder;

    /** Whether the driving thread has left the nodes to the lanes, and is free to act on a stop. */
    private volatile boolean coordinating;

    /** The driving thread's. */
    private boolean initialised;

    /** Builds every part, and opens the blackbox. {@code report} is logged at the end. */
    Engine(Blueprint blueprint, Supplier<String> report) {
        this.report = report;
        Settings settings = blueprint.settings();
        layout = blueprint.layout();
        platform = blueprint.platform();
        control = blueprint.control();
        stopTimeout = settings.get(Setting.STOP_TIMEOUT);
        VirtualClock virtual = settings.get(Setting.DETERMINISTIC) ? blueprint.virtualClock() : null;
        timeline = new Timeline(virtual == null ? platform.clock() : virtual, layout.cycle());
        threads = new Threads(settings.get(Setting.NAME));
        outputs = new Outputs(blueprint, timeline, threads);
        services = new Services(settings, timeline, outputs.sink, control, new Pauses(outputs.sink));
        nodes = NodeSlot.allOf(layout, blueprint.topics(), services);
        nodes.forEach(node -> byName.put(node.spec.name(), node));
        lifecycle = new Lifecycle(nodes, services, threads);
        chores = new Chores(lifecycle, services);
        topics = blueprint.topics();
        shutdown = new Shutdown(lifecycle, services, threads);
        lanes = new Lanes(layout, nodes, services, blueprint.frontEnds());
        sources = WatchedSource.allOf(lanes);
        stepper = new Stepper(lanes, virtual);
        driver = stepper;

        if (layout.cycle().rate().hertz() > settings.get(Setting.TICK_RATE).hertz()) {
            noteRaisedCycle(layout.cycle().rate());
        }
        Stream.concat(layout.warnings().stream(), plan().problems().stream())
                .forEach(line -> services.sink().event(EventKind.CAUTION, Sink.NO_NODE, 0, line));
        for (NodeSlot node : nodes) {
            if (node.spec.safety().critical() && node.spec.safety().watchdogNanos() == Timeline.NEVER) {
                node.report(
                        EventKind.CAUTION,
                        0,
                        0,
                        "is critical, but a hang would go unnoticed. Give it a watchdog timeout");
            }
        }
    }

    private void cyclesBegin() {
        failedToStart = false;
        outputs.cyclesBegin();
    }

    /** See {@link Scheduler#tick}; a null {@code wanted} means all nodes. {@code pace} runs just before the cycle. */
    public void step(@Nullable BitSet wanted, Runnable pace) {
        takeTheWheel();
        try {
            if (control.isRunning()) {
                stepOnce(wanted, pace);
            }
        } catch (RuntimeException | Error e) {
            control.stop();
            throw e;
        } finally {
            letGo();
        }
        throwIfHalted();
    }

    /** From within a step's {@code pace}: waits, watched, for a lane's pacing source. False if it has none. */
    public boolean awaitSourceOf(String lane) {
        for (Map.Entry<LaneSpec, WatchedSource> source : sources.entrySet()) {
            if (source.getKey().name().equals(lane)) {
                source.getValue().await();
                return true;
            }
        }
        return false;
    }

    private void stepOnce(@Nullable BitSet wanted, Runnable pace) {
        if (!initialised) {
            initialised = true;
            failedToStart = true;
            lifecycle.initAll();
            cyclesBegin();
            if (stepper.runsOnThreads()
                    && steppingWatch.start(lanes, sources.values(), threads, this::safeWhatNeedsIt)) {
                outputs.logInBackground(); // Or a hang would be silent.
            }
        }
        chores.run(stopTimeout);
        pace.run();
        if (control.isRunning()) {
            stepper.step(wanted);
            chores.serveIsolated(stopTimeout);
        }
        outputs.logNow();
        outputs.chores();
    }

    private void safeWhatNeedsIt() {
        chores.serveIsolated(0);
        shutdown.safeAllIfHalted(stepper);
    }

    /** See {@link Scheduler#runFor}. */
    void run(long durationNanos) {
        takeTheWheel();
        StopOnSignal signals = new StopOnSignal(services.settings().get(Setting.NAME), this::stopAndWait);
        try {
            if (services.settings().get(Setting.DETERMINISTIC)) {
                long end = timeline.logicalNow() + durationNanos;
                while (control.isRunning()
                        && timeline.logicalNow() < end
                        && !Thread.currentThread().isInterrupted()) {
                    stepOnce(null, () -> {});
                }
            } else if (control.isRunning()) {
                runLive(durationNanos);
            }
        } finally {
            control.stop();
            letGo();
            signals.close();
        }
        throwIfHalted();
    }

    private void runLive(long durationNanos) {
        failedToStart = true;
        steppingWatch.stop();
        outputs.logInBackground();
        Feeder outside = new Feeder(layout, nodes, topics, services, platform.env());
        feeder = outside;
        LiveDriver live = new LiveDriver(lanes, sources, threads, platform);
        driver = live;
        outputs.addDegradations(live.prepare());
        live.checkRequirements();
        lifecycle.prepareHelpers();
        lifecycle.initAll();
        outside.start(threads);
        coordinating = true;
        live.run(durationNanos, this::cyclesBegin, () -> {
            chores.run(0);
            outputs.chores();
        });
    }

    private void takeTheWheel() {
        Thread other = driving.compareAndExchange(null, Thread.currentThread());
        if (other != null) {
            throw new IllegalStateException("the scheduler is already being run, by thread '" + other.getName()
                    + "'. Call run, runFor and tickOnce from one thread at a time, and never from a node");
        }
    }

    /** A stop that comes before this is seen here, and one that comes after it sees that nobody is driving. */
    private void letGo() {
        driving.set(null);
        if (!control.isRunning()) {
            finishAndWait();
        }
    }

    private void throwIfHalted() {
        if (control.isHalted()) {
            finishAndWait();
            EmergencyStopException stop = control.emergency().orElseThrow();
            throw new EmergencyStopException(stop.reason(), stop.nodeName().orElse(null), stop.getCause());
        }
        outputs.recording.ifPresent(Recording::throwIfUnrecordable);
    }

    /** Called after a stop has been asked for. If no thread is driving, none would act on it, so this one does. */
    void actOnStop() {
        Thread current = driving.get();
        if (current == Thread.currentThread() || threads.owns(Thread.currentThread())) {
            return;
        }
        if (current == null) {
            finish();
        } else if (!coordinating) {
            sources.values().forEach(WatchedSource::cancel);
            shutdown.safeAllIfHalted(driver); // The driving thread is in the nodes' code, and may be stuck there.
        }
    }

    /** Stops, and waits until the nodes are shut down unless that would be to wait for the caller itself. */
    void stopAndWait() {
        control.stop();
        if (driving.get() != Thread.currentThread() && !threads.owns(Thread.currentThread())) {
            sources.values().forEach(WatchedSource::cancel);
            // The driving thread goes first, unless it is stuck in a node.
            Threads.await(stopTimeout, () -> driving.get() == null);
            finishAndWait();
        }
    }

    private void finishAndWait() {
        finish();
        Threads.await(Timeline.NEVER, () -> finished); // Whoever is finishing takes bounded time.
    }

    private void finish() {
        if (!finishing.compareAndSet(false, true)) {
            return;
        }
        boolean clean = false;
        try {
            long stoppedAt = timeline.logicalNow();
            clean = shutdown.run(driver);
            timeline.hold(stoppedAt, stoppedAt);
            Feeder outside = feeder;
            if (outside != null) {
                outside.close(clean);
            }
        } finally {
            try {
                steppingWatch.stop();
                driver.close();
                outputs.close(ending(clean), report);
                Threads.await(THREAD_EXIT_NANOS, threads::allEnded);
            } finally {
                finished = true;
            }
        }
    }

    private Status.State ending(boolean clean) {
        if (control.isHalted()) {
            return Status.State.EMERGENCY_STOP;
        }
        return failedToStart ? Status.State.FAILED_TO_START : clean ? Status.State.CLEAN : Status.State.STUCK;
    }

    /** See {@link Scheduler#setNodeRate}. */
    void setNodeRate(String name, Frequency rate) {
        NodeSlot node = known(name);
        Registry.checkAdjustable(node.spec);
        Registry.checkRate(node.spec, rate, services.settings());
        Pace pace = node.spec.limits().resolve(rate, timeline.nextCycle()).asOwnRate();
        if (node.triggers == null && timeline.raiseCycleRate(pace.period(), pace.from())) {
            noteRaisedCycle(rate);
        }
        node.setPace(pace);
    }

    /** See {@link Scheduler#recover}. */
    boolean recover(String name) {
        boolean isolated = known(name).state.requestRecovery() && control.isRunning();
        if (isolated) {
            control.requestChores();
        }
        return isolated;
    }

    private NodeSlot known(String name) {
        return node(name).orElseThrow(() -> Checks.unknownNode(name, byName.keySet()));
    }

    private void noteRaisedCycle(Frequency rate) {
        String line =
                "the cycle rate is raised to " + rate + ", that of the fastest node; nodes without a rate stay at "
                        + services.settings().get(Setting.TICK_RATE);
        services.sink().event(EventKind.NOTICE, Sink.NO_NODE, timeline.logicalNow(), line);
    }

    Plan plan() {
        return new PlanView(
                layout,
                nodes.stream().map(NodeSlot::pace).toList(),
                FrontEnd.rolesOf(layout, lanes.frontEnds()),
                timeline.grid().period());
    }

    Optional<NodeSlot> node(String name) {
        return Optional.ofNullable(byName.get(name));
    }

    List<NodeSlot> nodes() {
        return nodes;
    }

    Outputs outputs() {
        return outputs;
    }

    Timeline timeline() {
        return timeline;
    }

    /** What steps this engine, for tests that bend its virtual time. */
    public Stepper stepper() {
        return stepper;
    }
}
