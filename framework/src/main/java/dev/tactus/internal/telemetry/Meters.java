package dev.tactus.internal.telemetry;

import dev.tactus.MissCause;
import dev.tactus.NodeMetrics;
import dev.tactus.RtStats;
import dev.tactus.Scheduler;
import dev.tactus.Topic;
import dev.tactus.blackbox.internal.text.Text;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.plan.Layout;
import dev.tactus.internal.topic.Topics;
import dev.tactus.internal.util.Threads;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.FunctionTimer;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.TimeGauge;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One scheduler's Micrometer meters. Each takes its snapshot when it is read, on the reader's thread. */
public final class Meters {
    private final Logger logger = LoggerFactory.getLogger(Scheduler.class);
    private final MeterRegistry registry;
    private final Scheduler scheduler;
    private final Topics topics;
    private final List<NodeSlot> nodes;
    private final Tags tags;
    private final AtomicInteger registering = new AtomicInteger();

    // Guarded by this. Micrometer holds what a meter reads only weakly, so it is held here.
    private final List<Meter> meters = new ArrayList<>();
    private final List<Object> sources = new ArrayList<>();
    private final Set<Tags> streamsSeen = new HashSet<>();
    private boolean refused;
    private boolean closed;
    private volatile int changesSeen = -1;

    /** Registers the meters. */
    public Meters(MeterRegistry registry, Scheduler scheduler, Layout layout, List<NodeSlot> nodes, Topics topics) {
        this.registry = registry;
        this.scheduler = scheduler;
        this.nodes = nodes;
        this.topics = topics;
        // Two schedulers that start at once must not take the same name.
        synchronized (Meters.class) {
            tags = Tags.of("scheduler", freeName());
            safety();
        }
        List<String> lanes = layout.laneNames();
        nodes.forEach(node -> node(node, tags.and("node", node.spec.name(), "lane", lanes.get(node.id))));
        nodes.stream()
                .collect(Collectors.groupingBy(node -> lanes.get(node.id)))
                .forEach(this::lane);
    }

    /** Under a name that is in use, the registry would hand back the other scheduler's meters. */
    private String freeName() {
        Set<String> taken = registry.getMeters().stream()
                .map(Meter::getId)
                .filter(id -> id.getName().startsWith("tactus."))
                .map(id -> id.getTag("scheduler"))
                .collect(Collectors.toSet());
        String own = scheduler.schedulerName();
        String name = own;
        for (int n = 2; taken.contains(name); n++) {
            name = own + "-" + n;
        }
        if (!name.equals(own)) {
            logger.warn(
                    "{}: the meter registry has a scheduler of this name, so this one is tagged '{}'."
                            + " Give each its own name",
                    own,
                    name);
        }
        return name;
    }

    /** A registry that refuses a meter does not stop the robot. */
    private void add(Supplier<Meter> registration) {
        try {
            meters.add(registration.get());
        } catch (RuntimeException e) {
            if (!refused) {
                logger.warn("{}: the meter registry refused a meter: {}", scheduler.schedulerName(), Text.describe(e));
            }
            refused = true;
        }
    }

    private DoubleSupplier held(DoubleSupplier source) {
        sources.add(source);
        return source;
    }

    private void counter(String name, String what, Tags own, DoubleSupplier count) {
        add(() -> FunctionCounter.builder("tactus." + name, held(count), DoubleSupplier::getAsDouble)
                .description(what)
                .tags(own)
                .register(registry));
    }

    private void gauge(String name, String what, Tags own, DoubleSupplier value) {
        add(() -> Gauge.builder("tactus." + name, held(value), DoubleSupplier::getAsDouble)
                .description(what)
                .tags(own)
                .register(registry));
    }

    private void time(String name, String what, Tags own, DoubleSupplier nanos) {
        add(() -> TimeGauge.builder("tactus." + name, held(nanos), TimeUnit.NANOSECONDS, DoubleSupplier::getAsDouble)
                .description(what)
                .tags(own)
                .register(registry));
    }

