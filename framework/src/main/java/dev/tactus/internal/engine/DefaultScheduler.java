package dev.tactus.internal.engine;

import dev.tactus.ConfigurationException;
import dev.tactus.Frequency;
import dev.tactus.Node;
import dev.tactus.NodeBuilder;
import dev.tactus.Plan;
import dev.tactus.SafetyStats;
import dev.tactus.Scheduler;
import dev.tactus.SchedulerConfig;
import dev.tactus.Topic;
import dev.tactus.internal.config.Checks;
import dev.tactus.internal.config.Config;
import dev.tactus.internal.config.NodeDraft;
import dev.tactus.internal.config.NodeSpec;
import dev.tactus.internal.config.Setting;
import dev.tactus.internal.config.Settings;
import dev.tactus.internal.event.Sink;
import dev.tactus.internal.lane.FrontEnd;
import dev.tactus.internal.live.Platform;
import dev.tactus.internal.plan.Layout;
import dev.tactus.internal.plan.PlanView;
import dev.tactus.internal.plan.Registry;
import dev.tactus.internal.run.RunControl;
import dev.tactus.internal.stats.SafetyTally;
import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.time.VirtualClock;
import dev.tactus.internal.topic.Ring;
import dev.tactus.internal.topic.Topics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The one implementation of {@link Scheduler}. Until the start it collects the configuration under its lock; from then
 * on it passes each call to the {@link Engine} without one.
 */
public final class DefaultScheduler extends SchedulerQueries implements NodeDraft.Owner {
    private final Platform platform;
    private final Topics topics = new Topics();
    private final RunControl control = new RunControl();
    private final VirtualClock virtualClock = new VirtualClock();
    private final Registry registry = new Registry(topics);
    private final Set<NodeDraft> unbuilt = new LinkedHashSet<>();
    private final SafetyTally tally = new SafetyTally();
    private final List<Sink> observers = new ArrayList<>(List.of(tally));
    private BiFunction<String, Node, Node> decorator = (name, node) -> node;
    private final Map<String, FrontEnd> frontEnds = new HashMap<>();
    private int unnamed;
    private volatile Settings settings = Settings.DEFAULTS;

    /** Set by {@code close} and by the end of a run. */
    private volatile boolean spent;

    /** A scheduler on this machine. */
    public DefaultScheduler() {
        this(Platform.SYSTEM);
    }

    /** A scheduler on the given machine. */
    public DefaultScheduler(Platform platform) {
        this.platform = platform;
    }

    /** The scheduler behind the interface, for a front end. */
    public static DefaultScheduler of(Scheduler scheduler) {
        if (scheduler instanceof DefaultScheduler own) {
            return own;
        }
        throw new ConfigurationException("the scheduler is " + scheduler + ". Give one made by Scheduler.create()");
    }

    /** Lets a front end rule the lane of this name. */
    public synchronized void addFrontEnd(String lane, FrontEnd rules) {
        checkNotStarted();
        if (frontEnds.putIfAbsent(lane, rules) != null) {
            throw new ConfigurationException(
                    "scheduler '" + schedulerName() + "' has a lane '" + lane + "' already. Merge the two");
        }
    }

    /** A node as {@link #decorate} wants it. */
    public synchronized Node decorated(String name, Node node) {
        return decorator.apply(name, node);
    }

    /** The clock of deterministic mode, on which a test can make a tick take time. */
    public VirtualClock virtualClock() {
        return virtualClock;
    }

    /** Has {@code observer} told of every tick and event. */
    public synchronized void observe(Sink observer) {
        checkNotStarted();
        observers.add(observer);
    }

    /** Has each node that is added from now on replaced by what {@code wrap} makes of it and its name. */
    public synchronized void decorate(BiFunction<String, Node, Node> wrap) {
        decorator = wrap;
    }

    /** Whether a node of this name has been built. */
    public synchronized boolean has(String nodeName) {
        return registry.has(nodeName);
    }

    /** The settings so far. */
    public Settings settings() {
        return settings;
    }

    /** The scheduler's topics. */
    public Topics topics() {
        return topics;
    }

    @Override
    protected synchronized Scheduler change(UnaryOperator<Settings> change) {
        checkNotStarted();
        settings = change.apply(settings);
        return this;
    }

    private void checkNotStarted() {
        if (engine != null || spent) {
            throw new IllegalStateException("scheduler '" + schedulerName() + "' has " + (spent ? "ended" : "started")
                    + ". Configure it and add its nodes before the first run, runFor or tickOnce");
        }
    }

    @Override
    public Scheduler applyConfig(SchedulerConfig config) {
        if (config instanceof Config made) {
            return change(own -> own.overriddenBy(made.settings()));
        }
        throw new ConfigurationException(
                "the configuration is " + config + ". Make one from SchedulerConfig.defaults()");
    }

    @Override
    public synchronized NodeBuilder add(Node node) {
        String name = node.name();
        return add("".equals(name) ? "node-" + ++unnamed : name, node);
    }

    @Override
    public synchronized NodeBuilder add(String name, Node node) {
        checkNotStarted();
        NodeDraft draft = new NodeDraft(
                this, Checks.name("node", name), decorator.apply(name, Objects.requireNonNull(node, "node")));
        unbuilt.add(draft);
        return draft;
    }

