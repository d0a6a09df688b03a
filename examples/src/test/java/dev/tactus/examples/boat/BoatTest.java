package dev.tactus.examples.boat;

import static dev.tactus.Units.hz;
import static dev.tactus.Units.ms;
import static dev.tactus.Units.secs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tactus.examples.Fault;
import dev.tactus.examples.Planar;
import dev.tactus.testkit.TactusExtension;
import dev.tactus.testkit.TestRobot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(TactusExtension.class)
class BoatTest {
    @TempDir
    Path logs;

    private final List<String> shore = new ArrayList<>();
    private Boat boat;
    private TestRobot robot;

    @BeforeEach
    void assemble(TestRobot given) {
        robot = given;
        boat = new Boat(shore::add, logs);
        boat.assemble(robot.scheduler());
    }

    private long heard(String what) {
        return shore.stream().filter(line -> line.contains(what)).count();
    }

    @Test
    void roundsEveryBuoyAndLogsEveryCycleInANewFolder() throws IOException {
        Files.createDirectory(logs.resolve("run-001"));
        robot.advance(secs(6)).assertNoMisses().close();

        assertThat(boat.isDone(robot.scheduler())).isTrue();
        Planar.Pose truth = robot.scheduler().latest(Bus.TRUTH).pose;
        assertThat(robot.scheduler().latest(Bus.ESTIMATE).pose.distanceTo(truth.x, truth.y))
                .isLessThan(0.3);
        assertThat(List.of(heard("WAYPOINT_REACHED"), heard("heartbeat"), heard("m/s")))
                .containsExactly(3L, 6L, 60L);
        assertThat(Files.readAllLines(logs.resolve("run-002/track.csv"))).hasSize(601);
    }

    @Test
    void underOverloadLogsGoFirstThenTelemetryNeverControl() {
        robot.script("control").takes(ms(7)).times(100);
        robot.advance(secs(1)).node("log-sampler").assertTicks(0);
        robot.node("telemetry").assertTicks(10);

        robot.script("control").takes(ms(8.5));
        robot.advance(secs(1)).node("telemetry").assertTicks(10);
        robot.assertNoMisses().node("control").assertRate(hz(100));
        assertThat(heard("LOAD_HIGH")).isEqualTo(1);
    }

    @Test
    void aStalledDiskIsReportedAndAlertsPassABlockedRadio() {
        robot.script("logbook").takes(secs(2)).once();
        robot.script("radio").hangs();
        robot.advance(secs(4)).node("control").assertRate(hz(100));
        assertThat(List.of(heard("LOG_OVERFLOW"), heard("BUFFER_NEARLY_FULL"))).containsExactly(1L, 1L);
    }

    @Test
    void withItsSensorsSilentItCutsTheThrottle() {
        robot.scheduler().publish(Fault.INJECTED, Fault.SILENT);
        double cruising = robot.advance(secs(1)).scheduler().latest(Bus.TRUTH).speed;

        assertThat(robot.stepUntil(() -> boat.board.get(Drive.THROTTLE) == 0, secs(1)))
                .isBetween(ms(350), ms(510));
        assertThat(robot.advance(secs(5)).scheduler().latest(Bus.TRUTH).speed).isLessThan(cruising / 5);
    }

    @Test
    void hungControlLeavesTheMotorOff() {
        robot.advance(secs(1)).script("control").hangs();
        assertThat(boat.board.get(Drive.THROTTLE)).isPositive();

        robot.stepUntil(() -> boat.board.get(Drive.THROTTLE) == 0, ms(260));
        assertThat(robot.expectEmergencyStop(ms(200)).nodeName()).contains("control");
    }

    @Test
    void aFlatBatteryRaisesOneAlert() {
        robot.advance(secs(400));
        assertThat(heard("BATTERY_LOW")).isEqualTo(1);
    }

    @Test
    void controlAndTheDriveAllocateNothing() {
        robot.node("control").assertAllocatesNothing();
        robot.node("drive").assertAllocatesNothing();
    }
}
