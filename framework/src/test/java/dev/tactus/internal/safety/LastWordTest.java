package dev.tactus.internal.safety;

import static dev.tactus.Units.hz;
import static dev.tactus.Units.ms;
import static dev.tactus.Units.secs;
import static dev.tactus.internal.event.Callback.ENTER_SAFE_STATE;
import static dev.tactus.internal.event.Callback.EXIT_SAFE_STATE;
import static dev.tactus.internal.event.Callback.INIT;
import static dev.tactus.internal.event.Callback.ON_ERROR;
import static dev.tactus.internal.event.Callback.SHUTDOWN;
import static dev.tactus.internal.event.Callback.TICK;
import static dev.tactus.internal.safety.Motor.Fault.HANGS;
import static dev.tactus.internal.safety.Motor.Fault.NONE;
import static dev.tactus.internal.safety.Motor.Fault.THROWS;
import static dev.tactus.internal.safety.Motor.Fault.takes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tactus.ExecutionClass;
import dev.tactus.FailurePolicy;
import dev.tactus.Health;
import dev.tactus.Miss;
import dev.tactus.TickContext;
import dev.tactus.blackbox.EventKind;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The safe state has the last word, and a node is safe only when that call has returned. */
class LastWordTest extends RigTest {

    private void limp() {
        rig.add(motor.fail(TICK, NONE, takes(150)))
                .rate(hz(10))
                .onMiss(Miss.SAFE_MODE)
                .build();
        rig.until(() -> motor.calls().equals("init safe")).ticks(motor, 1).until(() -> motor.on);
    }

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modes")
    void anEmergencyStopCutsAMotorThatIsLimping(Rig.Mode mode) {
        on(mode);
        limp();
        rig.halt();
        assertThat(motor.calls()).isEqualTo("init safe safe shutdown");
        assertThat(motor.on).isFalse();
    }

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modes")
    void soDoesAnIsolation(Rig.Mode mode) {
        on(mode);
        robot.watchdog(ms(300));
        limp();
        motor.fail(TICK, HANGS);
        awaitOffAfter("init safe safe");
    }

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modesAndClasses")
    void aWriteThatLandsAfterTheIsolationIsUndone(Rig.Mode mode, ExecutionClass type) {
        on(mode);
        rig.add(motor.fail(TICK, HANGS), type).watchdog(ms(30)).build();
        awaitOffAfter("init safe");
        motor.release();
        awaitOffAfter("init safe safe");
        assertThat(rig.pass(50).health(motor)).isEqualTo(Health.ISOLATED);
        assertThat(motor.ticks).hasValue(1);
    }

