package dev.tactus.testkit;

import static dev.tactus.Units.hz;
import static dev.tactus.Units.ms;
import static dev.tactus.Units.secs;
import static dev.tactus.Units.us;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tactus.ExecutionClass;
import dev.tactus.Health;
import dev.tactus.Miss;
import dev.tactus.MissCause;
import dev.tactus.SafetyStats;
import dev.tactus.Scheduler;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@ExtendWith(TactusExtension.class)
class WatchdogTest {
    private final Spy spy = new Spy();
    private final Spy motor = new Spy();
    private TestRobot robot;
    private Scheduler scheduler;

    @BeforeEach
    void addMotor(TestRobot given, Scheduler its) {
        robot = given;
        scheduler = its;
        robot.add("motor", motor).order(200).rate(hz(100)).build();
    }

    @ParameterizedTest
    @EnumSource
    void aHungNodeIsWarnedOfThenUnhealthyThenIsolatedWhileOthersRun(ExecutionClass type) {
        spy.addTo(scheduler.watchdog(ms(100)), "n", type).build();
        robot.script("n").hangs().onTick(2);

        robot.advance(ms(100)).node("n").assertHealth(Health.HEALTHY);
        robot.step().node("n").assertHealth(Health.WARNING);
        robot.advance(ms(100)).node("n").assertHealth(Health.UNHEALTHY).assertNotSafe();
        robot.advance(ms(100)).node("n").assertHealth(Health.ISOLATED).assertSafe();
        robot.advance(secs(1)).node("motor").assertRate(hz(100)).assertMisses(0).assertNotSafe();

        assertThat(scheduler.safetyStats().watchdogExpirations()).isEqualTo(1);
        assertThat(scheduler.safetyStats().isolations()).isEqualTo(1);
        robot.close();
        assertThat(spy.calls).containsExactly("init", "safe", "shutdown");
    }

    @ParameterizedTest
    @EnumSource
    void aNodeThatReturnsInTimeIsHealthyAgain(ExecutionClass type) {
        spy.addTo(scheduler, "n", type).watchdog(ms(100)).build();
        robot.script("n").takes(ms(299)).once();

        robot.advance(ms(250)).node("n").assertHealth(Health.UNHEALTHY);
        robot.advance(ms(150)).node("n").assertHealth(Health.HEALTHY).assertNotSafe();
        // An event node does not wait for the next release.
        robot.node("n").assertTicks(type == ExecutionClass.EVENT ? 12 : 11);
    }

    @ParameterizedTest
    @EnumSource
    void recoveryWaitsForTheStuckTick(ExecutionClass type) {
        spy.addTo(scheduler.watchdog(ms(10)), "n", type).build();
        assertThat(scheduler.recover("n")).isFalse();
        robot.script("n").hangs().once();
        robot.advance(ms(50));

        assertThat(scheduler.recover("n")).isTrue();
        robot.advance(ms(50)).node("n").assertHealth(Health.ISOLATED).assertTicks(0);
        robot.unhang("n")
                .advance(ms(50))
                .node("n")
                .assertHealth(Health.HEALTHY)
                .assertNotSafe()
                .assertTicks(5);
        // The stuck tick may have undone the first call when it returned.
        assertThat(spy.calls).containsExactly("init", "safe", "safe", "unsafe");
    }

    @ParameterizedTest
    @EnumSource
    void aCriticalNodesFirstTimeoutIsAnEmergencyStop(ExecutionClass type) {
        spy.addTo(scheduler.addCriticalNode("n", ms(30)), "n", type).build();
        robot.script("n").hangs();

        assertThat(robot.expectEmergencyStop(ms(30)).nodeName()).contains("n");
        assertThat(List.of(spy.calls, motor.calls)).containsOnly(List.of("init", "safe", "shutdown"));
    }

    @Test
    void aHealthySlowNodeFiresNothingAtAnyRate() {
        scheduler.watchdog(ms(100)).add("slow", spy).rate(hz(1)).critical().build();
        robot.advance(secs(5));
        scheduler.setNodeRate("slow", hz(0.5));
        robot.advance(secs(10)).node("slow").assertTicks(10).assertHealth(Health.HEALTHY);
        assertThat(scheduler.safetyStats().watchdogExpirations()).isZero();
    }

