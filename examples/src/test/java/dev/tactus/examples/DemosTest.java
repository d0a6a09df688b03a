package dev.tactus.examples;

import static dev.tactus.Units.secs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tactus.Scheduler;
import dev.tactus.examples.agv.Agv;
import dev.tactus.examples.boat.Boat;
import dev.tactus.examples.drone.Copter;
import dev.tactus.examples.drone.Drone;
import dev.tactus.examples.formation.Formation;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What every demo has in common. */
class DemosTest {
    @ParameterizedTest
    @ValueSource(strings = {"drone", "copter", "agv", "boat", "formation"})
    void anOrdinaryRunGetsNoWarning(String name, @TempDir Path logs) {
        Demo demo = switch (name) {
            case "drone" -> new Drone(line -> {});
            case "copter" -> new Copter(line -> {});
            case "agv" -> new Agv(line -> {});
            case "boat" -> new Boat(line -> {}, logs);
            default -> new Formation(line -> {});
        };
        PrintStream original = System.err;
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        System.setErr(new PrintStream(log, true, StandardCharsets.UTF_8));
        try (Scheduler robot = Scheduler.create().deterministic(true)) {
            demo.assemble(robot);
            robot.runFor(secs(3));
        } finally {
            System.setErr(original);
        }

        assertThat(log.toString(StandardCharsets.UTF_8))
                .contains(name + ": stopped", "in its safe state")
                .doesNotContain("WARN", "ERROR", "never published");
    }
}
