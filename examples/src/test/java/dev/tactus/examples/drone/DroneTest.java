package dev.tactus.examples.drone;

import static dev.tactus.Units.hz;
import static dev.tactus.Units.ms;
import static dev.tactus.Units.secs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tactus.Scheduler;
import dev.tactus.examples.Fault;
import dev.tactus.testkit.TactusExtension;
import dev.tactus.testkit.TestRobot;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(TactusExtension.class)
class DroneTest {
    private final List<String> said = new ArrayList<>();
    private final Drone drone = new Drone(said::add);

    private Scheduler assembled(long seed) {
        Scheduler robot = Scheduler.create().deterministic(true).verbose(false).seed(seed);
        drone.assemble(robot);
        return robot;
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 1, 2})
    void fliesToEveryWaypointAndHoldsTheLast(long seed) {
        Scheduler robot = assembled(seed);
        robot.runFor(secs(20));

        assertThat(drone.isDone(robot)).isTrue();
        assertThat(Drone.positionError(robot)).isLessThan(0.02);
        assertThat(robot.latest(Bus.ARRIVAL).flightSeconds()).isLessThan(4.2);
        assertThat(said).filteredOn(line -> line.contains("reached waypoint")).hasSize(3);
        assertThat(robot.metrics()).allMatch(node -> node.errorsCount() + node.droppedMessages() == 0);
    }

    @Test
    void fliesOnAFifthOfItsCycles() {
        Scheduler robot = assembled(0);
        Stream.of("airframe", "imu", "attitude", "mixer", "motors").forEach(node -> robot.setNodeRate(node, hz(200)));
        robot.runFor(secs(8));
        assertThat(drone.isDone(robot)).isTrue();
    }

    @Test
    void fallsWithoutItsAttitudeController() {
        try (Scheduler robot = assembled(0)) {
            IntStream.range(0, 1500).forEach(i -> robot.tickOnce());
            IntStream.range(0, 3000).forEach(i -> robot.tick("airframe", "imu", "mixer", "motors"));
            assertThat(Drone.positionError(robot)).isGreaterThan(0.5);
        }
    }

    private static double throttle(Drone flying) {
        return IntStream.range(0, Airframe.MOTORS)
                .mapToDouble(flying.speedControllers::get)
                .sum();
    }

    private static Stream<Named<Drone>> bothFrontEnds() {
        return Stream.of(Named.of("drone", new Drone(line -> {})), Named.of("copter", new Copter(line -> {})));
    }

    @ParameterizedTest
    @MethodSource("bothFrontEnds")
    void anEmergencyStopCutsTheMotors(Drone flying, TestRobot robot) {
        flying.assemble(robot.scheduler());
        robot.advance(ms(500));
        assertThat(throttle(flying)).isPositive();
        robot.scheduler().emergencyStop("test");
        assertThat(throttle(flying)).isZero();
    }

    @ParameterizedTest
    @MethodSource("bothFrontEnds")
    void anOrdinaryStopCutsTheMotors(Drone flying, TestRobot robot) {
        flying.assemble(robot.scheduler());
        robot.advance(ms(500));
        assertThat(throttle(flying)).isPositive();
        robot.close();
        assertThat(throttle(flying)).isZero();
    }

    @ParameterizedTest
    @MethodSource("bothFrontEnds")
    void aSilentImuCutsTheMotorsWithinOneAge(Drone flying, TestRobot robot) {
        flying.assemble(robot.scheduler());
        robot.scheduler().publish(Fault.INJECTED, Fault.SILENT);
        robot.advance(secs(1));

        assertThat(robot.stepUntil(() -> throttle(flying) == 0, Drone.MAX_AGE.plusMillis(3)))
                .isGreaterThan(ms(240));
        robot.stepUntil(() -> robot.scheduler().latest(Bus.TRUE_FIX).position.z == 0, secs(2));
    }

    @ParameterizedTest
    @MethodSource("bothFrontEnds")
    void stallsOfTheComputerNeitherCutTheMotorsNorEndTheMission(Drone flying, TestRobot robot) {
        flying.assemble(robot.scheduler());
        robot.advance(ms(200));
        for (int stall = 0; stall < 30; stall++) {
            robot.pauseProcess(ms(100)).advance(ms(300));
        }
        assertThat(flying.isDone(robot.scheduler())).isTrue();
        assertThat(robot.scheduler().metrics()).allMatch(node -> node.holds() <= 1);
    }

    @Test
    void nothingOnItsLaneAllocates(TestRobot robot) {
        drone.assemble(robot.scheduler());
        robot.advance(ms(200));
        Stream.of("airframe", "imu", "mocap", "position", "attitude", "mixer", "motors", "vibration")
                .forEach(node -> robot.node(node).assertAllocatesNothing());
    }
}
