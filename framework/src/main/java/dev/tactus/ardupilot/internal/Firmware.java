package dev.tactus.ardupilot.internal;

import dev.tactus.ConfigurationException;
import dev.tactus.ExecutionClass;
import dev.tactus.Frequency;
import dev.tactus.Node;
import dev.tactus.PacingSource;
import dev.tactus.Scheduler;
import dev.tactus.Units;
import dev.tactus.ardupilot.ApScheduler;
import dev.tactus.ardupilot.PerfInfo;
import dev.tactus.ardupilot.Task;
import dev.tactus.ardupilot.TaskStats;
import dev.tactus.ardupilot.TaskTable;
import dev.tactus.internal.config.Limits;
import dev.tactus.internal.config.NodeSpec;
import dev.tactus.internal.config.Placement;
import dev.tactus.internal.config.Role;
import dev.tactus.internal.config.Safety;
import dev.tactus.internal.config.Wiring;
import dev.tactus.internal.engine.DefaultScheduler;
import dev.tactus.internal.engine.Engine;
import dev.tactus.internal.lane.FrontEnd;
import dev.tactus.internal.lane.LanePolicy;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.run.Services;
import dev.tactus.internal.time.Period;
import dev.tactus.internal.time.Timeline;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The one implementation of {@link ApScheduler}. It turns a table into nodes; {@link LoopPolicy} does the rest. */
public final class Firmware implements ApScheduler {
    private static final String LANE = "ardupilot";

    private final DefaultScheduler scheduler;
    private final AtomicIntegerArray parameters = new AtomicIntegerArray(
            Arrays.stream(Parameter.values()).mapToInt(each -> each.initial).toArray());
    private final ReentrantLock lock = new ReentrantLock();
    private final LoopStats stats = new LoopStats();
    private final Logger logger = LoggerFactory.getLogger(ApScheduler.class);
    private Consumer<String> console = line -> logger.info("{}", line);
    private Consumer<PerfReport> listener = report -> {};
    private @Nullable PacingSource source;
    private @Nullable Path dataFlash;
    private @Nullable Node mavlink;
    private volatile @Nullable LoopPolicy policy;

    /** When {@link #loop} is to begin the next loop, by {@link System#nanoTime}. */
    private long nextLoopAt;

    /** A facade for this scheduler. */
    public Firmware(Scheduler scheduler) {
        this.scheduler = DefaultScheduler.of(scheduler);
    }

    private LoopPolicy policy() {
        LoopPolicy initialised = policy;
        if (initialised == null) {
            throw new IllegalStateException("the ArduPilot scheduler has no tasks yet. Call init first");
        }
        return initialised;
    }

    private ApScheduler beforeInit(Runnable change) {
        if (policy != null) {
            throw new IllegalStateException("init has been called. Call it once, after every other setting");
        }
        change.run();
        return this;
    }

    @Override
    public ApScheduler setParameter(String name, int value) {
        Parameter parameter = Parameter.named(name);
        parameters.set(parameter.ordinal(), parameter.checked(value));
        return this;
    }

    @Override
    public int parameter(String name) {
        return parameters.get(Parameter.named(name).ordinal());
    }

    @Override
    public ApScheduler loadParameters(Path file) {
        ParameterFile.read(file).forEach((parameter, value) -> parameters.set(parameter.ordinal(), value));
        return this;
    }

    @Override
    public ApScheduler waitForSample(PacingSource sample) {
        return beforeInit(() -> source = Objects.requireNonNull(sample, "source"));
    }

    @Override
    public ApScheduler console(Consumer<String> lines) {
        return beforeInit(() -> console = Objects.requireNonNull(lines, "lines"));
    }

    /** Has each report passed to {@code reports}, which must not keep it. */
    public void onReport(Consumer<PerfReport> reports) {
        beforeInit(() -> listener = reports);
    }

    @Override
    public ApScheduler dataFlash(Path file) {
        return beforeInit(() -> dataFlash = Objects.requireNonNull(file, "file"));
    }

    @Override
    public ApScheduler mavlink(InetSocketAddress groundStation) {
        if (groundStation.isUnresolved() || groundStation.getPort() == 0) {
            throw new ConfigurationException(
                    "the ground station is " + groundStation + ". Give a host that resolves, and a port");
        }
        try {
            return beforeInit(() -> mavlink = new MavlinkNode(groundStation, this));
        } catch (NoClassDefFoundError e) {
            throw new ConfigurationException(
                    "MAVLink's library is not on the class path. Add io.dronefleet.mavlink:mavlink:1.1.11");
        }
    }

    @Override
    public ApScheduler init(TaskTable vehicle, TaskTable common) {
        return init(Merge.of(vehicle, common));
    }

    @Override
    public ApScheduler init(TaskTable table) {
        return beforeInit(() -> install(table.tasks()));
    }

    private void install(List<Task> tasks) {
        if (tasks.isEmpty()) {
            throw new ConfigurationException("the task table is empty. Add a task");
        }
        Set<String> taken = new HashSet<>(scheduler.nodeList());
        List<TaskRecord> records = new ArrayList<>();
        for (Task task : tasks) {
            String name = task.name();
            for (int n = 2; !taken.add(name); n++) {
                name = task.name() + " #" + n;
            }
            records.add(new TaskRecord(task, name));
        }
        LoopPolicy loop = new LoopPolicy(List.copyOf(records), parameters, stats, lock, scheduler);
        Period period = new Period(Units.hz(1e6 / loop.periodMicros));
        scheduler.addFrontEnd(LANE, new Rules(loop, Optional.ofNullable(source), period));
        scheduler.tickRate(period.rate());
        records.forEach(
                record -> scheduler.register(specOf(record, loop, period), warningsOf(record.task, loop.rateHz)));
        scheduler
                .add(LANE + "-output", new OutputNode(tasks, console, listener, dataFlash, loop::isVirtual))
                .order(Integer.MAX_VALUE)
                .on(PerfReport.TOPIC, Overrun.TOPIC)
                .driver()
                .watchdog(Duration.ofMinutes(1))
                .build();
        scheduler.topics().channel(PerfReport.TOPIC.name()).noteOptional();
        scheduler.topics().channel(Overrun.TOPIC.name()).noteOptional();
        if (mavlink != null) {
            scheduler
                    .add(LANE + "-mavlink", mavlink)
                    .order(Integer.MAX_VALUE)
                    .rate(Units.hz(1))
                    .asyncIo()
                    .driver()
                    .watchdog(Duration.ofMinutes(1))
                    .build();
        }
        policy = loop;
    }

