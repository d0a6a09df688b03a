package dev.tactus.testkit;

import dev.tactus.EmergencyStopException;
import dev.tactus.Frequency;
import dev.tactus.Node;
import dev.tactus.NodeBuilder;
import dev.tactus.Scheduler;
import dev.tactus.Topic;
import dev.tactus.blackbox.internal.text.Text;
import dev.tactus.internal.config.Checks;
import dev.tactus.internal.engine.DefaultScheduler;
import dev.tactus.replay.Replay;
import dev.tactus.replay.ReplayResult;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.LongFunction;

/**
 * A deterministic scheduler with the means to step it, disturb it and check it. A failed check prints the recent
 * schedule. {@link TactusExtension} makes and closes one for each test; {@link #create} serves other frameworks.
 * For the test's thread.
 */
public final class TestRobot implements AutoCloseable {
    private final DefaultScheduler scheduler = new DefaultScheduler();
    private final Map<String, List<Script>> scripts = new LinkedHashMap<>();
    private final Map<String, ScriptedNode> nodes = new HashMap<>();
    private final List<TopicProbe<?>> probes = new ArrayList<>();
    private final List<TopicFeeder> feeders = new ArrayList<>();
    private final Set<String> mayThrow = new HashSet<>();
    private final Journal journal =
            new Journal(scheduler::nodeList, this::isScripted, () -> probes.forEach(TopicProbe::collect));
    private boolean closed;

    private TestRobot() {
        scheduler.deterministic(true).verbose(false);
        scheduler.observe(journal);
        scheduler.decorate((name, node) -> {
            ScriptedNode scripted = new ScriptedNode(node, scriptsOf(name), scheduler.virtualClock());
            if (!scheduler.has(name)) {
                nodes.put(name, scripted);
            }
            return scripted;
        });
    }

    /** A robot with no nodes. */
    public static TestRobot create() {
        return new TestRobot();
    }

    /** Its scheduler, to configure or to hand to the code that assembles the real robot. */
    public Scheduler scheduler() {
        return scheduler;
    }

    /** The same as {@code scheduler().add(name, node)}. */
    public NodeBuilder add(String name, Node node) {
        return scheduler.add(name, node);
    }

    /** Runs one cycle. */
    public TestRobot step() {
        if (!scheduler.runningFlag().get()
                && scheduler.safetyStats().emergencyStop().isEmpty()) {
            throw journal.failure("the scheduler has stopped, and cannot be stepped", null);
        }
        feeders.forEach(feeder -> feeder.catchUp(scheduler.nowNanos()));
        probes.forEach(TopicProbe::collect);
        scheduler.tickOnce();
        return this;
    }

    /** Runs this many cycles. */
    public TestRobot step(int cycles) {
        for (int left = Checks.atLeast("the number of cycles", cycles, 0); left > 0; left--) {
            step();
        }
        return this;
    }

    /** Runs the cycles that are released within this time. */
    public TestRobot advance(Duration time) {
        stepWhile(() -> true, time);
        return this;
    }

    /** Steps until the condition holds and returns how long that took, or fails if it does not within the limit. */
    public Duration stepUntil(BooleanSupplier condition, Duration limit) {
        long from = scheduler.nowNanos();
        if (stepWhile(() -> !condition.getAsBoolean(), limit)) {
            throw journal.failure("the condition did not hold within " + Text.time(limit.toNanos()), null);
        }
        return Duration.ofNanos(scheduler.nowNanos() - from);
    }

    /** True if the time ran out first. */
    private boolean stepWhile(BooleanSupplier condition, Duration limit) {
        long end = scheduler.nowNanos() + Checks.notNegative("the time to step", limit);
        while (condition.getAsBoolean()) {
            if (scheduler.nowNanos() >= end) {
                return true;
            }
            step();
        }
        return false;
    }

    /** Steps until an emergency stop and returns it, or fails if none comes within the limit. */
    public EmergencyStopException expectEmergencyStop(Duration limit) {
        try {
            advance(limit);
        } catch (EmergencyStopException stop) {
            return stop;
        }
        throw journal.failure("there was no emergency stop within " + Text.time(limit.toNanos()), null);
    }

    /** A new script for a node that has been added. */
    public Script script(String nodeName) {
        idOf(nodeName);
        Script script = new Script();
        scriptsOf(nodeName).add(script);
        return script;
    }

    /** Lets a node's calls that a script has hung return now. */
    public TestRobot unhang(String nodeName) {
        int id = idOf(nodeName);
        scheduler.engine().stepper().cutShort(id);
        return this;
    }

    /** Makes the operating system wake every lane this late for the next cycle. It ends the configuration. */
    public TestRobot wakeLate(Duration delay) {
        scheduler.engine().stepper().delayWakeUp(Checks.notNegative("the delay", delay));
        return this;
    }

