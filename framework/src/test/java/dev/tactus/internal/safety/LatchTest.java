package dev.tactus.internal.safety;

import static dev.tactus.internal.event.Callback.ENTER_SAFE_STATE;
import static dev.tactus.internal.event.Callback.SHUTDOWN;
import static dev.tactus.internal.event.Callback.TICK;
import static dev.tactus.internal.safety.Motor.Fault.HANGS;
import static dev.tactus.internal.safety.Motor.Fault.THROWS;
import static dev.tactus.internal.safety.Motor.Fault.takes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tactus.FailurePolicy;
import dev.tactus.StartException;
import dev.tactus.blackbox.EventKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The file that keeps a robot from starting after an emergency stop. */
class LatchTest extends RigTest {
    @TempDir
    Path folder;

    private Path latch() {
        return folder.resolve("state/stopped");
    }

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modes")
    void itIsWrittenOnceTheNodesAreSafeAndRefusesEveryStartUntilItIsRemoved(Rig.Mode mode) throws IOException {
        on(mode);
        AtomicBoolean early = new AtomicBoolean();
        robot.emergencyLatch(latch());
        rig.add(motor.fail(TICK, THROWS).fail(ENTER_SAFE_STATE, takes(50)))
                .failurePolicy(FailurePolicy.fatal())
                .build();
        rig.robot.observe((kind, node, time, value, limit, other, detail) ->
                early.compareAndSet(false, kind == EventKind.SAFE_STATE_ENTERED && Files.exists(latch())));
        emergency();
        assertThat(early).isFalse();
        assertThat(latch()).content().contains("node 'motor'", "fatal", "the bus is down");

        on(mode);
        rig.add(motor).build().emergencyLatch(latch());
        assertThatThrownBy(robot::tickOnce)
                .isInstanceOf(StartException.class)
                .hasMessageContainingAll("the bus is down", "remove " + latch());
        assertThatThrownBy(robot::run).isInstanceOf(StartException.class);
        assertThat(motor.calls()).isEmpty();

        Files.delete(latch());
        assertThat(rig.ticks(motor, 1).stop()).isNull();
        assertThat(latch().getParent()).isEmptyDirectory();
    }

    @Test
    void itDoesNotWaitForTheShutdownsWhichAResetMayCutShort() {
        AtomicBoolean there = new AtomicBoolean();
        robot.emergencyLatch(latch());
        rig.add(rig.motor("first")).build();
        rig.motor("first").atBegin = callback -> there.set(Files.exists(latch()));
        rig.add(motor.fail(SHUTDOWN, takes(500))).build();
        rig.pass(10).halt();
        assertThat(there).isTrue();
    }

    @Test
    void itIsWrittenEvenIfANodeCannotBeMadeSafe() {
        robot.emergencyLatch(latch());
        rig.add(motor.failAlways(ENTER_SAFE_STATE, HANGS)).actuator().build();
        rig.pass(10).stop();
        assertThat(latch()).content().contains("could not be made safe");
    }

    @Test
    void anEmptyOneCountsAndItsTextStaysOnOneLine() throws IOException {
        Path file = Files.createFile(folder.resolve("latch"));
        assertThatThrownBy(new EmergencyLatch(file)::checkOpen).hasMessageContaining("not written down");
        Files.writeString(file, "one\ntwo\u001b[2J" + "x".repeat(100_000));
        assertThatThrownBy(new EmergencyLatch(file)::checkOpen)
                .message()
                .hasLineCount(1)
                .doesNotContain("\u001b")
                .hasSizeLessThan(1000);
    }

    @Test
    void aPlaceWhereItCouldNotBeWrittenRefusesTheStart() throws IOException {
        Path file = Files.createFile(folder.resolve("file"));
        assertThatThrownBy(new EmergencyLatch(file.resolve("latch"))::checkOpen)
                .isInstanceOf(StartException.class)
                .hasMessageContaining("cannot be written");
        assertThatThrownBy(new EmergencyLatch(folder)::checkOpen)
                .isInstanceOf(StartException.class)
                .hasMessageContaining("is a folder");
    }

    @Test
    void aFailureToWriteItIsToldOf() throws IOException {
        rig.add(motor).build().emergencyLatch(latch());
        rig.pass(10);
        Files.delete(latch().getParent());
        rig.halt();
        assertThat(rig.said(EventKind.CAUTION)).singleElement().asString().contains("a restart may not be refused");
    }

    @Test
    void oneThatComesAfterTheNodesHaveBeenShutDownSetsItToo() {
        rig.add(motor).build().emergencyLatch(latch());
        rig.pass(10).stop();
        robot.emergencyStop("button");
        assertThat(latch()).content().contains("button");
    }
}