    @Test
    void aTimeoutUnderAMillisecondIsArmed() {
        scheduler.watchdog(us(500));
        robot.script("motor").takes(us(499)).onTick(1);
        robot.script("motor").takes(us(600)).onTick(2);
        robot.step();
        assertThat(scheduler.safetyStats().watchdogExpirations()).isZero();
        robot.step();
        assertThat(scheduler.safetyStats().watchdogExpirations()).isEqualTo(1);
    }

    @Test
    void aMissUnderWarnIsOnlyAWarningWithTheWatchdogOn() {
        scheduler.watchdog(ms(100));
        robot.script("motor").takes(ms(15)).times(20);
        robot.advance(secs(1))
                .node("motor")
                .assertMisses(20, MissCause.OWN_TIME)
                .assertHealth(Health.HEALTHY);
        assertThat(motor.calls).containsExactly("init");
    }

    @ParameterizedTest
    @EnumSource
    void aPauseOfTheProcessInsideATickIsBlamedOnNoNode(ExecutionClass type) {
        spy.addTo(scheduler.maxDeadlineMisses(1), "n", type)
                .rate(hz(10))
                .critical()
                .watchdog(ms(50))
                .build();
        robot.script("n").takes(ms(20));
        robot.step().pauseProcess(secs(5)).advance(secs(6)).node("n").assertHealth(Health.HEALTHY);

        SafetyStats stats = scheduler.safetyStats();
        assertThat(stats.watchdogExpirations() + stats.isolations() + stats.budgetOverruns())
                .isZero();
        assertThat(stats.longestPause()).isEqualTo(secs(5));
    }

    @Test
    void missingNowAndThenForHoursOnManyNodesIsolatesNone() {
        scheduler.watchdog(secs(1)).maxDeadlineMisses(3).setNodeRate("motor", hz(2));
        scheduler.tickRate(hz(2));
        for (int i = 0; i < 10; i++) {
            robot.add("n" + i, ctx -> {}).budget(ms(1)).critical().build();
        }
        for (int minute = 0; minute < 180; minute++) {
            IntStream.range(0, 10)
                    .forEach(i -> robot.script("n" + i).takes(ms(2)).times(2));
            robot.advance(secs(60));
        }
        assertThat(scheduler.safetyStats().deadlineMisses()).isEqualTo(3600);
        assertThat(scheduler.safetyStats().isolations()).isZero();
    }

    @Test
    void missesInARowIsolateOnlyTheNodeThatCausedThem() {
        scheduler.maxDeadlineMisses(5).add("hog", spy).order(0).budget(ms(3)).build();
        robot.add("victim", ctx -> {}).order(1).deadline(ms(1)).build();
        robot.script("hog").takes(ms(2)).times(20);
        robot.step(20).node("victim").assertMisses(20, MissCause.EARLIER_NODE).assertHealth(Health.HEALTHY);

        robot.script("hog").takes(ms(4)).times(5);
        robot.step(10).node("hog").assertHealth(Health.ISOLATED).assertSafe().assertTicks(25);
        scheduler.recover("hog");
        robot.step(3).node("hog").assertTicks(28);
        assertThat(spy.calls).containsExactly("init", "safe", "unsafe");
    }

    @Test
    void isolatingACriticalNodeIsAnEmergencyStop() {
        scheduler.add("n", spy).budget(ms(1)).critical().build();
        robot.script("n").takes(ms(2));
        assertThat(robot.expectEmergencyStop(secs(1))).hasMessageContaining("too many deadlines");
        robot.node("n").assertTicks(100);
    }

    @Test
    void aCriticalNameThatNoNodeHasIsAnErrorAtTheStart() {
        scheduler.addCriticalNode("moter", ms(5));
        assertThatThrownBy(robot::step).hasMessage("addCriticalNode: there is no node 'moter'. Name one of: motor");
    }

    @Test
    void aHungNodeUnderMissStopStopsTheRobotAtItsDeadlineWithNoWatchdog() {
        robot.add("monitor", spy)
                .rate(hz(100))
                .deadline(ms(25))
                .onMiss(Miss.STOP)
                .build();
        robot.script("monitor").hangs();
        assertThat(robot.expectEmergencyStop(ms(30)).nodeName()).contains("monitor");
    }
}