    private static NodeMetrics of(NodeSlot node) {
        return node.metrics(0);
    }

    /** Rounded, since a counter that falls by a last digit is taken to have been reset. */
    private static long busyNanos(NodeMetrics metrics) {
        return Math.round(metrics.avgTickDurationMs() * 1e6 * metrics.totalTicks());
    }

    private void node(NodeSlot node, Tags own) {
        add(() -> FunctionTimer.builder(
                        "tactus.node.tick",
                        node,
                        each -> of(each).totalTicks(),
                        each -> busyNanos(of(each)),
                        TimeUnit.NANOSECONDS)
                .description("Ticks, and the time that they took")
                .tags(own)
                .register(registry));
        time("node.tick.worst", "The longest tick", own, () -> of(node).maxTickDurationMs() * 1e6);
        time("node.tick.best", "The shortest tick", own, () -> of(node).minTickDurationMs() * 1e6);
        time("node.tick.last", "The latest tick", own, () -> of(node).lastTickDurationMs() * 1e6);
        counter("node.errors", "Ticks that threw", own, () -> of(node).errorsCount());
        counter("node.warnings", "Calls of warn", own, () -> of(node).warningsCount());
        counter("node.shed", "Releases shed under overload", own, () -> of(node).shedTicks());
        counter("node.skipped", "Releases dropped after a miss", own, () -> of(node).skippedTicks());
        counter("node.lost.periods", "Releases that passed during a stall", own, () -> of(node).lostPeriods());
        counter("node.handovers", "Ticks that lost their lane", own, () -> of(node).handOvers());
        counter("node.messages.sent", "Messages published", own, () -> of(node).messagesSent());
        counter("node.messages.dropped", "Messages lost before it polled them", own, () -> of(node).droppedMessages());
        counter("node.messages.received", "Messages read", own, () -> of(node).messagesReceived());
        gauge(
                "node.health",
                "0 healthy, 1 warning, 2 unhealthy, 3 isolated",
                own,
                () -> node.guard().health().ordinal());
        gauge("node.safe.state", "1 in its safe state", own, () -> of(node).inSafeState() ? 1 : 0);
        gauge("node.held", "1 while it is held", own, () -> of(node).isHeld() ? 1 : 0);
        counter("node.holds", "Times that it was held", own, () -> of(node).holds());
        if (node.spec.limits().realTime()) {
            timing(() -> node.stats.rtStats(node.pace()).orElseThrow(), own);
        }
    }

    private void timing(Supplier<RtStats> stats, Tags own) {
        time("node.budget", "The budget", own, () -> stats.get().budget().toNanos());
        time("node.deadline", "The deadline", own, () -> stats.get().deadline().toNanos());
        time(
                "node.jitter",
                "The deviation of start lateness",
                own,
                () -> stats.get().jitterUs() * 1e3);
        counter(
                "node.budget.violations",
                "Ticks over the budget",
                own,
                () -> stats.get().budgetViolations());
        counter(
                "node.warmup.misses",
                "Deadlines missed during warm-up",
                own,
                () -> stats.get().warmupMisses());
        for (MissCause cause : MissCause.values()) {
            counter(
                    "node.deadline.misses",
                    "Deadlines missed",
                    own.and("cause", Text.lowerCase(cause)),
                    () -> stats.get().deadlineMisses(cause));
        }
        for (double percent : List.of(50.0, 99.0, 99.9, 100.0)) {
            Tags at = own.and("percentile", Text.number(percent));
            time(
                    "node.execution",
                    "Time of a tick since the start",
                    at,
                    () -> stats.get().executionPercentile(percent).toNanos());
            time(
                    "node.lateness",
                    "Start lateness since the start",
                    at,
                    () -> stats.get().latenessPercentile(percent).toNanos());
        }
    }

