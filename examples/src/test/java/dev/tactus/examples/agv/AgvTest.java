package dev.tactus.examples.agv;

import static dev.tactus.Units.ms;
import static dev.tactus.Units.secs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tactus.Health;
import dev.tactus.examples.Fault;
import dev.tactus.examples.Planar;
import dev.tactus.testkit.TactusExtension;
import dev.tactus.testkit.TestRobot;
import dev.tactus.testkit.TopicProbe;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(TactusExtension.class)
class AgvTest {
    private static final Duration PERIOD = ms(10);

    private final Agv agv = new Agv(line -> {}, Duration.ZERO);
    private TestRobot robot;

    @BeforeEach
    void assemble(TestRobot given) {
        robot = given;
        agv.assemble(robot.scheduler());
        robot.script("planner").takes(ms(30));
    }

    private double speed() {
        return Agv.speed(robot.scheduler());
    }

    private double commanded() {
        return Math.abs(agv.motorBoard.get(Motors.LEFT)) + Math.abs(agv.motorBoard.get(Motors.RIGHT));
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 1, 2})
    void drivesRoundTheShelfToTheDockWithTheMotorsNeverLate(long seed) {
        robot.scheduler().seed(seed);
        TopicProbe<Planar.Pose> track = robot.probe(Bus.TRUE_POSE);
        robot.stepUntil(() -> commanded() > 0, ms(300));
        long ticksBefore = robot.node("motors").metrics().totalTicks();
        Duration driving = robot.stepUntil(() -> agv.isDone(robot.scheduler()), secs(7));

        robot.assertNoMisses().assertOrder("stop-monitor", "odometry", "lidar", "planner", "steering", "motors");
        robot.node("motors").assertMisses(0).assertTicks(ticksBefore + driving.dividedBy(PERIOD));
        assertThat(track.last().distanceTo(Warehouse.DOCK_X, Warehouse.DOCK_Y)).isLessThan(0.2);
        assertThat(track.messages()).allMatch(pose -> Warehouse.clearance(pose.x, pose.y) > 0.25);
    }

    @ParameterizedTest
    @ValueSource(strings = {"planner", "lidar", "encoders", "odometry"})
    void itHaltsWhenANodeThatItNeedsHangs(String node) {
        robot.advance(secs(1));
        assertThat(speed()).isPositive();
        robot.script(node).hangs();

        robot.advance(secs(2)).node(node).assertHealth(Health.ISOLATED);
        assertThat(speed()).isZero();
    }

    @Test
    void withItsEncodersSilentItIsCutWithinTheAgeAndRollsToAStop() {
        TopicProbe<Bus.Wheels> encoders = robot.probe(Bus.ENCODERS);
        robot.scheduler().publish(Fault.INJECTED, Fault.SILENT);
        robot.advance(secs(1)).advance(Agv.MAX_AGE.minus(PERIOD));
        assertThat(encoders.timestampsNanos()).last().isEqualTo(ms(990).toNanos());
        double cruising = speed();
        assertThat(cruising).isGreaterThan(0.5);
        assertThat(commanded()).isGreaterThan(1);

        // The age is up now. One period later the board is at zero, and in the next the wheels are slower.
        robot.advance(PERIOD);
        assertThat(commanded()).isZero();
        robot.step();
        assertThat(speed()).isPositive().isLessThan(cruising);
        robot.stepUntil(() -> speed() == 0, ms(300));

        Planar.Pose atRest = robot.scheduler().latest(Bus.TRUE_POSE);
        robot.advance(secs(2));
        assertThat(robot.scheduler().latest(Bus.TRUE_POSE).distanceTo(atRest.x, atRest.y))
                .isZero();
        assertThat(agv.outcome(robot.scheduler()))
                .contains("last message was at 0.990 s", "made safe at 1.19", "age is 200 ms", "end is 0.00 m/s");
    }

    @Test
    void aStallOfTheComputerDoesNotCutTheDrive() {
        long holds = robot.advance(secs(1)).node("motors").metrics().holds();
        for (int cycles = 20; cycles < 30; cycles++) {
            robot.pauseProcess(ms(100)).step(cycles);
        }
        assertThat(robot.node("motors").metrics().holds()).isEqualTo(holds);
    }

    @Test
    void anOrdinaryStopLeavesTheMotorsOff() {
        robot.advance(secs(1));
        assertThat(commanded()).isPositive();
        robot.close();
        assertThat(commanded()).isZero();
    }

    @Test
    void aLateStopMonitorStopsEverything() {
        robot.advance(secs(1)).script("stop-monitor").takes(ms(310));
        assertThat(robot.expectEmergencyStop(ms(320)).nodeName()).contains("stop-monitor");
        assertThat(commanded()).isZero();
    }

    @Test
    void lateMotorsSkipOneRelease() {
        long before = robot.advance(secs(1)).node("motors").metrics().totalTicks();
        robot.script("motors").takes(ms(9.6)).onTick(before + 5);
        assertThat(robot.step(10)
                        .node("motors")
                        .assertTicks(before + 9)
                        .metrics()
                        .skippedTicks())
                .isEqualTo(1);
    }
}