    @Test
    void aSlowOnErrorDoesNotPutOffTheSecondCall() {
        rig.add(motor.fail(TICK, new Motor.Fault(true, ms(95).toNanos(), false)).fail(ON_ERROR, HANGS))
                .watchdog(ms(10))
                .build();
        awaitOffAfter("init safe error safe");
        assertThat(motor.millisOf("safe")).containsExactly(30L, 145L);
    }

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modesWithLanes")
    void anExitThatAnEmergencyStopOvertookIsUndone(Rig.Mode mode) {
        on(mode);
        rig.sensor(COMMAND);
        rig.add(motor.fail(EXIT_SAFE_STATE, takes(300)))
                .requires(COMMAND, secs(5))
                .build();
        rig.until(() -> motor.calls().endsWith("exit")).halt();
        assertThat(motor.calls()).isEqualTo("init safe exit safe safe shutdown");
        assertThat(motor.on).isFalse();
    }

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modesWithLanes")
    void soIsAnInit(Rig.Mode mode) {
        on(mode);
        rig.add(motor.fail(TICK, THROWS).fail(INIT, NONE, takes(300)))
                .failurePolicy(FailurePolicy.restart(1, ms(0)))
                .build();
        rig.until(() -> motor.millisOf("init").size() == 2).halt();
        assertThat(motor.calls()).isEqualTo("init error shutdown init safe safe shutdown");
        assertThat(motor.on).isFalse();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    @DisabledIfSystemProperty(named = "tactus.virtualOnly", matches = "true")
    void aCallThatReturnsAfterTheRunHasEndedIsUndoneByItsOwnThread(boolean tick) {
        on(Rig.Mode.LIVE);
        robot.stopTimeout(ms(600));
        rig.add(tick ? motor.fail(TICK, HANGS) : motor.fail(INIT, HANGS))
                .initTimeout(secs(100))
                .build();
        rig.until(() -> motor.on && motor.ticks.get() == (tick ? 1 : 0)).halt();
        awaitOffAfter(tick ? "init safe shutdown" : "init safe");
        motor.release();
        awaitOffAfter(tick ? "init safe shutdown safe" : "init safe safe shutdown");
    }

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modes")
    void aNodeWhoseCallThrewIsNotReportedSafe(Rig.Mode mode) {
        on(mode);
        rig.add(motor.fail(ENTER_SAFE_STATE, THROWS)).requires(COMMAND, secs(1)).build();
        rig.until(() -> rig.health(motor) == Health.UNHEALTHY);
        assertThat(rig.isSafe(motor)).isFalse();
        assertThat(rig.said(EventKind.SAFE_STATE_ENTERED)).isEmpty();
        assertThat(rig.said(EventKind.CALLBACK_FAILED))
                .singleElement()
                .asString()
                .contains("bus is down", "enterSafeState");
    }

    @Test
    void theStopTriesOnceMoreButADeviceStaysArmed() {
        rig.add(motor.fail(ENTER_SAFE_STATE, THROWS)).requires(COMMAND, secs(1)).build();
        assertThat(rig.pass(10).stop()).isNull();
        awaitOffAfter("init safe safe shutdown");
        assertThat(List.of(stop().wasClean(), stop().leftAnyBehind())).containsExactly(false, false);
    }

    @Test
    void aNodeThatIsLeftUnsafeIsLeftBehind() {
        rig.add(motor.failAlways(ENTER_SAFE_STATE, THROWS))
                .requires(COMMAND, secs(1))
                .build();
        assertThat(rig.pass(10).stop()).isNull();
        assertThat(stop().leftAnyBehind()).isTrue();
    }

    @Test
    void aCallThatOutlastsTheStopTimeoutDoesNotCountWhenItReturns() {
        robot.stopTimeout(ms(100));
        rig.add(motor.fail(TICK, HANGS).fail(ENTER_SAFE_STATE, takes(200)))
                .watchdog(ms(10))
                .build();
        assertThat(rig.pass(120).said(EventKind.CALLBACK_STUCK)).isEmpty();
        assertThat(rig.pass(10).said(EventKind.CALLBACK_STUCK))
                .singleElement()
                .asString()
                .contains("enterSafeState after 100 ms");
        assertThat(rig.pass(200).isSafe(motor)).isFalse();
    }

    @Test
    void aNodeIsNotReportedSafeWhileTheCallRunsThoughItsTickIsTold() {
        rig.add(motor.fail(TICK, HANGS).fail(ENTER_SAFE_STATE, takes(100)))
                .watchdog(ms(10))
                .build();
        assertThat(rig.pass(120).isSafe(motor)).isFalse();
        assertThat(((TickContext) motor.context).inSafeState()).isTrue();
        assertThat(rig.pass(10).isSafe(motor)).isTrue();
    }

    @Test
    void aPauseOfTheProcessDoesNotMakeACallLate() {
        robot.stopTimeout(ms(100));
        rig.add(motor.fail(TICK, HANGS).fail(ENTER_SAFE_STATE, takes(250)))
                .watchdog(ms(10))
                .build();
        rig.pass(50).robot.engine().stepper().pause(ms(200).toNanos());
        awaitOffAfter("init safe");
    }

    @Test
    void noExitOverlapsACallThatWasGivenUp() {
        robot.stopTimeout(ms(100));
        rig.sensor(COMMAND);
        rig.add(motor.fail(ENTER_SAFE_STATE, HANGS)).requires(COMMAND, ms(50)).build();
        assertThat(rig.pass(500).motor("motor").calls()).isEqualTo("init safe");
        motor.release();
        assertThat(rig.ticks(motor, 1).motor("motor").calls()).isEqualTo("init safe exit");
    }

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modes")
    void aShutdownThatThrowsIsFollowedByTheSafeState(Rig.Mode mode) {
        on(mode);
        rig.add(motor.fail(SHUTDOWN, THROWS)).build();
        assertThat(rig.ticks(motor, 1).stop()).isNull();
        awaitOffAfter("init shutdown safe");
        assertThat(rig.said(EventKind.CALLBACK_FAILED))
                .singleElement()
                .asString()
                .contains("from shutdown");
    }

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modes")
    void soIsOneThatHangs(Rig.Mode mode) {
        on(mode);
        robot.stopTimeout(ms(400));
        rig.add(motor.fail(SHUTDOWN, HANGS)).build();
        assertThat(rig.ticks(motor, 1).stop()).isNull();
        awaitOffAfter("init shutdown safe");
        assertThat(rig.said(EventKind.CALLBACK_STUCK))
                .singleElement()
                .asString()
                .contains("from shutdown after 400 ms");
    }

    @Test
    void reasonsAddUpAndTheExitWaitsForTheLast() {
        AtomicBoolean sensor = rig.sensor(COMMAND);
        rig.add(motor.fail(TICK, takes(15), HANGS))
                .rate(hz(100))
                .onMiss(Miss.SAFE_MODE)
                .watchdog(ms(20))
                .requires(COMMAND, ms(50))
                .build();
        rig.until(() -> rig.health(motor) == Health.ISOLATED);
        sensor.set(false);
        motor.release();
        rig.until(() -> rig.metrics(motor).isHeld());
        robot.recover("motor");
        rig.pass(100);
        assertThat(motor.ticks).hasValue(2);
        sensor.set(true);
        rig.ticks(motor, 99);
        assertThat(motor.millisOf("exit")).hasSize(1); // That of its first command.
        rig.ticks(motor, 1);
        assertThat(motor.millisOf("exit")).hasSize(2);
    }

    @Test
    void aLimpingNodeThatAsksForAnEmergencyStopInItsLastTimelyTickGetsNoExit() {
        rig.add(motor.fail(TICK, takes(15)))
                .rate(hz(100))
                .onMiss(Miss.SAFE_MODE)
                .build();
        motor.body = ctx -> {
            if (ctx.tick() == 101) {
                ctx.emergencyStop("now");
            }
        };
        emergency();
        assertThat(motor.calls()).isEqualTo("init safe safe shutdown");
    }

    @Test
    void aFailureStartsTheCountOfTimelyTicksAgain() {
        rig.add(motor.fail(TICK, takes(15), NONE, NONE, THROWS))
                .rate(hz(100))
                .onMiss(Miss.SAFE_MODE)
                .build();
        assertThat(rig.ticks(motor, 103).motor("motor").calls()).isEqualTo("init safe error");
        assertThat(rig.ticks(motor, 1).motor("motor").calls()).isEqualTo("init safe error exit");
        assertThat(rig.said(EventKind.SAFE_STATE_EXITED)).hasSize(1);
    }

    @Test
    void anInitThatReturnsAfterTheStopHasGivenItUpIsMadeSafeAndShutDownByItsOwnThread() {
        rig.add(motor.fail(TICK, THROWS).fail(INIT, NONE, takes(1500)))
                .failurePolicy(FailurePolicy.restart(1, ms(0)))
                .order(200)
                .build();
        rig.add(rig.motor("slow").fail(SHUTDOWN, takes(900))).build();
        rig.pass(20).stop();
        awaitOffAfter("init error shutdown init safe safe shutdown");
        assertThat(rig.said(EventKind.CALLBACK_STUCK))
                .singleElement()
                .asString()
                .contains("from init");
    }

    @Test
    void aStuckNodeWhoseCallFailedGetsAnotherAtTheStop() {
        rig.add(motor.fail(TICK, HANGS).fail(ENTER_SAFE_STATE, THROWS))
                .watchdog(ms(10))
                .build();
        rig.pass(100).stop();
        awaitOffAfter("init safe safe shutdown");
    }

    @Test
    void aMissIsFollowedByTheSafeStateOnTheNodesOwnThreadBeforeOnError() {
        rig.add(motor.fail(TICK, new Motor.Fault(true, ms(15).toNanos(), false)))
                .rate(hz(100))
                .onMiss(Miss.SAFE_MODE)
                .build();
        assertThat(rig.pass(20).motor("motor").calls()).isEqualTo("init safe error");
    }

    @Test
    void aCallThatWasLateWithNobodyLookingDoesNotCountEither() {
        on(Rig.Mode.STEPPED);
        robot.stopTimeout(ms(20));
        rig.add(motor.fail(TICK, takes(2)).fail(ENTER_SAFE_STATE, takes(30)))
                .budget(ms(1))
                .onMiss(Miss.SAFE_MODE)
                .build()
                .tickOnce();
        assertThat(List.of(motor.calls(), rig.isSafe(motor))).containsExactly("init safe", false);
        assertThat(rig.health(motor)).isEqualTo(Health.UNHEALTHY);
    }
}
