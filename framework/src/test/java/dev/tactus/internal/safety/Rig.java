package dev.tactus.internal.safety;

import static dev.tactus.Units.hz;
import static dev.tactus.Units.secs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.tactus.ExecutionClass;
import dev.tactus.Health;
import dev.tactus.Node;
import dev.tactus.NodeBuilder;
import dev.tactus.NodeMetrics;
import dev.tactus.Topic;
import dev.tactus.blackbox.EventKind;
import dev.tactus.blackbox.internal.text.EventText;
import dev.tactus.internal.engine.DefaultScheduler;
import dev.tactus.internal.event.Report;
import dev.tactus.internal.event.Sink;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.util.Threads;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;

/** A robot of {@link Motor}s, which a test drives in the same words on any clock. */
final class Rig implements AutoCloseable {
    static final Topic<Long> PULSE = Topic.of("pulse", Long.class);

    /** The ways to run a robot. A stepped one has a thread that calls {@code tickOnce} again and again. */
    enum Mode {
        VIRTUAL,
        STEPPED,
        LIVE
    }

    final DefaultScheduler robot = new DefaultScheduler();
    final List<String> order = new CopyOnWriteArrayList<>();
    final Queue<Report> events = new ConcurrentLinkedQueue<>();

    /** What the run or a step has thrown. */
    volatile Throwable thrown;

    /** Whether the test is over, so that no call is to hang any more. */
    volatile boolean over;

    private final Mode mode;
    private final Map<String, Motor> motors = new ConcurrentHashMap<>();
    private final long born = System.nanoTime();
    private List<String> names;
    private Thread runner;
    Supervisor supervisor;

    Rig(Mode mode) {
        this.mode = mode;
        robot.verbose(false).deterministic(isVirtual());
        robot.observe(new Sink() {
            @Override
            public void event(EventKind kind, int node, long time, long value, long limit, int other, Object detail) {
                events.add(new Report(kind, node, time, value, limit, other, detail));
            }

            /** A simulated tick's code runs at its start, and its last write lands here. */
            @Override
            public void tick(int node, long number, long release, long start, long end, int outcome) {
                Motor motor = isVirtual() ? motors.get(names.get(node)) : null;
                if (motor != null) {
                    motor.turnOn();
                }
            }
        });
    }

    static Rig virtual() {
        return new Rig(Mode.VIRTUAL);
    }

    /** Mutation testing keeps to the virtual clock, where a test that fails does so at once. */
    static Stream<Mode> modes() {
        return Boolean.getBoolean("tactus.virtualOnly") ? Stream.of(Mode.VIRTUAL) : Arrays.stream(Mode.values());
    }

    static Stream<Mode> modesWithLanes() {
        return modes().filter(mode -> mode != Mode.STEPPED);
    }

    static Stream<Arguments> modesAndClasses() {
        return modes().flatMap(mode -> Arrays.stream(ExecutionClass.values()).map(type -> Arguments.of(mode, type)));
    }

    boolean isVirtual() {
        return mode == Mode.VIRTUAL;
    }

    long now() {
        return isVirtual() ? robot.virtualClock().nanos() : System.nanoTime() - born;
    }

    Motor motor(String name) {
        return motors.computeIfAbsent(name, unused -> new Motor(name, this));
    }

    NodeBuilder add(Motor motor) {
        return robot.add(motor.name, motor);
    }

    /** Begins to add it in a class, due about once in each cycle at 100 Hz. */
    NodeBuilder add(Motor motor, ExecutionClass type) {
        if (type == ExecutionClass.EVENT && !robot.has("pulse")) {
            robot.add("pulse", ctx -> ctx.publish(PULSE, ctx.tick())).order(-1).build();
        }
        NodeBuilder builder = add(motor);
        return switch (type) {
            case RT -> builder.rate(hz(100));
            case BEST_EFFORT -> builder;
            case COMPUTE -> builder.compute();
            case ASYNC_IO -> builder.asyncIo();
            case EVENT -> builder.on(PULSE);
        };
    }

    /** Adds a node that publishes its tick's number for as long as the switch that it returns is on. */
    AtomicBoolean sensor(Topic<Long> topic) {
        AtomicBoolean alive = new AtomicBoolean(true);
        Node sensor = ctx -> {
            if (alive.get()) {
                ctx.publish(topic, ctx.tick());
            }
        };
        robot.add(topic.name() + " sensor", sensor).order(-2).writes(topic).build();
        return alive;
    }

