package dev.tactus.internal.safety;

import static dev.tactus.Units.hz;
import static dev.tactus.Units.ms;
import static dev.tactus.Units.secs;
import static dev.tactus.internal.event.Callback.ENTER_SAFE_STATE;
import static dev.tactus.internal.event.Callback.EXIT_SAFE_STATE;
import static dev.tactus.internal.event.Callback.INIT;
import static dev.tactus.internal.event.Callback.SHUTDOWN;
import static dev.tactus.internal.event.Callback.TICK;
import static dev.tactus.internal.safety.Motor.Fault.BLOCKS;
import static dev.tactus.internal.safety.Motor.Fault.HANGS;
import static dev.tactus.internal.safety.Motor.Fault.NONE;
import static dev.tactus.internal.safety.Motor.Fault.THROWS;
import static dev.tactus.internal.safety.Motor.Fault.takes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tactus.ExecutionClass;
import dev.tactus.FailurePolicy;
import dev.tactus.Health;
import dev.tactus.Miss;
import dev.tactus.NodeBuilder;
import dev.tactus.blackbox.EventKind;
import dev.tactus.internal.event.Report;
import dev.tactus.replay.Replay;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An actuator is ticked as planned, or it is off. */
class ActuatorTest extends RigTest {

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modesAndClasses")
    void itIsOffAfterAnOrdinaryStop(Rig.Mode mode, ExecutionClass type) {
        on(mode);
        rig.add(motor, type).actuator().watchdog(secs(10)).build();
        assertThat(rig.ticks(motor, 3).stop()).isNull();
        assertThat(motor.on).isFalse();
        assertThat(motor.calls()).endsWith("safe shutdown");
    }

    @Test
    void theStopWaitsForNothingElseFirstAndNoShutdownComesBeforeItsCallHasReturned() {
        rig.add(motor.fail(ENTER_SAFE_STATE, takes(800))).actuator().build();
        rig.add(rig.motor("slow").fail(TICK, takes(300))).build();
        rig.pass(10).stop();
        assertThat(motor.millisOf("safe")).containsExactly(10L);
        assertThat(rig.motor("slow").calls()).isEqualTo("init shutdown");
        assertThat(rig.motor("slow").millisOf("shutdown")).containsExactly(810L);
    }

    @ParameterizedTest
    @CsvSource({"30, 1, 30", "90, 0, 60"})
    void itMayStillHaveItsTurnInTheLastCycleButNotForLong(long aheadMillis, int ticks, long safeAt) {
        rig.add(rig.motor("ahead").fail(TICK, takes(aheadMillis))).build();
        rig.add(motor).actuator().build();
        rig.pass(10).stop();
        assertThat(motor.ticks).hasValue(ticks);
        assertThat(motor.millisOf("safe")).containsExactly(safeAt);
    }

    @Test
    void theStopNeverInterruptsItsTick() {
        rig.add(motor.fail(TICK, BLOCKS)).actuator().watchdog(secs(10)).build();
        rig.pass(10).stop();
        assertThat(motor.millisOf("safe")).containsExactly(60L);
        assertThat(rig.metrics(motor).totalTicks()).isZero();
    }

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modesAndClasses")
    void itIsIsolatedAtItsFirstTimeoutAndNeverInterrupted(Rig.Mode mode, ExecutionClass type) {
        on(mode);
        rig.add(motor.fail(TICK, BLOCKS), type).actuator().watchdog(ms(200)).build();
        rig.until(() -> rig.health(motor) == Health.ISOLATED && !motor.on).pass(500);
        assertThat(rig.metrics(motor).totalTicks()).isZero();
        assertThat(rig.said(EventKind.WATCHDOG_INTERRUPT)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"0, 250", "400, 400"})
    void itHasATimeoutEvenIfNoneIsGiven(int given, long safeAt) {
        rig.add(motor.fail(TICK, HANGS)).actuator().build();
        if (given > 0) {
            robot.watchdog(ms(given));
        }
        assertThat(rig.pass(1000).motor("motor").millisOf("safe")).containsExactly(safeAt);
    }

