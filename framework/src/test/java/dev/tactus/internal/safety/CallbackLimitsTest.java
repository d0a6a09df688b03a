package dev.tactus.internal.safety;

import static dev.tactus.Units.ms;
import static dev.tactus.Units.secs;
import static dev.tactus.internal.event.Callback.ENTER_SAFE_STATE;
import static dev.tactus.internal.event.Callback.EXIT_SAFE_STATE;
import static dev.tactus.internal.event.Callback.INIT;
import static dev.tactus.internal.event.Callback.ON_ERROR;
import static dev.tactus.internal.event.Callback.SHUTDOWN;
import static dev.tactus.internal.event.Callback.TICK;
import static dev.tactus.internal.safety.Motor.Fault.BLOCKS;
import static dev.tactus.internal.safety.Motor.Fault.HANGS;
import static dev.tactus.internal.safety.Motor.Fault.NONE;
import static dev.tactus.internal.safety.Motor.Fault.THROWS;
import static dev.tactus.internal.safety.Motor.Fault.takes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tactus.FailurePolicy;
import dev.tactus.Node;
import dev.tactus.NodeContext;
import dev.tactus.Scheduler;
import dev.tactus.StartException;
import dev.tactus.TickContext;
import dev.tactus.blackbox.EventKind;
import dev.tactus.internal.event.Callback;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Every callback is watched. */
class CallbackLimitsTest extends RigTest {

    @ParameterizedTest
    @CsvSource({
        "TICK, tick",
        "ON_ERROR, onError",
        "SHUTDOWN, shutdown",
        "INIT, init",
        "ENTER_SAFE_STATE, enterSafeState",
        "EXIT_SAFE_STATE, exitSafeState"
    })
    void oneThatHasRunForFiveSecondsIsNamedOnce(Callback slow, String method) {
        robot.stopTimeout(secs(100));
        AtomicBoolean sensor = rig.sensor(COMMAND);
        rig.add(motor)
                .requires(COMMAND, ms(50))
                .failurePolicy(FailurePolicy.restart(1, ms(0)))
                .build();
        rig.pass(1000);
        motor.fail(slow, HANGS).fail(TICK, THROWS);
        if (slow == ENTER_SAFE_STATE || slow == EXIT_SAFE_STATE) {
            sensor.set(false);
            rig.pass(100);
            sensor.set(true);
        }
        rig.pass(4900);
        assertThat(rig.said(EventKind.CALLBACK_SLOW)).isEmpty();
        assertThat(robot.status()).doesNotContain("has been in");
        rig.pass(200);
        assertThat(robot.status()).contains("motor: has been in " + method + " for 5");
        assertThat(rig.said(EventKind.CALLBACK_SLOW))
                .containsExactly("node 'motor' has been in " + method + " for 5 s");
        assertThat(rig.pass(11_000).said(EventKind.CALLBACK_SLOW)).hasSize(1);
    }

    @Test
    void aPauseOfTheProcessMakesNoCallSlow() {
        rig.add(motor.fail(TICK, takes(100))).build();
        rig.pass(10).robot.engine().stepper().pause(secs(8).toNanos());
        assertThat(rig.pass(9000).said(EventKind.CALLBACK_SLOW)).isEmpty();
    }

    @Test
    void aSlowFirstInitIsNamedAndTakesNoneOfTheRunsTime() {
        rig.add(motor.fail(INIT, takes(6000)).fail(TICK, HANGS)).build();
        assertThat(rig.pass(10).said(EventKind.CALLBACK_SLOW)).containsExactly("node 'motor' has been in init for 5 s");
        assertThat(robot.nowNanos()).isEqualTo(ms(10).toNanos());
        assertThat(rig.pass(5000).said(EventKind.CALLBACK_SLOW)).hasSize(2);
    }

    static Stream<Arguments> modesAndStops() {
        List<Consumer<Scheduler>> stops =
                List.of(Scheduler::stop, Scheduler::close, robot -> robot.emergencyStop("button"));
        return Rig.modes().flatMap(mode -> stops.stream().map(stop -> Arguments.of(mode, stop)));
    }

    @ParameterizedTest
    @MethodSource("modesAndStops")
    void aStopInterruptsAFirstInitAndShutsDownTheNodesBeforeIt(Rig.Mode mode, Consumer<Scheduler> stop) {
        on(mode);
        rig.add(motor).actuator().build();
        robot.add("lidar", new Node() {
                    @Override
                    public void init(NodeContext ctx) throws InterruptedException {
                        new Thread(() -> stop.accept(robot)).start();
                        new CountDownLatch(1).await();
                    }

                    @Override
                    public void tick(TickContext ctx) {}
                })
                .build();
        rig.add(rig.motor("later")).actuator().build();
        assertThat(rig.end() instanceof StartException).isFalse();
        awaitOffAfter("init safe shutdown");
        assertThat(rig.motor("later").calls()).isEmpty();
        assertThat(rig.said(EventKind.CALLBACK_FAILED)).isEmpty();
        assertThat(Thread.interrupted()).isFalse();
    }

