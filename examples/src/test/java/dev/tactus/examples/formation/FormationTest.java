package dev.tactus.examples.formation;

import static dev.tactus.Units.hz;
import static dev.tactus.Units.ms;
import static dev.tactus.Units.secs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tactus.examples.Device;
import dev.tactus.examples.Fault;
import dev.tactus.testkit.TactusExtension;
import dev.tactus.testkit.TestRobot;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(TactusExtension.class)
class FormationTest {
    private final Formation formation = new Formation(line -> {});

    @Test
    void theFollowersCloseUpBehindALeaderThatRunsFirst(TestRobot robot) {
        formation.assemble(robot.scheduler());
        robot.step();
        assertThat(formation.error()).isGreaterThan(20);

        robot.advance(secs(30))
                .assertOrder(
                        "Leader.Dynamics",
                        "Left.GPS",
                        "Left.IMU",
                        "Left.Guidance",
                        "Left.Servos",
                        "Left.Dynamics",
                        "Right.GPS");
        assertThat(formation.error()).isLessThan(0.6);
        robot.node("Left.GPS").assertRate(hz(10));
        robot.node("Left.Guidance").assertRate(hz(1600)).assertAllocatesNothing();
        assertThat(robot.scheduler().plan().problems()).isEmpty();
        assertThat(robot.scheduler().metrics()).allMatch(node -> node.droppedMessages() == 0);
    }

    @Test
    void withoutItsFixesAnAircraftCentresItsControls(TestRobot robot) {
        formation.assemble(robot.scheduler());
        robot.scheduler().publish(Fault.INJECTED, Fault.SILENT);
        Device controls = formation.controlsOf("Left");

        // The last fix is that of 0.9 s.
        robot.advance(ms(900).plus(Aircraft.MAX_FIX_AGE));
        assertThat(controls.get(0)).isNotZero();
        robot.advance(ms(2.5)).node("Left.Servos").assertHeld();
        assertThat(new double[] {controls.get(0), controls.get(1)}).containsOnly(0);
    }
}