    @Test
    void aCriticalOnesTimeoutStopsTheRobotWithNoWaitForItsTick() {
        rig.add(motor.fail(TICK, HANGS)).actuator().critical().build();
        assertThat(emergency()).hasMessageContaining("watchdog timeout");
        assertThat(motor.millisOf("safe")).containsExactly(250L);
    }

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modesAndClasses")
    void withNoPolicyItsThirdFailureInARowIsolatesIt(Rig.Mode mode, ExecutionClass type) {
        on(mode);
        rig.add(motor.fail(TICK, THROWS, THROWS, NONE, THROWS, THROWS, THROWS), type)
                .actuator()
                .watchdog(secs(10))
                .build();
        awaitOffAfter("init error error error error error safe");
        assertThat(rig.said(EventKind.ISOLATED)).containsExactly("node 'motor' is isolated after 3 failures in a row");
        robot.recover("motor");
        rig.ticks(motor, 1);
        assertThat(motor.calls()).endsWith("safe exit");
    }

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modes")
    void itIsOffDuringARest(Rig.Mode mode) {
        on(mode);
        rig.add(motor.fail(TICK, THROWS))
                .actuator()
                .watchdog(secs(10))
                .failurePolicy(FailurePolicy.skip(1, ms(305)))
                .build();
        rig.ticks(motor, 2);
        assertThat(motor.calls()).isEqualTo("init error safe exit");
        assertThat(rig.said(EventKind.RESTING)).singleElement().asString().contains("1 times", "305 ms");
        assertThat(!rig.isVirtual() || motor.millisOf("exit").equals(List.of(310L)))
                .isTrue();
    }

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modes")
    void andBeforeARestartAndAfterAnInitThatFails(Rig.Mode mode) {
        on(mode);
        rig.add(motor.fail(TICK, THROWS).fail(INIT, NONE, THROWS))
                .actuator()
                .watchdog(secs(10))
                .failurePolicy(FailurePolicy.restart(2, ms(10)))
                .build();
        rig.ticks(motor, 2);
        assertThat(motor.calls()).isEqualTo("init error safe shutdown init safe init exit");
    }

    @Test
    void aCallThatThrowsBecauseTheDeviceNeverOpenedStopsNothing() {
        rig.add(motor.fail(INIT, THROWS).fail(ENTER_SAFE_STATE, THROWS))
                .actuator()
                .failurePolicy(FailurePolicy.restart(1, ms(10)))
                .build();
        assertThat(rig.ticks(motor, 3).stop()).isNull();
        assertThat(stop().wasClean()).isTrue();
        assertThat(rig.events)
                .filteredOn(event -> event.kind() == EventKind.CALLBACK_FAILED)
                .extracting(Report::limit)
                .containsExactly(0L, 1L);
    }

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modes")
    void ifItStartsHeldItIsOffBeforeTheNextNodesInit(Rig.Mode mode) {
        on(mode);
        rig.add(motor).actuator().requires(COMMAND, ms(50)).build();
        rig.add(rig.motor("next")).build();
        rig.ticks(rig.motor("next"), 1);
        assertThat(rig.order).containsExactly("motor.init", "motor.safe", "next.init");
    }

