package dev.tactus.internal.safety;

import static dev.tactus.Units.hz;
import static dev.tactus.Units.ms;
import static dev.tactus.Units.secs;
import static dev.tactus.internal.event.Callback.TICK;
import static dev.tactus.internal.safety.Motor.Fault.HANGS;
import static dev.tactus.internal.safety.Motor.Fault.NONE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tactus.ConfigurationException;
import dev.tactus.ardupilot.ApScheduler;
import dev.tactus.ardupilot.TaskTable;
import dev.tactus.blackbox.EventKind;
import dev.tactus.groups.Component;
import dev.tactus.groups.RateGroups;
import dev.tactus.groups.StepContext;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The declarations hold for ArduPilot's tasks and for the components of rate groups. */
class FrontEndTest extends RigTest {

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modes")
    void aTaskIsAnActuatorAndRequiresATopicByName(Rig.Mode mode) {
        on(mode);
        AtomicBoolean sensor = rig.sensor(COMMAND);
        ApScheduler firmware = ApScheduler.on(robot)
                .setParameter("SCHED_LOOP_RATE", 100)
                .init(TaskTable.create().task("motor", motor, 50, 100, 10));
        robot.actuators("motor")
                .requires("motor", COMMAND, ms(mode == Rig.Mode.STEPPED ? 100 : 500))
                .latching("motor")
                .watchdog(secs(10));
        rig.ticks(motor, 2);
        sensor.set(false);
        awaitOffAfter("init safe exit safe");
        sensor.set(true);
        rig.until(() -> rig.said(EventKind.RELEASED).size() == 2).robot.recover("motor");
        rig.ticks(motor, 1).stop();
        awaitOffAfter("init safe exit safe exit safe shutdown");
        assertThat(rig.isVirtual() ? firmware.extraLoopUs() : 0)
                .as("a held task is not starving")
                .isZero();
        assertThat(robot.status()).doesNotContain("never published");
    }

    @Test
    void aTaskThatHoldsTheLoopTurnsItsActuatorsOffAndInTheEndStopsTheRobot() {
        ApScheduler.on(robot.watchdog(ms(100)))
                .init(TaskTable.create()
                        .task("hog", rig.motor("hog").fail(TICK, NONE, HANGS), 0, 100, 9)
                        .task("motor", motor, 0, 100, 10));
        robot.actuators("motor");
        assertThat(emergency()).hasMessageContaining("its lane cannot go on");
        assertThat(motor.millisOf("safe")).containsExactly(102L, 302L);
    }

    @Test
    void aTaskThatNeverFitsIsOff() {
        ApScheduler.on(robot).init(TaskTable.create().task("motor", motor, 50, 60_000, 10));
        robot.actuators("motor");
        rig.pass(3000);
        awaitOffAfter("init safe");
    }

    @Test
    void aLaneWithEveryGroupOutOfPhaseStillMoves() {
        RateGroups.builder()
                .component("drive", setup -> drive(() -> 1))
                .group("driving", hz(100), 1)
                .activePhases(1)
                .member("drive", 1)
                .build()
                .addTo(robot.actuators("drive"));
        rig.pass(1000);
        assertThat(new Timeliness(rig.robot.engine().layout(), rig.guards()).obstacle(robot.nowNanos()))
                .isNull();
    }

    private Component drive(DoubleSupplier command) {
        return new Component() {
            @Override
            public void step(StepContext ctx) {
                motor.on = command.getAsDouble() > 0;
            }

            @Override
            public void enterSafeState() {
                motor.on = false;
                rig.order.add("safe");
            }
        };
    }

    private RateGroups.Builder pilotAndDrive(AtomicBoolean piloting) {
        return RateGroups.builder()
                .component("pilot", setup -> {
                    DoubleConsumer out = setup.output("speed");
                    return ctx -> {
                        if (piloting.get()) {
                            out.accept(1);
                        }
                    };
                })
                .component("drive", setup -> drive(setup.requiredInput("speed", ms(50))))
                .group("always", hz(100), 1)
                .member("pilot", 1)
                .group("driving", hz(100), 2)
                .activePhases(1)
                .member("drive", 1);
    }

    @Test
    void aComponentIsOffOutOfItsPhaseAndWhenItsInputIsStale() {
        AtomicBoolean piloting = new AtomicBoolean(true);
        RateGroups groups = pilotAndDrive(piloting)
                .route("pilot.speed", "drive.speed")
                .build()
                .addTo(robot.actuators("drive"));
        assertThat(rig.pass(500).order).containsExactly("safe");
        Timeliness feeding = new Timeliness(rig.robot.engine().layout(), rig.guards());
        assertThat(feeding.obstacle(robot.nowNanos())).isNull();
        groups.setPhase(1);
        assertThat(rig.pass(20).motor("motor").on).isTrue();
        groups.setPhase(0);
        assertThat(rig.pass(10).motor("motor").on).isFalse();
        groups.setPhase(1);
        assertThat(rig.pass(20).motor("motor").on).isTrue();
        piloting.set(false);
        assertThat(rig.pass(50).motor("motor").on).isFalse();
        assertThat(rig.said(EventKind.CAUTION)).isEmpty();
    }

    @Test
    void aComponentIsWarnedOfAsANodeIs() {
        pilotAndDrive(new AtomicBoolean())
                .route("pilot.speed", "drive.speed")
                .build()
                .addTo(robot);
        assertThat(rig.step().said(EventKind.CAUTION))
                .singleElement()
                .asString()
                .contains("'drive'", "no shutdown");
    }

    @Test
    void aRequiredInputNeedsARouteWithNoDelay() {
        assertThatThrownBy(() -> pilotAndDrive(new AtomicBoolean()).build().addTo(robot))
                .isInstanceOf(ConfigurationException.class)
                .hasMessageContainingAll("'drive'", "Add a route");
        assertThatThrownBy(() -> pilotAndDrive(new AtomicBoolean())
                        .route("pilot.speed", "drive.speed", 1, 0, ms(20))
                        .build()
                        .addTo(robot))
                .hasMessageContainingAll("'drive'", "Remove the delay");
    }
}
