package dev.tactus.internal.engine;

import dev.tactus.Frequency;
import dev.tactus.Plan;
import dev.tactus.Scheduler;
import dev.tactus.blackbox.EventKind;
import dev.tactus.internal.config.Checks;
import dev.tactus.internal.config.Setting;
import dev.tactus.internal.config.Settings;
import dev.tactus.internal.event.Sink;
import dev.tactus.internal.lane.FrontEnd;
import dev.tactus.internal.lane.Lanes;
import dev.tactus.internal.live.LiveDriver;
import dev.tactus.internal.live.Platform;
import dev.tactus.internal.live.Workers;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.plan.LaneSpec;
import dev.tactus.internal.plan.Layout;
import dev.tactus.internal.plan.PlanView;
import dev.tactus.internal.plan.Registry;
import dev.tactus.internal.record.Recording;
import dev.tactus.internal.run.Cause;
import dev.tactus.internal.run.Pauses;
import dev.tactus.internal.run.RunControl;
import dev.tactus.internal.run.Services;
import dev.tactus.internal.safety.EmergencyLatch;
import dev.tactus.internal.safety.Guard;
import dev.tactus.internal.safety.RealRounds;
import dev.tactus.internal.safety.Startup;
import dev.tactus.internal.safety.Supervisor;
import dev.tactus.internal.safety.Warnings;
import dev.tactus.internal.step.Stepper;
import dev.tactus.internal.time.Period;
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
    private final Layout layout;
    private final Platform platform;
    private final Services services;
    private final Timeline timeline;
    private final RunControl control;
    private final Threads threads;
    private final Outputs outputs;
    private final SteppingWatch steppingWatch = new SteppingWatch();
    private final Closing closing;
    private final List<NodeSlot> nodes;
    private final Map<String, NodeSlot> byName = new LinkedHashMap<>();
    private final List<Guard> guards;

    private final Topics topics;
    private final Supervision supervision;
    private final Stepper stepper;
    private final Lanes lanes;
    private final Map<LaneSpec, WatchedSource> sources;
    private final List<WatchedSource> toCancel;

    private final AtomicReference<@Nullable Thread> driving = new AtomicReference<>();

    /** Whether some thread has undertaken to wait for the stop. */
    private final AtomicBoolean awaited = new AtomicBoolean();

    /** Whether the driving thread has yet to get through the nodes' first {@code init}. */
    private volatile boolean starting = true;

    /** Builds every part, and opens the blackbox. {@code report} is logged at the end. */
    Engine(Blueprint blueprint, Supplier<String> report) {
        Settings settings = blueprint.settings();
        layout = blueprint.layout();
        platform = blueprint.platform();
        control = blueprint.control();
        settings.get(Setting.EMERGENCY_LATCH).map(EmergencyLatch::new).ifPresent(EmergencyLatch::checkOpen);
        VirtualClock virtual = settings.get(Setting.DETERMINISTIC) ? blueprint.virtualClock() : null;
        timeline = new Timeline(virtual == null ? platform.clock() : virtual, layout.cycle());
        threads = new Threads(settings.get(Setting.NAME));
        outputs = new Outputs(blueprint, timeline, threads);
        services = new Services(settings, timeline, outputs.sink, control, new Pauses(outputs.sink));
        nodes = NodeSlot.allOf(layout, blueprint.topics(), services);
        nodes.forEach(node -> byName.put(node.spec.name(), node));
        guards = NodeSlot.guardsOf(nodes);
        topics = blueprint.topics();
        topics.watchStamps((topic, lead) ->
                services.sink().event(EventKind.FUTURE_STAMP, Sink.NO_NODE, timeline.logicalNow(), lead, 0, topic));
        lanes = new Lanes(layout, nodes, services, blueprint.frontEnds());
        sources = WatchedSource.allOf(lanes);
        toCancel = List.copyOf(sources.values());
        Workers workers = new Workers(threads, control);
        stepper = new Stepper(lanes, virtual, workers, threads);
        closing = new Closing(services, stepper.supervisor().stop(), threads, outputs, report);
        supervision =
                new Supervision(services, threads, workers, stepper, driving::get, () -> starting, closing::finish);
        closing.add(supervision::close);
        closing.add(steppingWatch::stop);
        if (layout.cycle().rate().hertz() > settings.get(Setting.TICK_RATE).hertz()) {
            noteRaisedCycle(layout.cycle().rate());
        }
        Stream.concat(layout.warnings().stream(), plan().problems().stream())
                .forEach(line -> services.sink().event(EventKind.CAUTION, Sink.NO_NODE, 0, line));
        Warnings.tell(layout.nodes(), services.sink());
    }

    private void cyclesBegin() {
        starting = false;
        outputs.cyclesBegin();
        stepper.supervisor().cyclesBegin();
    }

    /** See {@link Scheduler#tick}; a null {@code wanted} means all nodes. {@code pace} runs just before the cycle. */
    public void step(@Nullable BitSet wanted, Runnable pace) {
        takeTheWheel();
        try {
            startStepping();
            stepOnce(wanted, pace);
        } catch (RuntimeException | Error e) {
            stopFor(e);
            throw e;
        } finally {
            letGo();
        }
        throwIfHalted();
    }

    /** What nodes throw never gets here, so anything but a refusal to start means that the driving thread has failed. */
    private void stopFor(Throwable failure) {
        if (starting && failure instanceof RuntimeException) {
            closing.noteFailedStart();
            control.stop();
        } else {
            control.halt(Cause.THREAD_DIED, null, failure);
        }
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

    private void startStepping() {
        if (!starting || !control.isRunning()) {
            return;
        }
        if (!services.settings().get(Setting.DETERMINISTIC)) {
            if (stepper.supervisor().order().actuators() > 0) {
                closing.stopOnSignal(this::stopAndWait);
            }
            boolean watched = steppingWatch.start(lanes, sources.values(), threads);
            if (watched || guards.stream().anyMatch(Supervisor::isReviewed)) {
                supervision.prepareToStep();
                outputs.logInBackground(); // Or a hang would be silent.
            } else {
                supervision.prepareToStepAlone();
            }
        }
        stepper.initAll(guards);
        cyclesBegin();
    }

    private void stepOnce(@Nullable BitSet wanted, Runnable pace) {
        if (control.isRunning()) {
            stepper.step(wanted, pace);
        }
        // With a stop under way, neither the log nor a meter's listener may keep this thread from carrying it out.
        if (control.isRunning()) {
            outputs.logNow();
            outputs.discoverMeters();
        }
    }

    /** See {@link Scheduler#runFor}. */
    void run(long durationNanos) {
        takeTheWheel();
        closing.stopOnSignal(this::stopAndWait);
        try {
            if (services.settings().get(Setting.DETERMINISTIC)) {
                runVirtual(durationNanos);
            } else if (control.isRunning()) {
                runLive(durationNanos);
            }
        } catch (RuntimeException | Error e) {
            stopFor(e);
            throw e;
        } finally {
            control.stop();
            letGo();
        }
        throwIfHalted();
    }

    private void runVirtual(long durationNanos) {
        long end = timeline.logicalNow() + durationNanos;
        startStepping();
        while (control.isRunning()
                && timeline.logicalNow() < end
                && !Thread.currentThread().isInterrupted()) {
            stepOnce(null, () -> {});
        }
    }

    private void runLive(long durationNanos) {
        starting = true;
        steppingWatch.stop();
        outputs.logInBackground();
        outputs.discoverMetersInBackground();
        Feeder outside = new Feeder(layout, nodes, topics, services, platform.env());
        LiveDriver live = new LiveDriver(lanes, sources, threads, platform);
        closing.add(live::close);
        closing.add(() -> outside.close(stepper.supervisor().stop().wasClean()));
        try {
            live.prepare();
        } finally {
            // Only now, so that a stop finds every thread that it has to end.
            if (!supervision.goLive(live)) {
                live.finishCycle();
                live.close();
            }
        }
        outputs.addDegradations(live.degradations());
        live.checkRequirements();
        Startup.initAll(guards, stepper.supervisor(), new RealRounds(stepper.supervisor()));
        if (control.isRunning()) {
            outside.start(threads);
            live.run(durationNanos, this::cyclesBegin);
        }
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
        awaited.compareAndSet(false, !control.isRunning());
        driving.set(null);
        if (!control.isRunning()) {
            finishAndWait();
        }
    }

    private void throwIfHalted() {
        if (control.isHalted()) {
            finishAndWait();
            throw control.emergencyToThrow();
        }
        outputs.recording.ifPresent(Recording::throwIfUnrecordable);
    }

    /** Called after a stop has been asked for. If no other thread will wait until it has been carried out, this one does. */
    void actOnStop() {
        if (closing.hasFinished()
                || (driving.get() == null && !threads.owns(Thread.currentThread()) && !awaited.getAndSet(true))) {
            finishAndWait();
        } else {
            supervision.stopAsked();
            for (int i = 0; i < toCancel.size(); i++) {
                toCancel.get(i).cancel(); // With no iterator, since the heap may be full.
            }
        }
    }

    /** Stops, and waits until the nodes are shut down unless that would be to wait for the caller itself. */
    void stopAndWait() {
        control.stop();
        actOnStop();
        if (driving.get() != Thread.currentThread() && !threads.owns(Thread.currentThread())) {
            closing.await();
        }
    }

    private void finishAndWait() {
        supervision.stopNow();
        closing.await();
    }

    /** See {@link Scheduler#setNodeRate}. */
    void setNodeRate(String name, Frequency rate) {
        NodeSlot node = known(name);
        Registry.checkAdjustable(node.spec);
        Registry.checkRate(node.spec, rate, services.settings());
        node.setPace(node.spec.limits().resolve(rate, timeline.nextCycle()).asOwnRate());
        double before = timeline.grid().period().rate().hertz();
        if (timeline.setCyclePeriod(this::shortestPeriod)) {
            nodes.forEach(NodeSlot::ring);
            Frequency cycle = timeline.grid().period().rate();
            if (cycle.hertz() > before) {
                noteRaisedCycle(cycle);
            }
        }
    }

    /** The cycle's period as the nodes' rates now ask for it. */
    private Period shortestPeriod() {
        return nodes.stream()
                .filter(node -> node.triggers == null)
                .map(node -> node.pace().period())
                .reduce(
                        layout.cycle(),
                        (one, other) -> other.rate().hertz() > one.rate().hertz() ? other : one);
    }

    /** See {@link Scheduler#recover}. */
    boolean recover(String name) {
        Guard guard = known(name).guard();
        return control.isRunning() && guard.recover();
    }

    /** The topics that are read or waited on, and have had no message. */
    List<String> silentTopics() {
        return topics.neverPublished();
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

    /** Its nodes, in running order. */
    public List<NodeSlot> nodes() {
        return nodes;
    }

    /** The order and the lanes of its nodes. */
    public Layout layout() {
        return layout;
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
