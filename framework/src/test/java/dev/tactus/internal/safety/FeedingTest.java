package dev.tactus.internal.safety;

import static dev.tactus.Units.hz;
import static dev.tactus.Units.ms;
import static dev.tactus.internal.event.Callback.ENTER_SAFE_STATE;
import static dev.tactus.internal.event.Callback.EXIT_SAFE_STATE;
import static dev.tactus.internal.event.Callback.INIT;
import static dev.tactus.internal.event.Callback.SHUTDOWN;
import static dev.tactus.internal.event.Callback.TICK;
import static dev.tactus.internal.safety.Motor.Fault.HANGS;
import static dev.tactus.internal.safety.Motor.Fault.NONE;
import static dev.tactus.internal.safety.Motor.Fault.THROWS;
import static dev.tactus.internal.safety.Motor.Fault.takes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tactus.ExecutionClass;
import dev.tactus.FailurePolicy;
import dev.tactus.NodeBuilder;
import dev.tactus.blackbox.EventKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** When outside watchdogs are fed. */
class FeedingTest extends RigTest {
    private Timeliness timeliness;

    /** The times, to 10 ms, from which and until which the feeder would have held off within this time. */
    private List<Long> hungryWithin(long millis) {
        rig.step();
        if (timeliness == null) {
            timeliness = new Timeliness(rig.robot.engine().layout(), rig.guards());
        }
        List<Long> changes = new ArrayList<>();
        for (; robot.nowNanos() <= ms(millis).toNanos() && robot.isRunning(); rig.step()) {
            if ((timeliness.obstacle(robot.nowNanos()) != null) == (changes.size() % 2 == 0)) {
                changes.add(robot.nowNanos() / 1_000_000);
            }
        }
        assertThat(rig.thrown).isNull();
        return changes;
    }

    private void addHealthyNeighbour() {
        rig.add(rig.motor("neighbour")).build();
    }

    @ParameterizedTest
    @EnumSource
    void aCriticalNodeOfAnyClassMustHaveSuccessfulTicks(ExecutionClass type) {
        addHealthyNeighbour();
        rig.add(motor.fail(TICK, Collections.nCopies(10, NONE).toArray(Motor.Fault[]::new)), type)
                .critical()
                .build();
        motor.fail(TICK, Collections.nCopies(50, THROWS).toArray(Motor.Fault[]::new));
        assertThat(hungryWithin(1000)).containsExactly(350L, 610L);
    }

    @ParameterizedTest
    @EnumSource
    void andMustNotBeStuck(ExecutionClass type) {
        addHealthyNeighbour();
        rig.add(motor.fail(TICK, NONE, takes(500)), type).critical().build();
        assertThat(hungryWithin(1000)).containsExactly(260L, 510L);
        motor.fail(TICK, HANGS);
        hungryWithin(1500);
        assertThat(timeliness.obstacle(robot.nowNanos())).isEqualTo("node 'motor' has had no successful tick in time");
    }

    @Test
    void anyOtherNodeMayFail() {
        addHealthyNeighbour();
        rig.add(motor.failAlways(TICK, THROWS)).build();
        rig.add(rig.motor("stuck").fail(TICK, HANGS)).build();
        assertThat(hungryWithin(1000)).isEmpty();
    }

    @Test
    void aLaneWhoseNodesAreAllIsolatedIsNotFed() {
        robot.maxDeadlineMisses(1);
        addHealthyNeighbour();
        rig.add(motor.fail(TICK, NONE, NONE, takes(5)))
                .budget(ms(1))
                .lane("side")
                .build();
        assertThat(hungryWithin(1000)).containsExactly(30L);
        assertThat(timeliness.obstacle(robot.nowNanos())).isEqualTo("lane 'side' stands still");
    }

    @Test
    void beingHeldRestingIdleWaitingSlowOrParkedIsTimely() {
        rig.add(rig.motor("held"))
                .lane("a")
                .critical()
                .requires(COMMAND, ms(10))
                .build();
        rig.add(rig.motor("resting").fail(TICK, THROWS))
                .lane("b")
                .actuator()
                .failurePolicy(FailurePolicy.skip(1, ms(900)))
                .build();
        rig.add(rig.motor("backing off").fail(TICK, THROWS))
                .lane("c")
                .critical()
                .failurePolicy(FailurePolicy.restart(1, ms(900)))
                .build();
        rig.add(rig.motor("idle").fail(TICK, THROWS))
                .on(Rig.PULSE)
                .lane("d")
                .critical()
                .build();
        rig.add(rig.motor("waiting").fail(TICK, takes(900)))
                .asyncIo()
                .blocking()
                .critical()
                .build();
        rig.add(rig.motor("slow")).rate(hz(1)).lane("e").actuator().build();
        rig.add(rig.motor("parked").fail(TICK, HANGS))
                .lane("f")
                .actuator()
                .watchdog(ms(50))
                .build();
        robot.publish(Rig.PULSE, 1L);
        assertThat(hungryWithin(1500)).isEmpty();
        robot.publish(COMMAND, 1L);
        rig.motor("parked").release();
        robot.recover("parked");
        assertThat(hungryWithin(3000)).isEmpty();
    }

