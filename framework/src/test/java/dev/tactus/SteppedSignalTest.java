package dev.tactus;

import static dev.tactus.Units.secs;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** A robot whose own loop calls {@code tickOnce} has no {@code run} to catch a signal in. */
class SteppedSignalTest {

    @Test
    void sigtermTurnsItsActuatorOff() throws Exception {
        try (ChildJvm child = new ChildJvm(List.of(), List.of(), Heater.class)) {
            child.awaitOutput("heating");
            child.signal("TERM");
            child.awaitExit();
            assertThat(child.output().lines().filter(line -> line.matches("heating|off")))
                    .last()
                    .isEqualTo("off");
        }
    }

    /** Prints each write. */
    static final class Heater implements Node {
        @Override
        public void tick(TickContext ctx) {
            System.out.println("heating");
        }

        @Override
        public void enterSafeState() {
            System.out.println("off");
        }

        public static void main(String[] args) throws InterruptedException {
            Scheduler robot = Scheduler.create()
                    .verbose(false)
                    .add(new Heater())
                    .actuator()
                    .watchdog(secs(30))
                    .build();
            for (int i = 0; i < 3000 && robot.runningFlag().get(); i++) {
                robot.tickOnce();
                Thread.sleep(10);
            }
        }
    }
}
