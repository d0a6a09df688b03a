package dev.tactus.testkit;

import static dev.tactus.Units.ms;
import static dev.tactus.Units.secs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tactus.ExecutionClass;
import dev.tactus.FailurePolicy;
import dev.tactus.Health;
import dev.tactus.Miss;
import dev.tactus.NodeMetrics;
import java.io.IOException;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@ExtendWith(TactusExtension.class)
class FailureTest {
    private final Spy spy = new Spy();
    private final IOException boom = new IOException("boom");

    @ParameterizedTest
    @EnumSource
    void withNoPolicyEvenAnErrorIsCountedAndTheNodeGoesOn(ExecutionClass type, TestRobot robot) {
        spy.addTo(robot.scheduler(), "n", type).build();
        robot.script("n").throwing(new StackOverflowError()).onTick(2);

        NodeMetrics metrics = robot.step(5).node("n").assertTicks(5).metrics();
        assertThat(List.of(metrics.errorsCount(), metrics.successfulTicks())).containsExactly(1L, 4L);
        assertThat(spy.calls).containsExactly("init", "error");
    }

    @ParameterizedTest
    @EnumSource
    void ignoreOnlyCounts(ExecutionClass type, TestRobot robot) {
        spy.addTo(robot.scheduler(), "n", type)
                .failurePolicy(FailurePolicy.ignore())
                .build();
        robot.script("n").throwing(boom);
        assertThat(robot.step(5).node("n").metrics().errorsCount()).isEqualTo(5);
        assertThat(spy.calls).containsExactly("init");
    }

    @ParameterizedTest
    @EnumSource
    void fatalStopsWithTheCause(ExecutionClass type, TestRobot robot) {
        spy.addTo(robot.scheduler(), "n", type)
                .failurePolicy(FailurePolicy.fatal())
                .build();
        robot.script("n").throwing(boom);
        assertThat(robot.expectEmergencyStop(ms(10))).hasCause(boom);
        assertThat(robot.scheduler().safetyStats().emergencyStop().orElseThrow())
                .hasCause(boom);
        assertThat(spy.calls).containsExactly("init", "error", "safe", "shutdown");
    }

    @ParameterizedTest
    @EnumSource
    void skipRestsAfterFailuresInARow(ExecutionClass type, TestRobot robot) {
        spy.addTo(robot.scheduler(), "n", type)
                .failurePolicy(FailurePolicy.skip(2, ms(100)))
                .build();
        robot.script("n").throwing(boom).onTick(1);
        robot.script("n").throwing(boom).onTicks(3, 4);

        robot.advance(ms(120)).node("n").assertTicks(4).assertHealth(Health.UNHEALTHY);
        robot.advance(ms(30)).node("n").assertTicks(6).assertHealth(Health.HEALTHY);
    }

    @ParameterizedTest
    @EnumSource
    void restartBacksOffByDoublingAndThenIsFatal(ExecutionClass type, TestRobot robot) {
        spy.addTo(robot.scheduler(), "n", type)
                .failurePolicy(FailurePolicy.restart(2, ms(20)))
                .build();
        robot.script("n").throwing(boom);

        robot.advance(ms(20)).node("n").assertTicks(1);
        robot.advance(ms(40)).node("n").assertTicks(2);
        assertThat(robot.expectEmergencyStop(ms(10))).hasCause(boom);
        assertThat(String.join(" ", spy.calls))
                .isEqualTo("init error shutdown init error shutdown init error safe shutdown");
    }

    @Test
    void aGoodTickClearsTheCountOfFailures(TestRobot robot) {
        robot.add("n", spy).failurePolicy(FailurePolicy.restart(1, ms(0))).build();
        LongStream.of(1, 3, 5).forEach(tick -> robot.script("n").throwing(boom).onTick(tick));
        robot.step(8).node("n").assertTicks(8).assertHealth(Health.HEALTHY);
        assertThat(spy.calls).filteredOn("init"::equals).hasSize(4);
    }

    @Test
    void anInitThatFailsOnRestartCountsAndGetsNoShutdown(TestRobot robot) {
        robot.add("n", spy).failurePolicy(FailurePolicy.restart(2, ms(10))).build();
        robot.script("n").throwing(boom).onTick(2);
        robot.step();
        spy.throwsFrom.add("init");
        robot.allowErrors("n");

        assertThat(robot.expectEmergencyStop(secs(1))).hasRootCauseMessage("init");
        assertThat(spy.calls).containsExactly("init", "error", "shutdown", "init", "init", "safe");
    }

    @ParameterizedTest
    @EnumSource
    void callbacksThatThrowCostOtherNodesNothing(ExecutionClass type, TestRobot robot) {
        Spy before = new Spy();
        Spy after = new Spy();
        spy.throwsFrom.addAll(List.of("error", "safe", "shutdown"));
        before.addTo(robot.scheduler(), "before", type).build();
        spy.addTo(robot.scheduler(), "n", type).build();
        after.addTo(robot.scheduler(), "after", type).build();
        robot.allowErrors("n").script("n").throwing(boom);
        robot.step().node("after").assertTicks(1);

        robot.scheduler().emergencyStop("operator");

        assertThat(robot.expectEmergencyStop(ms(10)).reason()).isEqualTo("operator");
        assertThat(List.of(before.calls, after.calls)).containsOnly(List.of("init", "safe", "shutdown"));
        assertThat(spy.calls).containsExactly("init", "error", "safe", "shutdown", "safe");
    }

    @Test
    void aRestCountsFromTheFailureNotFromTheRelease(TestRobot robot) {
        robot.add("n", spy)
                .asyncIo()
                .failurePolicy(FailurePolicy.skip(1, ms(250)))
                .build();
        robot.script("n").takes(ms(305)).throwing(boom).once();
        robot.advance(ms(550)).node("n").assertTicks(1);
        robot.step().node("n").assertTicks(2);
    }

    @Test
    void aRestartPutsANodeThatWasSafeBackInItsSafeState(TestRobot robot) {
        robot.add("n", spy)
                .budget(ms(1))
                .onMiss(Miss.SAFE_MODE)
                .failurePolicy(FailurePolicy.restart(1, ms(0)))
                .build();
        robot.script("n").takes(ms(2)).throwing(boom).once();
        robot.step(2);
        assertThat(spy.calls).containsExactly("init", "safe", "error", "shutdown", "init", "safe");
    }

    @Test
    void anInitThatFailsOnRestartFailsTheTestUnlessAllowed() {
        TestRobot robot = TestRobot.create();
        robot.add("n", spy).failurePolicy(FailurePolicy.restart(5, ms(0))).build();
        robot.script("n").throwing(boom).onTick(1);
        robot.step();
        spy.throwsFrom.add("init");
        assertThatThrownBy(() -> robot.step().close()).hasMessageContaining("node 'n' threw");
    }
}