    private void start() {
        if (names == null) {
            names = robot.nodeList();
            supervisor = mode == Mode.LIVE ? null : robot.engine().stepper().supervisor();
            if (!isVirtual()) {
                runner = new Thread(this::runToTheEnd, "rig");
                runner.start();
            }
        }
    }

    private void runToTheEnd() {
        if (mode == Mode.LIVE) {
            thrown = catchThrowable(robot::run);
            return;
        }
        while (thrown == null && robot.runningFlag().get()) {
            thrown = catchThrowable(robot::tickOnce);
            LockSupport.parkNanos(5_000_000);
        }
        thrown = thrown == null ? catchThrowable(robot::tickOnce) : thrown;
    }

    /** On the virtual clock, one cycle, unless the run has ended. */
    Rig step() {
        start();
        thrown = thrown == null ? catchThrowable(robot::tickOnce) : thrown;
        return this;
    }

    /** Lets this much time pass, or less if the run ends. */
    Rig pass(long millis) {
        start();
        long end = (isVirtual() ? robot.nowNanos() : now()) + millis * 1_000_000;
        while (isVirtual() && robot.nowNanos() < end && robot.runningFlag().get()) {
            step();
        }
        Threads.await(isVirtual() ? 0 : end - now(), () -> false);
        return this;
    }

    /** Goes on until this holds, and fails if it does not within 20 s. */
    Rig until(BooleanSupplier condition) {
        start();
        long end = robot.nowNanos() + secs(20).toNanos();
        while (isVirtual()
                && !condition.getAsBoolean()
                && robot.nowNanos() < end
                && robot.runningFlag().get()) {
            step();
        }
        assertThat(Threads.await(isVirtual() ? 0 : secs(20).toNanos(), condition))
                .as(() -> "the condition held; the calls were " + order + ", and the run threw " + thrown + stacks())
                .isTrue();
        return this;
    }

    private String stacks() {
        return isVirtual()
                ? ""
                : Thread.getAllStackTraces().entrySet().stream()
                        .filter(each -> each.getKey() == runner
                                || each.getKey().getName().startsWith(robot.schedulerName()))
                        .map(each -> "\n" + each.getKey().getName() + " " + Arrays.toString(each.getValue()))
                        .collect(Collectors.joining());
    }

    /** Goes on until the motor has begun this many more ticks. */
    Rig ticks(Motor motor, int more) {
        int goal = motor.ticks.get() + more;
        return until(() -> motor.ticks.get() >= goal);
    }

    /** Goes on until the run has ended, and returns what it threw, if anything. */
    Throwable end() {
        until(() -> !robot.runningFlag().get());
        if (isVirtual()) {
            step();
            return thrown;
        }
        if (mode == Mode.STEPPED) {
            // The caller's own thread may be in a tick that hangs, and can return only once that does.
            until(() -> !runner.isAlive()
                    || (supervisor != null && supervisor.stop().isOver()));
            over = true;
        }
        until(() -> !runner.isAlive());
        return thrown;
    }

    Throwable stop() {
        robot.stop();
        return end();
    }

    /** Asks for an emergency stop, and waits for the end. */
    Throwable halt() {
        robot.emergencyStop("button");
        return end();
    }

    void cutShort(String name) {
        if (isVirtual() && robot.isRunning()) {
            robot.engine().stepper().cutShort(names.indexOf(name));
        }
    }

    NodeMetrics metrics(Motor motor) {
        return robot.metrics().get(robot.nodeList().indexOf(motor.name));
    }

    Health health(Motor motor) {
        return metrics(motor).health();
    }

    boolean isSafe(Motor motor) {
        return metrics(motor).inSafeState();
    }

    List<Guard> guards() {
        return NodeSlot.guardsOf(robot.engine().nodes());
    }

    /** The events of this kind, in words. */
    List<String> said(EventKind kind) {
        EventText words = new EventText(robot.nodeList());
        return events.stream()
                .filter(event -> event.kind() == kind)
                .map(event -> words.line(event.toEvent()))
                .toList();
    }

    @Override
    public void close() {
        over = true;
        robot.close();
        Threads.await(secs(20).toNanos(), () -> runner == null || !runner.isAlive());
    }
}
