package dev.tactus.internal.live;

import dev.tactus.StartException;
import dev.tactus.internal.config.Setting;
import dev.tactus.internal.lane.Lane;
import dev.tactus.internal.lane.Lanes;
import dev.tactus.internal.node.LaneHistory;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.plan.LaneSpec;
import dev.tactus.internal.run.Services;
import dev.tactus.internal.safety.Driver;
import dev.tactus.internal.safety.Supervisor;
import dev.tactus.internal.safety.Watchdog;
import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.util.Threads;
import dev.tactus.internal.watch.Monitor;
import dev.tactus.internal.watch.WatchedSource;
import dev.tactus.rt.Degradation;
import dev.tactus.rt.internal.GarbageCollector;
import dev.tactus.rt.internal.Os;
import dev.tactus.rt.internal.Sleeper;
import dev.tactus.rt.internal.Waiter;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;

/** Gives every lane its thread and lets them run by the real clock. For the thread that called {@code run}. */
public final class LiveDriver implements Driver {
    /** Time for the threads to get from the gate to their first wait. */
    private static final long LEAD_NANOS = 2_000_000;

    /**
     * The first release comes this long after a whole millisecond of the clock, which is when Linux takes its own tick. A
     * grid that began beside that by chance would meet the interrupt for the whole run. At a period that is a multiple
     * of 100 or 125 us, no release then comes in the 40 us after a tick.
     */
    private static final long PHASE_NANOS = 340_000;

    /** How often the caller's thread looks for a stop, and for threads that ticks have tied up. */
    private static final long POLL_NANOS = 5_000_000;

    private final Services services;
    private final Platform platform;
    private final List<Lane> lanes;
    private final List<NodeSlot> nodes;
    private final Lane[] laneOf;
    private final Workers workers;
    private final Rig rig;
    private final Sleeper sleeper;
    private final List<LiveLane> liveLanes = new CopyOnWriteArrayList<>();
    private final Map<LaneSpec, WatchedSource> sources;
    private final ComputePool pool;
    private final Monitor monitor;

    /** Loads native code if the settings need it, and starts nothing. */
    public LiveDriver(Lanes planned, Map<LaneSpec, WatchedSource> sources, Threads threads, Platform platform) {
        services = planned.services();
        this.sources = sources;
        this.platform = platform;
        nodes = planned.nodes();
        long warmup = services.settings().get(Setting.WARMUP);
        lanes = planned.build(() -> LaneHistory.warmingUp(warmup));
        rig = new Rig(
                services,
                threads,
                new RealTimeSetup(services.settings(), planned.layout().lanes(), platform),
                new StartGate());
        sleeper = rig.setup().os().newSleeper();
        laneOf = new Lane[nodes.size()];
        lanes.forEach(lane -> lane.spec.nodes().forEach(id -> laneOf[id] = lane));
        workers = new Workers(
                threads,
                services.control(),
                rig.setup().os(),
                platform.clock(),
                rig.setup().saferTuning(),
                rig.setup()::apply);
        pool = new ComputePool(
                lanes.stream()
                        .filter(lane -> lane.spec.kind() == LaneSpec.Kind.POOLED)
                        .toList(),
                rig);
        monitor = new Monitor(
                services,
                rig.setup().os().newSleeper(),
                new Watchdog(NodeSlot.guardsOf(nodes), services),
                sources.values());
    }

    /** The threads that are to make the supervisor's calls. */
    public Workers workers() {
        return workers;
    }

    /** Starts the threads of an emergency stop, and rehearses one on them. {@code whenOver} runs at ordinary priority. */
    public void supervise(Supervisor supervisor, Runnable whenOver) {
        Os os = rig.setup().os();
        workers.prestart(supervisor.order().actuators());
        StopRehearsal.run(workers, platform.clock(), os.newSleeper());
        SupervisorThread thread =
                new SupervisorThread(supervisor, workers, services, os.newSleeper(), platform.clock());
        AtomicBoolean realTime = new AtomicBoolean();
        rig.start(
                "supervisor",
                0,
                () -> realTime.set(rig.setup().apply(rig.setup().monitorTuning())),
                () -> {
                    thread.run();
                    if (realTime.get()) {
                        os.reprioritise(os.currentThreadId(), 0);
                    }
                    whenOver.run();
                });
        thread.listen();
    }

    /** Starts and tunes every other thread, and holds them. */
    public void prepare() {
        GarbageCollector collector = new GarbageCollector();
        services.pauses().countCollectionsWith(collector::pauseCount);
        rig.setup().applyToProcess(collector);
        Rehearsal.run(platform.clock(), sleeper);
        for (Lane lane : lanes) {
            if (lane.spec.kind() != LaneSpec.Kind.POOLED) {
                LiveLane live = new LiveLane(lane, pacerOf(lane), rig, sleeper);
                liveLanes.add(live);
                live.start();
            }
        }
        pool.replenish();
        rig.start("watchdog", 0, () -> rig.setup().apply(rig.setup().monitorTuning()), () -> {
            rig.gate().pass();
            monitor.run();
        });
    }

    /** What the host has refused. */
    public List<Degradation> degradations() {
        return rig.setup().degradations();
    }

    private Pacer pacerOf(Lane lane) {
        WatchedSource source = sources.get(lane.spec);
        if (source != null) {
            return new SourcePacer(lane, source, services);
        }
        long period = lane.nodes().stream()
                .mapToLong(node -> node.pace().period().nanos())
                .min()
                .orElseThrow();
        Sleeper own = rig.setup().os().newSleeper();
        return new ClockPacer(
                lane, services, own, new Waiter(rig.setup().waitStrategyOf(lane.spec), period, platform.clock(), own));
    }

    /** Throws {@link StartException} if real time was required and not given. */
    public void checkRequirements() {
        rig.setup().checkRequired();
    }

    /** Runs until a stop is asked for, the time is up or the calling thread is interrupted. */
    public void run(long durationNanos, Runnable whenTimeFlows) {
        Timeline timeline = services.timeline();
        long end = timeline.logicalNow() + durationNanos;
        nodes.forEach(
                node -> node.tick.forgetEnd()); // Ticks that were stepped before were measured from another origin.
        long soonest = platform.clock().nanos() + LEAD_NANOS;
        timeline.flowFrom(soonest + Math.floorMod(PHASE_NANOS - soonest, 1_000_000L));
        whenTimeFlows.run();
        rig.gate().open(end);
        while (services.control().isRunning() && !Thread.currentThread().isInterrupted()) {
            long now = timeline.now();
            if (now >= end) {
                return;
            }
            for (int i = 0; i < liveLanes.size(); i++) {
                liveLanes.get(i).replenish();
            }
            pool.replenish();
            sleeper.sleepUntil(timeline.toClock(Math.min(end, now + POLL_NANOS)));
        }
    }

    @Override
    public void finishCycle() {
        rig.gate().abandon();
        for (int i = 0; i < liveLanes.size(); i++) {
            liveLanes.get(i).cancelWait();
        }
        pool.wakeAll();
        sleeper.wake();
    }

    @Override
    public boolean isWalking() {
        for (int i = 0; i < liveLanes.size(); i++) {
            if (liveLanes.get(i).holdsUpAStop()) {
                return true;
            }
        }
        return false;
    }

    @Override
    public boolean hasTurnLeft(int node) {
        return laneOf[node].hasTurnLeft(node);
    }

    @Override
    public int holderOf(int node) {
        return laneOf[node].holderIfCooperative();
    }

    @Override
    public void close() {
        monitor.close();
        for (int i = 0; i < liveLanes.size(); i++) {
            liveLanes.get(i).close();
        }
    }
}