    private record Rules(LoopPolicy loop, Optional<PacingSource> source, Period period) implements FrontEnd {
        @Override
        public LanePolicy policy(NodeSlot[] nodes, Services services) {
            return loop.bind(services);
        }

        /** A task first runs when it is one interval old. A fast one's allowed time is the loop's, and no estimate. */
        @Override
        public Role roleOf(int index) {
            Task task = loop.tasks.get(index).task;
            long interval = TaskRecord.interval(task, loop.rateHz);
            return new Role(
                    interval > Character.MAX_VALUE ? Timeline.NEVER : period.times(interval - 1),
                    task.maxTimeMicros() * 1000L);
        }
    }

    /** The allowed time is the node's budget. It has no deadline, since the firmware punishes no task for being late. */
    private NodeSpec specOf(TaskRecord record, LoopPolicy loop, Period period) {
        Task task = record.task;
        Frequency rate = Units.hz(Math.max(1e-6, period.rate().hertz() / TaskRecord.interval(task, loop.rateHz)));
        long budget = Math.max(1, (task.isFast() ? loop.periodMicros : task.maxTimeMicros()) * 1000L);
        return new NodeSpec(
                record.nodeName,
                scheduler.decorated(record.nodeName, task.body()),
                task.priority(),
                ExecutionClass.RT,
                new Limits(rate, budget, Timeline.NEVER, true),
                Placement.frontEnd(LANE),
                Safety.DEFAULT,
                Wiring.NONE);
    }

    /** What a table's author should be told of a task under this loop rate. */
    public static List<String> warningsOf(Task task, int loopRateHz) {
        return task.isFast() && task.rateHz() > 0 && task.rateHz() < loopRateHz
                ? List.of("task '" + task.name() + "' asks for " + task.rateHz() + " Hz, but with priority "
                        + task.priority() + " it runs in every loop, at " + loopRateHz
                        + " Hz. Give it priority 4 or more to slow it")
                : List.of();
    }

    @Override
    public void loop() {
        LoopPolicy loop = policy();
        Engine engine = scheduler.engine();
        long target = loop.ended + 1;
        loop.loopsAllowed = target;
        try {
            engine.step(null, () -> awaitSample(loop, engine));
            while (loop.ended < target && scheduler.isRunning()) {
                engine.step(null, () -> {});
            }
        } finally {
            loop.loopsAllowed = Long.MAX_VALUE;
        }
    }

    private void awaitSample(LoopPolicy loop, Engine engine) {
        if (loop.isVirtual() || engine.awaitSourceOf(LANE)) {
            return;
        }
        long period = loop.periodMicros * 1000L;
        long now = System.nanoTime();
        nextLoopAt = loop.begun == 0 ? now : nextLoopAt + Math.max(1, (now - nextLoopAt) / period) * period;
        while (nextLoopAt - now > 0 && !Thread.currentThread().isInterrupted()) {
            LockSupport.parkNanos(nextLoopAt - now);
            now = System.nanoTime();
        }
    }

    /** When the latest loop began, on the firmware's clock. */
    public long loopStartMicros() {
        return policy().startMicros;
    }

    @Override
    public int ticks() {
        return (char) policy().begun;
    }

    @Override
    public int timeAvailableUsec() {
        return policy().timeAvailableMicros();
    }

    @Override
    public float loadAverage() {
        return policy().load.load;
    }

    @Override
    public double realLoad() {
        return policy().load.realLoad;
    }

    @Override
    public int loopRateHz() {
        LoopPolicy loop = policy;
        return loop == null ? parameters.get(Parameter.SCHED_LOOP_RATE.ordinal()) : loop.rateHz;
    }

    @Override
    public int loopPeriodUs() {
        return 1_000_000 / loopRateHz();
    }

    @Override
    public float loopPeriodSeconds() {
        return 1f / loopRateHz();
    }

    @Override
    public float filteredLoopRateHz() {
        return policy().load.filteredRateHz();
    }

    @Override
    public float filteredLoopTimeSeconds() {
        return policy().load.filteredSeconds;
    }

    @Override
    public float lastLoopTimeSeconds() {
        return policy().lastLoopSeconds;
    }

    @Override
    public int extraLoopUs() {
        return policy().load.extraMicros;
    }

    @Override
    public void updateLogging() {
        policy().updateLogging();
    }

    @Override
    public String taskInfo() {
        LoopPolicy loop = policy();
        int before = parameters.getAndUpdate(Parameter.SCHED_OPTIONS.ordinal(), options -> options | 1);
        return (before & 1) != 0 && loop.recordsTasks ? TasksText.of(loop.tasks) : TasksText.FIRST_LINE;
    }

    @Override
    public PerfInfo perfInfo() {
        return stats;
    }

    @Override
    public List<TaskStats> taskStats() {
        return policy().tasks.stream().map(TaskRecord::snapshot).toList();
    }

    @Override
    public Lock lock() {
        return lock;
    }
}