    @Test
    @DisabledIfSystemProperty(named = "tactus.virtualOnly", matches = "true")
    void soDoesTheRunningFlagEvenIfTheInitIsDeaf() {
        on(Rig.Mode.LIVE);
        robot.stopTimeout(ms(400));
        Motor lidar = rig.motor("lidar").fail(INIT, HANGS);
        rig.add(motor).actuator().build();
        rig.add(lidar).build();
        rig.until(() -> lidar.on);
        robot.runningFlag().set(false);
        awaitOffAfter("init safe shutdown");
        lidar.release();
        assertThat(rig.end()).isNull();
        assertThat(lidar.calls()).isEqualTo("init safe safe shutdown");
    }

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modes")
    void restartCoversTheFirstInit(Rig.Mode mode) {
        on(mode);
        rig.add(motor.fail(INIT, THROWS, THROWS))
                .failurePolicy(FailurePolicy.restart(2, ms(20)))
                .build();
        rig.ticks(motor, 2);
        assertThat(motor.calls()).isEqualTo("init init init");
        assertThat(motor.millisOf("init").get(2) - motor.millisOf("init").get(0))
                .isBetween(60L, rig.isVirtual() ? 60L : 20_000L);
    }

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modes")
    void andStillEndsInAStartException(Rig.Mode mode) {
        on(mode);
        rig.add(rig.motor("first")).actuator().build();
        rig.add(motor.failAlways(INIT, THROWS))
                .failurePolicy(FailurePolicy.restart(2, ms(1)))
                .build();
        assertThat(rig.end()).isInstanceOf(StartException.class).hasCause(Motor.BROKEN);
        assertThat(motor.calls()).isEqualTo("init init init");
        assertThat(rig.motor("first").calls()).isEqualTo("init safe shutdown");
    }

    @Test
    void anInterruptOfTheStartingThreadEndsTheAttempts() {
        motor.atBegin = callback -> Thread.currentThread().interrupt();
        rig.add(motor.fail(INIT, THROWS))
                .failurePolicy(FailurePolicy.restart(2, ms(20)))
                .build();
        rig.step();
        assertThat(Thread.interrupted()).isTrue();
        assertThat(motor.calls()).isEqualTo("init");
    }

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modes")
    void anInitThatOutlastsItsTimeoutHasFailedEvenIfItIsDeaf(Rig.Mode mode) {
        on(mode);
        robot.initTimeout(ms(50)).stopTimeout(ms(400));
        rig.add(motor.fail(INIT, HANGS)).build();
        assertThat(rig.end())
                .isInstanceOf(StartException.class)
                .hasMessageContainingAll("'motor'", "initTimeout of 50 ms");
        assertThat(motor.on).isFalse();
    }

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modes")
    void itIsInterruptedAndTriedAgainUnderRestart(Rig.Mode mode) {
        on(mode);
        robot.initTimeout(secs(100));
        rig.add(motor.fail(INIT, BLOCKS))
                .initTimeout(ms(400))
                .failurePolicy(FailurePolicy.restart(1, ms(10)))
                .build();
        assertThat(rig.ticks(motor, 1).motor("motor").calls()).isEqualTo("init init");
        assertThat(rig.said(EventKind.CALLBACK_FAILED))
                .singleElement()
                .asString()
                .contains("initTimeout");
    }

    @Test
    void oneThatReturnsLateIsShutDownBeforeTheNextAttempt() {
        rig.add(motor.fail(INIT, takes(120)))
                .initTimeout(ms(100))
                .failurePolicy(FailurePolicy.restart(1, ms(50)))
                .build();
        assertThat(rig.ticks(motor, 1).motor("motor").calls()).isEqualTo("init shutdown init");
        assertThat(motor.millisOf("init")).containsExactly(0L, 150L);
    }

