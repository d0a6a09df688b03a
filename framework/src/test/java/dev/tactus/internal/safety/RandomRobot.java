package dev.tactus.internal.safety;

import static dev.tactus.Units.hz;
import static dev.tactus.Units.ms;
import static dev.tactus.Units.secs;

import dev.tactus.EmergencyStopException;
import dev.tactus.ExecutionClass;
import dev.tactus.FailurePolicy;
import dev.tactus.Health;
import dev.tactus.Miss;
import dev.tactus.Node;
import dev.tactus.NodeBuilder;
import dev.tactus.NodeMetrics;
import dev.tactus.Scheduler;
import dev.tactus.StartException;
import dev.tactus.TickContext;
import dev.tactus.Topic;
import dev.tactus.blackbox.EventKind;
import dev.tactus.internal.event.Callback;
import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.util.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** One case of {@link MotorPropertyTest}: a robot, what befalls it, and the rules that its motors are held to. */
final class RandomRobot {
    private static final long MS = 1_000_000;
    private static final long STOP_TIMEOUT = 300 * MS;
    private static final int LONGEST_DELAY_MS = 90;

    /** What may pass between a reason and the motor being off: the wait for a tick, an earlier call, its own, and others'. */
    private static final long SAFING_NANOS = (50 + 2 * LONGEST_DELAY_MS + 80) * MS;

    private static final Topic<Long> SENSED = Topic.of("sensed", Long.class);

    final Queue<String> violations = new ConcurrentLinkedQueue<>();

    private final Rig rig;
    private final Scheduler robot;
    private final RandomGenerator random;
    private final List<Part> parts = new ArrayList<>();
    private final AtomicBoolean sensor;

    /** Whether there was an emergency stop before any node had been shut down in the ordinary way. */
    private boolean haltedFirst;

    private volatile boolean anyShutDownInOrder;

    /** A motor, and what was declared of it. */
    private static final class Part {
        Motor motor;
        boolean actuator;
        boolean limps;
        boolean periodic;
        long period = 10 * MS;
        long timeout = Timeline.NEVER;
        long maxAge = Timeline.NEVER;
        Topic<Long> input;
        Topic<Long> output;
        volatile boolean entered;
        volatile Callback last = Callback.INIT;

        /** Since when it has been held or isolated without a break. */
        long outSince = Timeline.NEVER;
    }

    RandomRobot(Rig rig, RandomGenerator random) {
        this.rig = rig;
        this.random = random;
        robot = rig.robot;
        robot.stopTimeout(Duration.ofNanos(STOP_TIMEOUT)).maxDeadlineMisses(2 + random.nextInt(6));
        sensor = rig.sensor(SENSED);
        if (oneIn(5)) {
            robot.cooperative("main");
        }
        for (int i = 0, count = 1 + random.nextInt(6); i < count; i++) {
            parts.add(assemble("n" + i));
        }
    }

