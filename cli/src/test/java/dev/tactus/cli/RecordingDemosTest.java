package dev.tactus.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tactus.Scheduler;
import dev.tactus.Units;
import dev.tactus.examples.Demo;
import dev.tactus.examples.agv.Agv;
import dev.tactus.examples.boat.Boat;
import dev.tactus.examples.drone.Copter;
import dev.tactus.examples.drone.Drone;
import dev.tactus.examples.formation.Formation;
import dev.tactus.internal.event.Callback;
import dev.tactus.internal.record.Call;
import dev.tactus.internal.record.RecordingFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The demos, recorded in one JVM and replayed in another. A run ends once it has recorded enough, not at a time. */
class RecordingDemosTest {
    private final List<Process> children = new ArrayList<>();

    @TempDir
    Path folder;

    /** One recorded tick, with what it published as text. */
    private record Tick(String node, String executionClass, boolean replayed, long number, long nanos, String sent) {}

    @AfterEach
    void endChildren() throws InterruptedException {
        for (Process child : children) {
            child.destroyForcibly().waitFor();
        }
    }

    private Process start(Object... args) throws IOException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        // The quick compiler alone, which leaves more of a small machine to the demo.
        command.add("-XX:TieredStopAtLevel=1");
        Collections.addAll(command, "-cp", System.getProperty("java.class.path"), Main.class.getName(), "demo");
        Arrays.stream(args).map(String::valueOf).forEach(command::add);
        Process child = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("output").toFile())
                .start();
        children.add(child);
        return child;
    }

    private String outputOf(Process child, int exit) throws Exception {
        assertThat(child.waitFor(60, TimeUnit.SECONDS)).isTrue();
        String output = Files.readString(folder.resolve("output"));
        assertThat(child.exitValue()).as(output).isEqualTo(exit);
        return output;
    }

    private static List<Tick> ticks(Path path) throws IOException {
        List<Tick> ticks = new ArrayList<>();
        try (RecordingFile file = new RecordingFile(path)) {
            for (Call call = file.next(); call != null; call = file.next()) {
                if (call.node() >= 0 && call.callback() == Callback.TICK) {
                    ticks.add(new Tick(
                            file.info.nodes().get(call.node()).name(),
                            file.info.nodes().get(call.node()).executionClass(),
                            !file.drivers.get(call.node()),
                            call.tick(),
                            call.nowNanos(),
                            call.published().stream()
                                    .map(message -> message.topic().name() + "=" + message.decode())
                                    .collect(Collectors.joining(" "))));
                }
            }
        }
        return ticks;
    }

    /** Waits until the fault has had its time and nodes of each of these classes have ticked. */
    private void awaitRecorded(Process demo, Path file, String classes) throws Exception {
        while (true) {
            assertThat(demo.waitFor(400, TimeUnit.MILLISECONDS))
                    .as("the demo has ended: %s", Files.readString(folder.resolve("output")))
                    .isFalse();
            List<Tick> ticks = Files.exists(file) && Files.size(file) > 100_000 ? ticks(file) : List.of();
            Set<String> seen = ticks.stream().map(Tick::executionClass).collect(Collectors.toSet());
            if (seen.containsAll(List.of(classes.split(" ")))
                    && ticks.stream().anyMatch(tick -> tick.nanos() > 2.2e9)) {
                return;
            }
        }
    }

    /** Replays in a new JVM, and checks that no tick was passed over. */
    private String replayed(Path file) throws Exception {
        long expected = ticks(file).stream().filter(Tick::replayed).count();
        String output = outputOf(start("--replay", file), 0);
        assertThat(output).contains("identical: " + expected + " ticks");
        return output;
    }

    @ParameterizedTest
    @CsvSource({
        "drone,slow,RT COMPUTE EVENT ASYNC_IO",
        "agv,throw,RT COMPUTE ASYNC_IO",
        "agv,silent,RT COMPUTE ASYNC_IO",
        "boat,throw,RT EVENT ASYNC_IO"
    })
    void aLiveRunWithAFaultReplaysIdentically(String robot, String fault, String classes) throws Exception {
        Path file = folder.resolve("live.trec");
        Process demo = start(robot, "--fault", fault, "--for", "60s", "--record", file);
        awaitRecorded(demo, file, classes);
        demo.destroy();
        assertThat(demo.waitFor(60, TimeUnit.SECONDS)).isTrue();

        assertThat(replayed(file)).doesNotContain("a crash");
        // The boat's logbook is a driver, which would begin a second folder.
        assertThat(folder.resolve("boat-logs/run-002")).doesNotExist();
    }

    @Test
    void aKilledRunReplaysIdenticallyAndAChangedGainIsFoundInIt() throws Exception {
        Path file = folder.resolve("killed.trec");
        Process demo = start("drone", "--for", "60s", "--record", file);
        awaitRecorded(demo, file, "RT COMPUTE EVENT ASYNC_IO");
        outputOf(demo.destroyForcibly(), 128 + 9);

        assertThat(replayed(file)).contains("a crash or a cut ended the recording");
        // The fix is noisy, so the position error is never zero, and the gain is in every force.
        Tick first = ticks(file).stream()
                .filter(tick -> tick.sent().startsWith("force="))
                .findFirst()
                .orElseThrow();
        assertThat(outputOf(start("--replay", file, "--mutate"), 1))
                .contains(
                        "different: node 'position', tick " + first.number() + " at", "topic 'force', field newtons.");
    }

    private Path recordOnTheVirtualClock(String name, boolean mutated) {
        Demo demo = switch (name) {
            case "drone" -> new Drone(line -> {});
            case "copter" -> new Copter(line -> {});
            case "agv" -> new Agv(line -> {});
            case "boat" -> new Boat(line -> {}, folder);
            default -> new Formation(line -> {});
        };
        if (mutated) {
            demo.mutate();
        }
        Path file = folder.resolve(mutated + ".trec");
        try (Scheduler robot =
                Scheduler.create().deterministic(true).verbose(false).withRecording(file)) {
            demo.assemble(robot);
            robot.runFor(Units.ms(600));
        }
        return file;
    }

    /** The expected tick comes from no replay: it is where a whole run with the other gain parts from this one. */
    @ParameterizedTest
    @ValueSource(strings = {"drone", "copter", "agv", "boat", "formation"})
    void aChangedGainIsFoundAtTheFirstTickThatItAffects(String robot) throws IOException {
        Path file = recordOnTheVirtualClock(robot, false);
        List<Tick> original = ticks(file);
        List<Tick> changed = ticks(recordOnTheVirtualClock(robot, true));
        Tick first = original.get(IntStream.range(0, original.size())
                .filter(i -> !original.get(i).equals(changed.get(i)))
                .findFirst()
                .orElseThrow());

        assertThat(Run.of("demo", "--replay", file).succeeded()).startsWith("identical");
        Run mutated = Run.of("demo", "--replay", file, "--mutate");
        assertThat(mutated.exit()).isEqualTo(1);
        assertThat(mutated.out()).startsWith("different: node '" + first.node() + "', tick " + first.number() + " at");
    }

    @Test
    void aReplayRefusesAnotherRobotAndTheOptionsOfARun() {
        Path file = recordOnTheVirtualClock("drone", false);

        assertThat(Run.of("demo", "agv", "--replay", file).refused()).contains("other nodes", "mixer", "lidar");
        assertThat(Run.of("demo", "--replay", file, "--fault", "hang").refused())
                .contains("takes no");
        assertThat(Run.of("demo", "--record", file, "--blackbox", folder).refused())
                .contains("Name a new file");
        assertThat(Run.of("demo", "--replay", file).succeeded()).startsWith("identical");
    }
}
