package dev.tactus.testkit;

import static dev.tactus.Units.hz;
import static dev.tactus.Units.ms;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tactus.FailurePolicy;
import dev.tactus.Health;
import dev.tactus.Miss;
import dev.tactus.Topic;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Faults in any callback, silenced topics, and the checks that go with them. */
@ExtendWith(TactusExtension.class)
class FaultScriptTest {
    private static final Topic<Long> COMMAND = Topic.of("command", Long.class);

    private final Spy spy = new Spy();
    private final IOException boom = new IOException("boom");

    @Test
    void anInitCanFailAndTakeTime(TestRobot robot) {
        robot.add("n", spy)
                .initTimeout(ms(100))
                .failurePolicy(FailurePolicy.restart(2, ms(10)))
                .build();
        robot.script("n").inInit().throwing(boom).onTick(1);
        robot.script("n").inInit().blocks().onTick(2);
        robot.step().node("n").assertTicks(1);
        assertThat(spy.calls).containsExactly("init");
    }

    @Test
    void aFirstInitThatWouldNeverReturnIsRefused(TestRobot robot) {
        robot.add("n", spy).build();
        robot.script("n").inInit().hangs();
        assertThatThrownBy(robot::step).hasMessageContainingAll("'n'", "initTimeout");
    }

    @Test
    void anEnterSafeStateThatHangsHasTurnedNothingOffUntilItIsLetGo(TestRobot robot) {
        robot.add("n", spy).requires(COMMAND, ms(20)).build();
        robot.scheduler().publish(COMMAND, 1L);
        robot.script("n").inEnterSafeState().hangs().once();
        assertThatThrownBy(robot.advance(ms(500)).node("n")::assertHeld)
                .hasMessageContaining("to be in its safe state");
        assertThat(spy.calls).containsExactly("init");
        robot.unhang("n").step().node("n").assertHeld();
        assertThat(spy.calls).containsExactly("init", "safe");
    }

    @Test
    void theOtherCallbacksCanFailToo(TestRobot robot) {
        robot.add("n", spy).requires(COMMAND, ms(20)).build();
        robot.feed(COMMAND, hz(100), time -> time);
        robot.silence(COMMAND).step().unsilence(COMMAND);
        robot.script("n").inExitSafeState().takes(ms(35));
        robot.script("n").throwing(boom).once();
        robot.script("n").inOnError().takes(ms(25));
        robot.script("n").inShutdown().throwing(boom);
        robot.advance(ms(40)).node("n").assertTicks(0);
        robot.advance(ms(20)).node("n").assertTicks(1);
        robot.close();
        assertThat(spy.calls).containsExactly("init", "safe", "unsafe", "error", "safe");
    }

    @Test
    void aTickCanWaitForTheWatchdogsInterrupt(TestRobot robot) {
        robot.add("n", spy).watchdog(ms(50)).build();
        robot.script("n").blocks().once();
        assertThat(robot.advance(ms(120))
                        .node("n")
                        .assertHealth(Health.HEALTHY)
                        .metrics()
                        .errorsCount())
                .isEqualTo(1);
    }

    @Test
    void aSilencedTopicHoldsItsReaders(TestRobot robot) {
        robot.add("pilot", ctx -> ctx.publish(COMMAND, ctx.tick())).build();
        robot.add("n", spy).requires(COMMAND, ms(50)).build();
        NodeChecks node = robot.step(5).node("n").assertNotHeld();
        assertThatThrownBy(node::assertHeld).hasMessageContaining("to be held");
        robot.silence(COMMAND).advance(ms(50));
        assertThatThrownBy(node.assertHeld()::assertNotHeld).hasMessageContaining("not to be held");
        assertThat(robot.scheduler().latest(COMMAND)).isEqualTo(5);
        robot.unsilence(COMMAND).step().node("n").assertNotHeld().assertNotSafe();
    }

    @Test
    void onlyAnActuatorIsSafeAfterTheStop(TestRobot robot) {
        robot.add("motor", spy).actuator().build().add("plain", new Spy()).build();
        robot.step().node("motor").assertSafeAfterStop();
        assertThatThrownBy(robot.node("plain")::assertSafeAfterStop).hasMessageContaining("actuator()");
    }

    @Test
    void norIsALimpingNodeWhichHasTickedSince(TestRobot robot) {
        robot.add("n", spy).budget(ms(1)).onMiss(Miss.SAFE_MODE).build();
        robot.script("n").takes(ms(2)).once();
        assertThatThrownBy(robot.step(5).node("n").assertSafe()::assertSafeAfterStop)
                .hasMessageContaining("to be safe after the stop");
    }
}
