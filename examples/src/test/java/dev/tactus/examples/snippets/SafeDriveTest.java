package dev.tactus.examples.snippets;

import static dev.tactus.Units.ms;
import static dev.tactus.Units.secs;
import static dev.tactus.examples.snippets.SafeDrive.STICK;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tactus.Node;
import dev.tactus.examples.snippets.SafeDrive.MotorBoard;
import dev.tactus.examples.snippets.SafeDrive.Stick;
import dev.tactus.testkit.TactusExtension;
import dev.tactus.testkit.TestRobot;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The safety tests that the docs show. */
@ExtendWith(TactusExtension.class)
class SafeDriveTest {
    private double power;
    private final Node fullAhead = ctx -> ctx.publish(STICK, new Stick(1, 0));
    private final MotorBoard board = (left, right) -> power = Math.abs(left) + Math.abs(right);

    @Test
    void theMotorsStopWithoutTheJoystickAndAtTheEnd(TestRobot robot) {
        SafeDrive.assemble(robot.scheduler(), fullAhead, board);
        robot.script("motors").inEnterSafeState().takes(ms(20)); // A slow bus.
        robot.advance(secs(1));
        assertThat(power).isPositive();

        robot.silence(STICK).advance(ms(280)).node("motors").assertHeld();
        assertThat(power).isZero();

        robot.unsilence(STICK).advance(secs(1));
        assertThat(power).isPositive();

        robot.node("motors").assertSafeAfterStop();
        assertThat(power).isZero();
    }

    @Test
    void motorsThatCannotBeMadeSafeAreAnEmergency(TestRobot robot) {
        SafeDrive.assemble(robot.scheduler(), fullAhead, board);
        robot.advance(secs(1)).script("motors").inEnterSafeState().hangs();

        assertThat(robot.silence(STICK).expectEmergencyStop(secs(2)).nodeName()).contains("motors");
        robot.node("motors").assertNotSafe();
    }
}