    /** Stops the whole process for this long from now, as a collector would. It ends the configuration. */
    public TestRobot pauseProcess(Duration time) {
        scheduler.engine().stepper().pause(Checks.notNegative("the pause", time));
        return this;
    }

    /** Collects what is published on a topic from now on. */
    public <T> TopicProbe<T> probe(Topic<T> topic) {
        TopicProbe<T> probe = new TopicProbe<>(scheduler.topics().ring(topic));
        probes.add(probe);
        return probe;
    }

    /** While this robot is stepped, publishes at a rate what {@code atNanos} makes of each message's time. */
    public <T> TopicFeeder feed(Topic<T> topic, Frequency rate, LongFunction<T> atNanos) {
        TopicFeeder feeder = new TopicFeeder(
                rate, scheduler.nowNanos(), time -> scheduler.publish(topic, atNanos.apply(time), time));
        feeders.add(feeder);
        return feeder;
    }

    /**
     * Makes every message on a topic go nowhere from now on, whoever publishes it, as a cut cable would. Its publishers
     * notice nothing.
     */
    public TestRobot silence(Topic<?> topic) {
        return setSilenced(topic, true);
    }

    /** Undoes {@link #silence}. */
    public TestRobot unsilence(Topic<?> topic) {
        return setSilenced(topic, false);
    }

    private TestRobot setSilenced(Topic<?> topic, boolean silenced) {
        scheduler.topics().ring(topic);
        scheduler.topics().channel(topic.name()).setSilenced(silenced);
        return this;
    }

    /** Says that this node's own code may throw without failing the test. */
    public TestRobot allowErrors(String nodeName) {
        idOf(nodeName);
        mayThrow.add(nodeName);
        return this;
    }

    /** One node's figures and checks. */
    public NodeChecks node(String nodeName) {
        idOf(nodeName);
        return new NodeChecks(this, nodeName, Objects.requireNonNull(nodes.get(nodeName)), journal);
    }

    /** Checks that each named node began before the next in every cycle that ran both, and that there was such a cycle. */
    public TestRobot assertOrder(String... nodeNames) {
        Checks.atLeast("the number of nodes to compare", nodeNames.length, 2);
        for (int i = 1; i < nodeNames.length; i++) {
            String problem = Order.violation(journal.ticks(), idOf(nodeNames[i - 1]), idOf(nodeNames[i]));
            if (problem != null) {
                throw journal.failure(
                        "expected '" + nodeNames[i - 1] + "' before '" + nodeNames[i] + "', but " + problem, null);
            }
        }
        return this;
    }

    /** Checks that no node has missed a deadline. */
    public TestRobot assertNoMisses() {
        long misses = scheduler.safetyStats().deadlineMisses();
        if (misses > 0) {
            throw journal.failure("expected no missed deadline, but there were " + misses, null);
        }
        return this;
    }

    /**
     * Checks that a recording replays identically through this robot's nodes, or only those named. Call it in place of
     * stepping, once the nodes are added.
     */
    public void assertReplaysIdentically(Path recording, String... onlyNodes) {
        try (Replay replay = Replay.of(recording, scheduler)) {
            ReplayResult result = (onlyNodes.length == 0 ? replay : replay.only(onlyNodes)).run();
            if (!result.isIdentical()) {
                throw new AssertionError("expected " + recording + " to replay identically, but it is " + result);
            }
        }
    }

    /** The last ticks and events, as text for people. */
    public String schedule() {
        return journal.schedule();
    }

    /** Shuts the nodes down, and fails if one has thrown what was neither scripted nor allowed. */
    @Override
    public void close() {
        if (closed) {
            return;
        }
        closed = true;
        scheduler.close();
        journal.errors().forEach((node, errors) -> {
            String name = scheduler.nodeList().get(node);
            if (!mayThrow.contains(name)) {
                throw journal.failure(
                        "node '" + name + "' threw " + Text.describe(errors.get(0))
                                + ". If it should, call allowErrors",
                        errors.get(0));
            }
        });
    }

    int idOf(String nodeName) {
        List<String> names = scheduler.nodeList();
        if (!names.contains(nodeName)) {
            throw Checks.unknownNode(nodeName, names);
        }
        return names.indexOf(nodeName);
    }

    private List<Script> scriptsOf(String nodeName) {
        return scripts.computeIfAbsent(nodeName, unused -> new ArrayList<>());
    }

    private boolean isScripted(Throwable error) {
        return scripts.values().stream()
                .flatMap(List::stream)
                .anyMatch(script ->
                        error.equals(script.error) || (script.blocks && error instanceof InterruptedException));
    }
}