    @Test
    void aHeldNodeDoesNotHideThatItsLaneIsStuck() {
        robot.cooperative("main");
        rig.add(motor).requires(COMMAND, ms(10)).build();
        rig.add(rig.motor("hog").fail(TICK, HANGS)).build();
        assertThat(hungryWithin(1000)).containsExactly(260L);
    }

    @Test
    void anActuatorIsNotTimelyUntilItsCallHasReturned() {
        addHealthyNeighbour();
        rig.add(motor.fail(TICK, HANGS).fail(ENTER_SAFE_STATE, takes(500)))
                .actuator()
                .watchdog(ms(100))
                .build();
        assertThat(hungryWithin(1000)).containsExactly(260L, 600L);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aRestartThatTakesLongerThanItsBackOffIsNotTimely(boolean event) {
        addHealthyNeighbour();
        rig.add(motor.fail(TICK, THROWS).fail(INIT, NONE, takes(700)), event ? ExecutionClass.EVENT : ExecutionClass.RT)
                .critical()
                .failurePolicy(FailurePolicy.restart(1, ms(100)))
                .build();
        assertThat(hungryWithin(1000)).containsExactly(360L, 800L);
    }

    @Test
    void anEventNodeWithAMessageThatItCannotGetToIsNotIdle() {
        robot.cooperative("side");
        rig.add(rig.motor("hog").fail(TICK, takes(900)))
                .on(Rig.PULSE)
                .lane("side")
                .build();
        rig.add(motor).on(Rig.PULSE).lane("side").critical().build();
        robot.publish(Rig.PULSE, 1L);
        assertThat(hungryWithin(2000)).containsExactly(270L, 910L);
    }

    @ParameterizedTest
    @CsvSource({"false, false", "true, true"})
    @DisabledIfSystemProperty(named = "tactus.virtualOnly", matches = "true")
    void aDeviceStaysArmedIfANodeCouldNotBeMadeSafe(boolean safeStateThrows, boolean armed, @TempDir Path folder)
            throws IOException {
        on(Rig.Mode.LIVE);
        Path device = Files.createFile(folder.resolve("watchdog"));
        robot.watchdogDevice(device);
        rig.add(motor.fail(SHUTDOWN, THROWS).fail(ENTER_SAFE_STATE, safeStateThrows ? THROWS : NONE))
                .build();
        rig.until(() -> device.toFile().length() > 0).stop();
        assertThat(Files.readString(device).endsWith("V")).isEqualTo(!armed);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aLanesOnlyNodeMayBeInATickForItsPeriodAndTheSlack(boolean event) {
        NodeBuilder builder =
                rig.add(motor.fail(TICK, NONE, takes(500)), event ? ExecutionClass.EVENT : ExecutionClass.RT);
        builder.lane("side").build();
        assertThat(hungryWithin(1000)).containsExactly(270L, 510L);
    }

    @Test
    void aParkedActuatorShowsThatItsLaneMoves() {
        robot.maxDeadlineMisses(1);
        rig.add(rig.motor("isolated").fail(TICK, takes(5))).budget(ms(1)).build();
        rig.add(motor.fail(TICK, HANGS)).actuator().watchdog(ms(50)).build();
        assertThat(hungryWithin(1000)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aNodeIsTimelyWhileItLeavesItsSafeStateAfterALongAbsence(boolean latching) {
        addHealthyNeighbour();
        AtomicBoolean sensor = rig.sensor(COMMAND);
        NodeBuilder builder = rig.add(motor.failAlways(EXIT_SAFE_STATE, takes(100)))
                .actuator()
                .requires(COMMAND, ms(50));
        (latching ? builder.latching() : builder).build();
        hungryWithin(300);
        sensor.set(false);
        hungryWithin(1000);
        sensor.set(true);
        assertThat(hungryWithin(2000)).isEmpty();
        robot.recover("motor");
        assertThat(hungryWithin(2500)).isEmpty();
        motor.fail(TICK, THROWS, THROWS, THROWS);
        assertThat(hungryWithin(3500)).isEmpty();
        robot.recover("motor");
        assertThat(hungryWithin(4000)).isEmpty();
        assertThat(rig.said(EventKind.SAFE_STATE_EXITED)).hasSize(3);
    }
}