    private void lane(String name, List<NodeSlot> members) {
        Tags own = tags.and("lane", name);
        ToLongFunction<ToLongFunction<NodeMetrics>> sum =
                figure -> members.stream().map(Meters::of).mapToLong(figure).sum();
        add(() -> FunctionCounter.builder(
                        "tactus.lane.busy",
                        held(() -> sum.applyAsLong(Meters::busyNanos) / 1e9),
                        DoubleSupplier::getAsDouble)
                .description("Time spent in ticks")
                .baseUnit("seconds")
                .tags(own)
                .register(registry));
        counter(
                "lane.handovers",
                "Times that the lane went on without a node",
                own,
                () -> sum.applyAsLong(NodeMetrics::handOvers));
    }

    private void safety() {
        time("uptime", "Time since the first cycle", tags, scheduler::nowNanos);
        gauge(
                "degradations",
                "What real time needs and the host refused",
                tags,
                () -> scheduler.degradations().size());
        counter(
                "safety.budget.overruns",
                "Ticks over their budget",
                tags,
                () -> scheduler.safetyStats().budgetOverruns());
        counter(
                "safety.deadline.misses",
                "Deadlines missed",
                tags,
                () -> scheduler.safetyStats().deadlineMisses());
        counter(
                "safety.watchdog.expirations",
                "Ticks that ran for their timeout",
                tags,
                () -> scheduler.safetyStats().watchdogExpirations());
        counter(
                "safety.isolations",
                "Nodes isolated",
                tags,
                () -> scheduler.safetyStats().isolations());
        counter("safety.future.stamps", "Messages stamped in the future", tags, topics::futureStamps);
        counter(
                "safety.pauses",
                "Pauses of the whole process",
                tags,
                () -> scheduler.safetyStats().pauses());
        time(
                "safety.pause.longest",
                "The longest pause of the whole process",
                tags,
                () -> scheduler.safetyStats().longestPause().toNanos());
        gauge(
                "safety.emergency.stop",
                "1 after an emergency stop",
                tags,
                () -> scheduler.safetyStats().emergencyStop().isPresent() ? 1 : 0);
    }

    /** Registers the meters of topics and readers that have come into use since the last call. For an ordinary thread. */
    public void discover() {
        int changes = topics.changes();
        if (changes != changesSeen) {
            changesSeen = changes;
            registering.incrementAndGet();
            try {
                registerStreams();
            } finally {
                registering.decrementAndGet();
            }
        }
    }

    private synchronized void registerStreams() {
        for (Topic<?> topic : closed ? List.<Topic<?>>of() : topics.keys()) {
            Tags own = tags.and("topic", topic.name());
            if (streamsSeen.add(own)) {
                counter("topic.messages", "Messages published", own, topics.channel(topic.name())::newest);
                gauge("topic.capacity", "Messages that a reader may fall behind", own, topic::capacity);
            }
        }
        for (NodeSlot node : closed ? List.<NodeSlot>of() : nodes) {
            for (NodeMetrics.Input first : of(node).inputs()) {
                Tags own = tags.and("topic", first.topic(), "node", node.spec.name());
                Supplier<NodeMetrics.Input> input = () -> of(node).inputs().stream()
                        .filter(each -> each.topic().equals(first.topic()))
                        .findFirst()
                        .orElse(first);
                if (streamsSeen.add(own)) {
                    counter(
                            "topic.dropped",
                            "Messages lost before this node polled them",
                            own,
                            () -> input.get().dropped());
                    gauge(
                            "topic.high.water.mark",
                            "The most messages that waited for this node",
                            own,
                            () -> input.get().highWaterMark());
                }
            }
        }
    }

    /** Removes every meter. */
    public void close(long timeoutNanos) {
        // A listener that blocks holds this object's lock, and the registry's.
        if (Threads.await(timeoutNanos, () -> registering.get() == 0)) {
            remove();
        }
    }

    private synchronized void remove() {
        closed = true;
        meters.forEach(registry::remove);
        meters.clear(); // Removal is by name and tags, which a later scheduler may take.
    }
}