    @Test
    void itStaysOffUntilTheFirstCycleHoweverSoonItsInputComes() {
        Motor next = rig.motor("next").fail(INIT, takes(500));
        next.atBegin = callback -> robot.publish(COMMAND, 1L);
        rig.add(motor).actuator().requires(COMMAND, ms(50)).build();
        rig.add(next).build();
        rig.add(rig.motor("last")).build();
        assertThat(rig.step().order)
                .containsExactly("motor.init", "motor.safe", "next.init", "last.init", "motor.exit");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void ifItCannotBeMadeSafeThatIsAnEmergencyStop(boolean throwing) {
        rig.add(rig.motor("other")).build();
        rig.add(motor.fail(ENTER_SAFE_STATE, throwing ? THROWS : HANGS))
                .actuator()
                .build();
        assertThat(rig.pass(10).stop()).hasMessageContaining("by node 'motor': it could not be made safe");
        assertThat(rig.motor("other").calls()).isEqualTo("init safe shutdown");
        awaitOffAfter("init safe safe shutdown");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anExitThatHangsDoesNotLeaveItOn(boolean critical) {
        rig.sensor(COMMAND);
        NodeBuilder builder = rig.add(motor.fail(EXIT_SAFE_STATE, HANGS)).requires(COMMAND, ms(50));
        (critical ? builder.critical() : builder.actuator()).build();
        rig.pass(1500);
        assertThat(motor.millisOf("safe")).containsExactly(0L, 1000L);
        assertThat(robot.isRunning()).isEqualTo(!critical);
        assertThat(rig.said(EventKind.ISOLATED)).containsExactly("node 'motor' is isolated after 1 s in exitSafeState");
    }

    @Test
    void onlyUnderSafeModeDoesItTickOn() {
        rig.add(motor.fail(TICK, takes(15)))
                .rate(hz(100))
                .onMiss(Miss.SAFE_MODE)
                .actuator()
                .build();
        rig.ticks(motor, 20);
        assertThat(List.of(motor.calls(), motor.on)).containsExactly("init safe", true);
    }

    @Test
    void itIsOffWhileItsLaneDoesNotWake() {
        rig.add(motor).actuator().watchdog(ms(100)).build();
        rig.pass(100).robot.engine().stepper().delayWakeUp(ms(500).toNanos());
        rig.pass(600);
        assertThat(motor.millisOf("safe")).containsExactly(210L);
        assertThat(motor.millisOf("exit")).containsExactly(600L);
        assertThat(rig.said(EventKind.HELD)).singleElement().asString().contains("not getting its turn");
    }

    @Test
    void butNotForAPauseAChangeOfRateASkipOrATurnThatATestLeavesOut() {
        rig.add(motor.fail(TICK, NONE, takes(20)))
                .rate(hz(1))
                .deadline(ms(10))
                .onMiss(Miss.SKIP)
                .actuator()
                .build();
        rig.add(rig.motor("other")).build();
        rig.pass(3900).robot.setNodeRate("motor", hz(100));
        rig.pass(100).robot.engine().stepper().pause(secs(2).toNanos());
        rig.pass(2500);
        IntStream.range(0, 100).forEach(i -> robot.tick("other"));
        assertThat(motor.calls()).isEqualTo("init");
    }

    @Test
    void aReplayNeverRunsIt(@TempDir Path folder) {
        robot.withRecording(folder);
        rig.sensor(COMMAND);
        rig.add(motor).actuator().build();
        rig.pass(50).stop();
        try (Rig again = Rig.virtual()) {
            again.sensor(COMMAND);
            again.add(again.motor("motor")).actuator().build();
            assertThat(Replay.of(robot.recordingFile().orElseThrow(), again.robot)
                            .run()
                            .isIdentical())
                    .isTrue();
            assertThat(again.order).isEmpty();
        }
    }

    @Test
    void aRestartsInitThatHangsDoesNotLeaveItOn() {
        rig.add(motor.fail(TICK, THROWS).fail(INIT, NONE, HANGS))
                .actuator()
                .failurePolicy(FailurePolicy.restart(1, ms(100)))
                .build();
        assertThat(rig.pass(500).isSafe(motor)).isFalse();
        assertThat(rig.pass(3000).motor("motor").millisOf("safe")).containsExactly(0L, 1100L);
        motor.release();
        assertThat(rig.ticks(motor, 1).motor("motor").calls()).endsWith("init safe safe exit");
    }

    @Test
    void afterAShutdownThatFailedItsDeviceCountsAsOpen() {
        motor.fail(TICK, THROWS)
                .fail(SHUTDOWN, THROWS)
                .fail(INIT, NONE, THROWS)
                .fail(ENTER_SAFE_STATE, NONE, NONE, THROWS);
        rig.add(motor)
                .actuator()
                .failurePolicy(FailurePolicy.restart(5, ms(10)))
                .build();
        assertThat(emergency()).hasMessageContaining("could not be made safe");
    }

    @Test
    void onlyASafeStateThatAFaultBroughtAboutIsNews() {
        rig.sensor(COMMAND);
        rig.add(motor.fail(TICK, THROWS))
                .actuator()
                .requires(COMMAND, ms(50))
                .failurePolicy(FailurePolicy.skip(1, ms(30)))
                .build();
        rig.pass(100).robot.engine().stepper().delayWakeUp(ms(500).toNanos());
        rig.pass(600).stop();
        assertThat(rig.events)
                .filteredOn(event -> event.kind() == EventKind.SAFE_STATE_ENTERED)
                .extracting(Report::value)
                .containsExactly(1L, 0L, 1L, 1L);
    }

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modes")
    void whileEveryTurnIsLateItStaysOff(Rig.Mode mode) {
        on(mode);
        Motor hog = rig.motor("hog").failAlways(TICK, takes(200));
        rig.add(hog).build().cooperative("main");
        rig.add(motor).actuator().watchdog(ms(50)).build();
        rig.ticks(hog, 8);
        assertThat(motor.millisOf("exit").size()).as(motor.calls()).isLessThanOrEqualTo(motor.ticks.get() + 1);
        hog.mend();
        rig.ticks(motor, 2);
    }

    @Test
    void soDoesAnEventActuator() {
        Motor hog = rig.motor("hog").failAlways(TICK, takes(100));
        rig.add(hog).lane("side").watchdog(ms(90)).build().cooperative("side");
        rig.add(motor).on(COMMAND).lane("side").actuator().build();
        assertThat(rig.pass(995).motor("motor").calls()).isEqualTo("init safe exit safe");
        hog.mend();
        assertThat(rig.pass(1000).motor("motor").millisOf("exit")).hasSize(2).endsWith(1510L);
    }

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modes")
    void aSlowExitIsNotTakenForATurnThatDoesNotCome(Rig.Mode mode) {
        on(mode);
        rig.sensor(COMMAND);
        rig.add(motor.failAlways(EXIT_SAFE_STATE, takes(600)))
                .actuator()
                .watchdog(ms(400))
                .requires(COMMAND, secs(5))
                .build()
                .stopTimeout(secs(5));
        assertThat(rig.ticks(motor, 1).motor("motor").calls()).isEqualTo("init safe exit");
    }

    @Test
    void ifItCannotBeMadeSafeAfterARestartsInitHasFailedThatIsAnEmergencyStopToo() {
        motor.fail(TICK, THROWS).fail(INIT, NONE, THROWS).fail(ENTER_SAFE_STATE, NONE, THROWS);
        rig.add(motor)
                .actuator()
                .failurePolicy(FailurePolicy.restart(5, ms(10)))
                .build();
        assertThat(emergency()).hasMessageContaining("could not be made safe");
    }
}