    @Override
    public synchronized boolean withdraw(NodeDraft draft) {
        return unbuilt.remove(draft);
    }

    @Override
    public synchronized Scheduler register(NodeSpec spec, List<String> warnings) {
        checkNotStarted();
        registry.add(spec);
        warnings.forEach(warning -> LoggerFactory.getLogger(Scheduler.class).warn("{}: {}", schedulerName(), warning));
        return this;
    }

    /** The engine, which the first call builds. That ends the configuration. */
    public Engine engine() {
        if (spent) {
            throw new IllegalStateException(
                    "scheduler '" + schedulerName() + "' has ended, and runs only once. Create another");
        }
        Engine started = engine;
        return started != null ? started : buildEngine();
    }

    private void checkComplete() {
        if (!unbuilt.isEmpty()) {
            throw new ConfigurationException("node '"
                    + unbuilt.iterator().next().name() + "' was added but never built. End its calls with build()");
        }
        registry.checkComplete(settings);
    }

    /** Gives the nodes to a replay. The scheduler will then never run them itself. */
    public synchronized Layout retire() {
        checkNotStarted();
        checkComplete();
        spent = true;
        return registry.layout(settings);
    }

    private synchronized Engine buildEngine() {
        Engine started = engine;
        if (started == null) {
            checkComplete();
            Blueprint blueprint = new Blueprint(
                    settings,
                    registry.layout(settings),
                    topics,
                    control,
                    platform,
                    virtualClock,
                    List.copyOf(observers),
                    Map.copyOf(frontEnds));
            started = new Engine(blueprint, this::status);
            engine = started;
            started.outputs().attach(started.nodes(), this);
        }
        return started;
    }

    @Override
    public void run() {
        run(Timeline.NEVER);
    }

    @Override
    public void runFor(Duration duration) {
        run(Checks.notNegative("the time given to runFor", duration));
    }

    private void run(long nanos) {
        try {
            engine().run(nanos);
        } finally {
            if (!control.isRunning()) {
                spent = true;
            }
        }
    }

    @Override
    public void tickOnce() {
        engine().step(null, () -> {});
    }

    @Override
    public void tick(String... nodeNames) {
        List<String> known = nodeList();
        BitSet wanted = new BitSet();
        for (String name : nodeNames) {
            int id = known.indexOf(Objects.requireNonNull(name, "node name"));
            if (id < 0) {
                throw Checks.unknownNode(name, known);
            }
            wanted.set(id);
        }
        engine().step(wanted, () -> {});
    }

    @Override
    public void stop() {
        control.stop();
        actOnStop();
    }

    @Override
    public void emergencyStop(String reason) {
        control.halt(reason, null, null);
        actOnStop();
    }

    private void actOnStop() {
        Engine started = engine;
        if (started != null) {
            started.actOnStop();
        }
    }

    @Override
    public void close() {
        spent = true;
        control.stop();
        Engine started = engine;
        if (started != null) {
            started.stopAndWait();
            started.outputs().removeMeters();
        }
    }

    @Override
    public boolean isRunning() {
        return engine != null && control.isRunning();
    }

    @Override
    public AtomicBoolean runningFlag() {
        return control.flag();
    }

    @Override
    public void setNodeRate(String nodeName, Frequency rate) {
        Objects.requireNonNull(rate, "rate");
        if (engine == null) {
            synchronized (this) {
                if (engine == null) {
                    registry.changeRate(nodeName, rate);
                    return;
                }
            }
        }
        Objects.requireNonNull(engine).setNodeRate(nodeName, rate);
    }

    @Override
    public boolean recover(String nodeName) {
        Engine started = engine;
        if (started == null && !nodeList().contains(nodeName)) {
            throw Checks.unknownNode(nodeName, nodeList());
        }
        return started != null && started.recover(nodeName);
    }

    @Override
    public SafetyStats safetyStats() {
        return tally.snapshot(control.emergency(), topics.futureStamps());
    }

    @Override
    public <T> void publish(Topic<T> topic, T message) {
        publish(topic, message, nowNanos());
    }

    @Override
    public <T> void publish(Topic<T> topic, T message, long timestampNanos) {
        topics.channel(topic.name()).publish(topic, message, timestampNanos, nowNanos());
    }

    @Override
    public <T> @Nullable T latest(Topic<T> topic) {
        Ring.Cell<T> newest = topics.channel(topic.name()).latest(topic);
        return newest == null ? null : newest.message();
    }

    @Override
    public String schedulerName() {
        return settings.get(Setting.NAME);
    }

    @Override
    synchronized Layout layoutSoFar() {
        return registry.layout(settings);
    }

    @Override
    public Plan plan() {
        Engine started = engine;
        if (started != null) {
            return started.plan();
        }
        synchronized (this) {
            Layout layout = layoutSoFar();
            return new PlanView(layout, layout.paces(), FrontEnd.rolesOf(layout, frontEnds), layout.cycle());
        }
    }

    @Override
    public String status() {
        String state = control.emergency()
                .map(Throwable::getMessage)
                .orElse(!control.isRunning() ? "stopped" : engine == null ? "not started" : "running");
        return StatusReport.of(this, state, engine);
    }
}
