package dev.tactus.internal.safety;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tactus.EmergencyStopException;
import dev.tactus.Scheduler;
import dev.tactus.Topic;
import org.junit.jupiter.api.AfterEach;

/** A test with a {@link Rig} and its first motor. The rig is on the virtual clock unless the test says otherwise. */
abstract class RigTest {
    static final Topic<Long> COMMAND = Topic.of("command", Long.class);

    Rig rig = Rig.virtual();
    Scheduler robot = rig.robot;
    Motor motor = rig.motor("motor");

    void on(Rig.Mode mode) {
        rig = new Rig(mode);
        robot = rig.robot;
        motor = rig.motor("motor");
    }

    /** Waits until these have been the motor's calls, and the last has turned it off. */
    void awaitOffAfter(String calls) {
        rig.until(() -> motor.calls().equals(calls) && !motor.on && rig.isSafe(motor));
    }

    EmergencyStopException emergency() {
        assertThat(rig.end()).isInstanceOf(EmergencyStopException.class);
        return (EmergencyStopException) rig.thrown;
    }

    Stop stop() {
        return rig.supervisor.stop();
    }

    @AfterEach
    void closeRig() {
        rig.close();
    }
}