    @Test
    void aRestartsInitThatNeverReturnsUsesUpTheRestarts() {
        rig.add(motor.fail(TICK, THROWS).fail(INIT, NONE, HANGS))
                .initTimeout(ms(100))
                .failurePolicy(FailurePolicy.restart(2, ms(10)))
                .build();
        assertThat(emergency()).hasMessageContaining("after its last restart");
        assertThat(motor.millisOf("safe")).containsExactly(230L);
    }

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modes")
    void aRestartGoesOnWithoutAShutdownThatHangs(Rig.Mode mode) {
        on(mode);
        robot.stopTimeout(ms(400));
        rig.add(motor.fail(TICK, THROWS).fail(SHUTDOWN, HANGS))
                .failurePolicy(FailurePolicy.restart(1, ms(0)))
                .build();
        assertThat(rig.ticks(motor, 2).motor("motor").calls()).isEqualTo("init error shutdown safe init exit");
        motor.release();
        assertThat(rig.ticks(motor, 2).stop()).isNull();
        assertThat(rig.isVirtual() && stop().leftAnyBehind()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"SHUTDOWN, 210", "INIT, 110"})
    void forACriticalNodeEitherIsAnEmergencyStop(Callback hung, long millis) {
        robot.stopTimeout(ms(200));
        rig.add(rig.motor("other")).build();
        rig.add(motor.fail(TICK, THROWS).fail(INIT, NONE).fail(hung, HANGS))
                .critical()
                .initTimeout(ms(100))
                .failurePolicy(FailurePolicy.restart(9, ms(10)))
                .build();
        assertThat(emergency()).hasMessageContaining("outlasted its limit");
        assertThat(rig.motor("other").millisOf("safe")).containsExactly(millis);
    }

    @Test
    void anIsolatedNodeIsNotRestartedUntilItIsRecovered() {
        rig.add(motor.fail(TICK, new Motor.Fault(true, ms(100).toNanos(), false)))
                .watchdog(ms(10))
                .failurePolicy(FailurePolicy.restart(1, ms(0)))
                .build();
        assertThat(rig.pass(500).motor("motor").calls()).isEqualTo("init safe error safe");
        robot.recover("motor");
        assertThat(rig.ticks(motor, 1).motor("motor").calls()).isEqualTo("init safe error safe shutdown init exit");
    }

    @Test
    @DisabledIfSystemProperty(named = "tactus.virtualOnly", matches = "true")
    void anInterruptOfRunIsAStopWhileItWaitsForAnInitOnAHelper() {
        on(Rig.Mode.LIVE);
        Thread caller = Thread.currentThread();
        motor.atBegin = callback -> {
            if (callback == INIT) {
                caller.interrupt();
            }
        };
        rig.add(motor.fail(INIT, BLOCKS)).initTimeout(secs(100)).build().run();
        assertThat(List.of(Thread.interrupted(), motor.calls())).containsExactly(true, "init");
    }

    @Test
    void aStopDoesNotWaitBeforeItInterruptsARestartsInit() {
        rig.add(motor.fail(TICK, THROWS).fail(INIT, NONE, BLOCKS))
                .actuator()
                .failurePolicy(FailurePolicy.restart(1, ms(0)))
                .build();
        rig.add(rig.motor("other")).build();
        rig.pass(100).stop();
        assertThat(rig.motor("other").millisOf("shutdown")).containsExactly(100L);
        assertThat(motor.on).isFalse();
    }

    @Test
    void withNoBackOffAStepStillMakesOneAttempt() {
        rig.add(motor.fail(TICK, THROWS).fail(INIT, NONE, THROWS, THROWS))
                .failurePolicy(FailurePolicy.restart(5, ms(0)))
                .build();
        assertThat(rig.pass(100).motor("motor").millisOf("init")).containsExactly(0L, 10L, 20L, 30L);
    }

    @Test
    void anInitMayTakeAllOfItsTimeoutLessAnyPauseAndAnInterruptedOneIsNotTriedAgain() {
        rig.add(motor.fail(TICK, THROWS).fail(INIT, NONE, takes(290)))
                .initTimeout(ms(100))
                .failurePolicy(FailurePolicy.restart(1, ms(0)))
                .build();
        rig.pass(50).robot.engine().stepper().pause(ms(200).toNanos());
        assertThat(rig.pass(500).thrown).isNull();

        on(Rig.Mode.VIRTUAL);
        AtomicInteger inits = new AtomicInteger();
        robot.add("lidar", new Node() {
                    @Override
                    public void init(NodeContext ctx) throws InterruptedException {
                        inits.incrementAndGet();
                        throw new InterruptedException();
                    }

                    @Override
                    public void tick(TickContext ctx) {}
                })
                .failurePolicy(FailurePolicy.restart(3, ms(0)))
                .build();
        assertThat(rig.end()).isInstanceOf(StartException.class);
        assertThat(inits).hasValue(1);
    }

    @Test
    void whatOnErrorAndExitSafeStateThrowIsToldOfAndTheNodeGoesOn() {
        rig.sensor(COMMAND);
        rig.add(motor.fail(EXIT_SAFE_STATE, THROWS).fail(TICK, THROWS).fail(ON_ERROR, THROWS))
                .requires(COMMAND, ms(50))
                .build();
        assertThat(rig.ticks(motor, 3).said(EventKind.CALLBACK_FAILED))
                .satisfiesExactly(
                        line -> assertThat(line).endsWith("from exitSafeState"),
                        line -> assertThat(line).endsWith("from onError"));
    }
}