    private boolean oneIn(int chances) {
        return random.nextInt(chances) == 0;
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private Part assemble(String name) {
        Part part = new Part();
        part.motor = rig.motor(name);
        part.output = Topic.of(name, Long.class);
        ExecutionClass type = pick(List.of(ExecutionClass.values()));
        part.periodic = type != ExecutionClass.EVENT;
        NodeBuilder builder = rig.add(part.motor, type).order(random.nextInt(4)).writes(part.output);
        if (type == ExecutionClass.RT) {
            int hertz = pick(List.of(10, 50, 100, 200));
            Miss onMiss = oneIn(20) ? Miss.STOP : pick(List.of(Miss.WARN, Miss.SKIP, Miss.SAFE_MODE));
            builder.rate(hz(hertz)).onMiss(onMiss);
            part.period = 1000 * MS / hertz;
            part.limps = onMiss == Miss.SAFE_MODE;
        }
        if (type != ExecutionClass.COMPUTE && type != ExecutionClass.ASYNC_IO && oneIn(3)) {
            builder.lane("side");
        }
        if (oneIn(2)) {
            part.timeout = (20 + random.nextInt(60)) * MS;
            builder.watchdog(Duration.ofNanos(part.timeout));
        }
        if (oneIn(2)) {
            part.input = parts.isEmpty() || oneIn(2) ? SENSED : pick(parts).output;
            part.maxAge = (25 + random.nextInt(150)) * MS;
            builder.requires(part.input, Duration.ofNanos(part.maxAge));
            if (oneIn(4)) {
                builder.latching();
            }
        }
        declareRole(part, builder, type);
        builder.initTimeout(ms(200)).build();
        part.motor.body = ctx -> checkTick(part, ctx);
        part.motor.atBegin = callback -> checkCall(part, callback);
        return part;
    }

    private void declareRole(Part part, NodeBuilder builder, ExecutionClass type) {
        part.actuator = oneIn(2);
        if (part.actuator) {
            builder.actuator();
            part.timeout = Math.min(part.timeout, 250 * MS);
        } else if (type == ExecutionClass.ASYNC_IO && oneIn(2)) {
            builder.blocking();
        }
        if (oneIn(10)) {
            builder.critical();
        }
        switch (random.nextInt(14)) {
            case 0 -> builder.failurePolicy(FailurePolicy.fatal());
            case 1, 2, 3, 4 -> builder.failurePolicy(FailurePolicy.restart(4, ms(random.nextInt(20))));
            case 5, 6 -> builder.failurePolicy(FailurePolicy.skip(1 + random.nextInt(2), ms(10 + random.nextInt(400))));
            default -> {}
        }
    }

    private void check(Part part, boolean holds, String rule) {
        if (!holds) {
            violations.add(part.motor.name + " at " + rig.now() / MS + " ms: " + rule);
        }
    }

    private void checkTick(Part part, TickContext ctx) {
        if (part.input != null) {
            check(part, ctx.ageNanos(part.input) <= part.maxAge, "no tick on a stale input");
        }
        ctx.publish(part.output, ctx.tick());
    }

    /** On real threads a call may begin just before a decision and be seen just after, so some rules are for one clock. */
    private void checkCall(Part part, Callback callback) {
        boolean halted = robot.safetyStats().emergencyStop().isPresent();
        if (callback == Callback.SHUTDOWN && !robot.runningFlag().get() && !halted) {
            anyShutDownInOrder = true;
        }
        if (callback == Callback.TICK && rig.isVirtual()) {
            check(part, !halted, "no tick after an emergency stop");
            check(part, part.motor.opened.get() == 1, "a tick only between init and shutdown");
            check(part, !part.entered || part.limps, "no tick in the safe state");
        } else if (callback == Callback.EXIT_SAFE_STATE) {
            check(part, !halted || !rig.isVirtual(), "no exitSafeState after an emergency stop");
            check(part, part.entered, "no exitSafeState without an entry");
            part.entered = false;
        } else if (callback == Callback.ENTER_SAFE_STATE) {
            part.entered = true;
        } else if (callback == Callback.SHUTDOWN) {
            check(part, part.motor.opened.get() == 1, "one shutdown for each init");
        }
        if (callback != Callback.ENTER_SAFE_STATE && callback != Callback.ON_ERROR) {
            part.last = callback;
        }
    }

    private Motor.Fault anyFault() {
        return pick(List.of(
                Motor.Fault.THROWS,
                Motor.Fault.THROWS,
                Motor.Fault.HANGS,
                Motor.Fault.BLOCKS,
                Motor.Fault.takes(1 + random.nextInt(LONGEST_DELAY_MS)),
                Motor.Fault.takes(1 + random.nextInt(LONGEST_DELAY_MS))));
    }

    private void disturb() {
        Motor motor = pick(parts).motor;
        switch (random.nextInt(16)) {
            case 0, 1, 2, 3 -> {
                Motor.Fault fault = anyFault();
                IntStream.range(0, 1 + random.nextInt(4)).forEach(i -> motor.fail(Callback.TICK, fault));
            }
            case 4, 5, 6 -> motor.fail(pick(List.of(Callback.values())), anyFault());
            case 7, 8 -> motor.release();
            case 9, 10 -> robot.recover(motor.name);
            case 11, 12 -> sensor.set(oneIn(2));
            case 13 -> {
                if (rig.isVirtual() && oneIn(3)) {
                    rig.robot.engine().stepper().delayWakeUp(random.nextInt(400) * MS);
                }
            }
            default -> {}
        }
    }

    void run() {
        if (oneIn(6)) {
            pick(parts).motor.fail(Callback.INIT, anyFault());
        }
        rig.pass(10);
        for (int turns = random.nextInt(rig.isVirtual() ? 40 : 25);
                turns > 0 && robot.runningFlag().get();
                turns--) {
            disturb();
            for (int i = random.nextInt(rig.isVirtual() ? 12 : 3);
                    i > 0 && robot.runningFlag().get();
                    i--) {
                rig.pass(10);
                if (rig.isVirtual() && robot.runningFlag().get()) {
                    parts.forEach(this::checkWhileRunning);
                }
            }
        }
        stopSomehow();
        Throwable thrown = rig.end();
        robot.close();
        boolean steppedAfterClose = String.valueOf(thrown).contains("runs only once");
        if (thrown != null
                && !steppedAfterClose
                && !(thrown instanceof EmergencyStopException || thrown instanceof StartException)) {
            violations.add("the run threw " + thrown);
        }
        robot.safetyStats()
                .emergencyStop()
                .filter(stop -> stop.reason().contains("own threads"))
                .ifPresent(stop -> violations.add(stop.toString()));
        haltedFirst = !rig.said(EventKind.EMERGENCY_STOP).isEmpty() && !anyShutDownInOrder;
        if (rig.isVirtual()) {
            parts.forEach(this::checkAfterStop);
        } else {
            letEveryCallReturn();
        }
    }

    private void stopSomehow() {
        Motor motor = pick(parts).motor;
        switch (random.nextInt(6)) {
            case 0 -> robot.stop();
            case 1 -> robot.runningFlag().set(false);
            case 2 -> robot.close();
            case 3 -> robot.emergencyStop("button");
            case 4 -> {
                // From the middle of a cycle, if that node still ticks.
                Node before = motor.body;
                boolean emergency = oneIn(2);
                motor.body = ctx -> {
                    before.tick(ctx);
                    motor.fail(Callback.TICK, Motor.Fault.takes(70));
                    if (emergency) {
                        ctx.emergencyStop("from a tick");
                    } else {
                        robot.stop();
                    }
                };
                rig.pass(30);
                robot.stop();
            }
            default -> {
                robot.stop();
                robot.emergencyStop("during the stop");
            }
        }
    }

    /** A call that returns after the run has ended turns its motor on, and must still be followed by the safe state. */
    private void letEveryCallReturn() {
        rig.over = true;
        Threads.await(
                secs(20).toNanos(),
                () -> Thread.getAllStackTraces().keySet().stream()
                        .noneMatch(thread -> thread.getName().startsWith(robot.schedulerName() + "-")));
        parts.forEach(this::checkAfterStop);
        parts.forEach(part -> check(part, part.motor.opened.get() == 0, "a shutdown for every init, however late"));
    }

    private static boolean canBeMadeSafe(Part part) {
        Motor.Fault last = part.motor.lastSafing;
        return !last.throwing() && last.nanos() != Timeline.NEVER;
    }

    private void checkWhileRunning(Part part) {
        NodeMetrics metrics = rig.metrics(part.motor);
        Motor motor = part.motor;
        long now = robot.nowNanos();
        boolean out = metrics.isHeld() || metrics.health() == Health.ISOLATED;
        part.outSince = out ? Math.min(part.outSince, now) : Timeline.NEVER;
        // An init may be as slow as its timeout allows, and what is due waits for it.
        boolean initialising = part.last == Callback.INIT && now - motor.turnedOnAt <= 200 * MS + SAFING_NANOS;
        if (!motor.on || initialising) {
            return;
        }
        check(part, !metrics.inSafeState() || part.limps || part.last == Callback.INIT, "reported safe only when off");
        if (!canBeMadeSafe(part)) {
            return;
        }
        long onFor = now - motor.turnedOnAt;
        check(part, Math.min(onFor, now - part.outSince) <= SAFING_NANOS, "off while held or isolated");
        if (part.input != null) {
            long age = rig.robot.topics().ring(part.input).ageAt(now);
            check(part, Math.min(age - part.maxAge, onFor) <= SAFING_NANOS, "off while its input is stale");
        }
        if (part.actuator && part.periodic) {
            long limit = part.last == Callback.EXIT_SAFE_STATE ? STOP_TIMEOUT : 0;
            check(
                    part,
                    onFor <= Math.max(limit, 2 * part.period + part.timeout) + SAFING_NANOS,
                    "an actuator is ticked or off");
        }
    }

    private void checkAfterStop(Part part) {
        Motor motor = part.motor;
        boolean mustBeOff = part.actuator
                || haltedFirst
                || motor.shutdownFailed && motor.opened.get() == 0 && part.last == Callback.SHUTDOWN;
        boolean wasLate =
                !rig.isVirtual() && !part.actuator && !haltedFirst; // Its shutdown may have returned after all.
        if (mustBeOff && !wasLate && canBeMadeSafe(part)) {
            check(part, !motor.on, "off after the stop");
        }
        check(part, !rig.isSafe(motor) || !motor.on || part.limps, "reported safe only when off");
        if (rig.isVirtual()) {
            check(part, canBeMadeSafe(part) || !rig.isSafe(motor), "not reported safe when the call failed");
            check(part, motor.opened.get() == 0, "a shutdown for every init");
        }
    }
}
