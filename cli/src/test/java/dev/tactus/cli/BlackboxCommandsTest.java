package dev.tactus.cli;

import static dev.tactus.Units.hz;
import static dev.tactus.Units.ms;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.tactus.EmergencyStopException;
import dev.tactus.FailurePolicy;
import dev.tactus.Node;
import dev.tactus.NodeContext;
import dev.tactus.Scheduler;
import dev.tactus.StartException;
import dev.tactus.TickContext;
import dev.tactus.testkit.TestRobot;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BlackboxCommandsTest {
    private static final String HOSTILE = "</script>\"\\ \u001b[2J\nFirst fault: none";

    @TempDir
    Path folder;

    private Scheduler rover() {
        Scheduler robot = Scheduler.create()
                .name("rover")
                .deterministic(true)
                .verbose(false)
                .blackbox(1, folder);
        robot.add("imu", ctx -> ctx.recordValue("roll", ctx.tick() == 3 ? Double.NaN : 0.5))
                .rate(hz(100))
                .build();
        Node motor = ctx -> {
            if (ctx.tick() == 20) {
                throw new IOException(HOSTILE);
            }
        };
        return robot.add("motor", motor)
                .rate(hz(50))
                .failurePolicy(FailurePolicy.fatal())
                .build();
    }

    private void recordAnEmergency() {
        assertThatThrownBy(rover()::run).isInstanceOf(EmergencyStopException.class);
    }

    private JsonNode json(Object... more) throws IOException {
        Object[] args = Stream.concat(Stream.of("blackbox", "dump", folder, "--json"), Arrays.stream(more))
                .toArray();
        return new ObjectMapper().readTree(Run.of(args).succeeded());
    }

    @Test
    void theDumpLeadsWithTheVerdictAndTheFirstFaultWithItsStack() {
        recordAnEmergency();
        String dump = Run.of("blackbox", "dump", folder).succeeded();

        assertThat(dump)
                .startsWith("'rover' ended in an emergency stop after 390 ms.")
                .doesNotContain("\u001b", "\nFirst fault: none");
        assertThat(dump)
                .containsSubsequence(
                        "First fault, at 0.380000 s: node 'motor' threw java.io.IOException",
                        "BlackboxCommandsTest.java",
                        "last tick",
                        "Last events:",
                        "Last ticks:",
                        "motor #20");
    }

    @Test
    void theJsonHasItsPromisedFieldsAndFiltersNarrowIt() throws IOException {
        recordAnEmergency();
        JsonNode all = json("--last", "100");
        assertThat(all.get("verdict").asText()).isEqualTo("emergency_stop");
        assertThat(all.get("running")).isEmpty();
        assertThat(all.get("nodes").findValuesAsText("lastTick")).containsExactly("39", "20");
        assertThat(all.at("/firstFault/text").asText()).endsWith(HOSTILE);

        JsonNode some = json("--node", "imu", "--kind", "Tick", "--from", "100ms", "--to", "0.12");
        assertThat(some.get("ticks").findValuesAsText("number")).containsExactly("11", "12", "13");
        assertThat(some.get("events")).isEmpty();
        assertThat(some.get("nodes")).hasSize(1);
    }

    @Test
    void aCrashedDemoIsSalvagedAndItsNodeNamed() throws Exception {
        Process demo = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "demo",
                        "agv",
                        "--fault",
                        "crash",
                        "--blackbox",
                        folder.toString())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        assertThat(demo.waitFor()).isEqualTo(134);
        // A copy is read whole too, and leaves the shared memory to the original.
        Path copy = Files.copy(folder.resolve("run-000001.tbb"), folder.resolve("copy.tbb"));
        assertThat(Run.of("blackbox", "dump", copy).succeeded()).contains("died", "was in node 'planner'");
        rover().runFor(ms(10));

        assertThat(Run.of("blackbox", "dump", folder.resolve("run-000001.tbb")).succeeded())
                .contains("was in node 'planner'", "faulty driver")
                .doesNotContain("is gone");
        assertThat(Run.of("blackbox", "dump", copy).succeeded()).contains("shared memory is gone");
        assertThat(Run.of("blackbox", "list", folder).succeeded())
                .containsPattern("(?s)000001.tbb +agv .* died +[1-9][.0-9]* s.*000002.tbb +rover .* clean");
    }

    @Test
    void aRunStoppedWithANodeStuckSaysSoAndOutlivesCleanOnes() throws IOException {
        for (int run = 1; run <= 3; run++) {
            try (TestRobot robot = TestRobot.create()) {
                robot.scheduler().name("rover").blackbox(1, folder);
                robot.add("planner", ctx -> {}).build();
                robot.script("planner").hangs().onTick(2);
                robot.step(5);
            }
        }
        assertThat(Run.of("blackbox", "dump", folder).succeeded())
                .containsPattern("^'rover' stopped after .*, with a node stuck");
        assertThat(json().get("running").toString()).isEqualTo("[\"planner\"]");

        IntStream.range(0, 12).forEach(run -> rover().runFor(ms(10)));
        assertThat(Run.of("blackbox", "list", folder).succeeded())
                .containsPattern("(?s)000002.tbb[^\n]* stuck .*000003.tbb[^\n]* stuck .*000006.tbb[^\n]* clean")
                .doesNotContain("000001.tbb", "000004.tbb", "000005.tbb");
    }

    @Test
    void theListTellsAFailedStartFromADeath() {
        Scheduler robot = rover().add(new Node() {
                    @Override
                    public void init(NodeContext ctx) throws IOException {
                        throw new IOException("no such device");
                    }

                    @Override
                    public void tick(TickContext ctx) {}
                })
                .build();
        assertThatThrownBy(robot::run).isInstanceOf(StartException.class);
        assertThat(Run.of("blackbox", "list", folder).succeeded()).contains(" failed_to_start ");
    }

    @Test
    void topShowsARunningRobotAndEndsWithIt() {
        try (Scheduler robot = rover()) {
            robot.setNodeRate("motor", hz(2));
            IntStream.range(0, 500).forEach(i -> robot.tickOnce());
            robot.dumpBlackbox(folder.resolve("now.tbb"));
            assertThat(Run.of("top", folder, "--once").succeeded())
                    .contains("is running")
                    .containsPattern("imu +main +healthy +100.0 Hz");
        }
        assertThat(Run.of("top", folder).succeeded())
                .contains("stopped cleanly")
                .containsPattern("motor +main +healthy +2.0 Hz");
    }

    @Test
    void damageIsReportedAndWhatIsNoBlackboxIsRefused() throws IOException {
        recordAnEmergency();
        byte[] bytes = Files.readAllBytes(folder.resolve("run-000001.tbb"));
        Path cut = Files.write(folder.resolve("cut"), Arrays.copyOf(bytes, bytes.length - 40));

        assertThat(Run.of("blackbox", "dump", cut).succeeded()).contains("2 records are cut off or corrupt");
        assertThat(Run.of("blackbox", "dump", Files.createFile(folder.resolve("empty")))
                        .refused())
                .contains("the file is empty");
        assertThat(Run.of("top", Files.writeString(folder.resolve("text"), "hello"))
                        .refused())
                .contains("not a Tactus blackbox");
        assertThat(Run.of("blackbox", "dump", Files.createDirectory(folder.resolve("none")))
                        .refused())
                .contains("holds no run");
        assertThat(Run.of("blackbox", "dump", folder, "--node", "moter").refused())
                .contains("Name one of: imu, motor");
        assertThat(Run.of("blackbox", "dump", folder, "--kind", "miss").refused())
                .contains("deadline_miss");
        assertThat(Run.of("blackbox").refused()).contains("subcommand");
    }

    @ParameterizedTest
    @CsvSource({
        "report,out.html,<!doctype html",
        "export,out.json,traceEvents",
        "export,out.mcap,MCAP0",
        "export,out.csv,time_ns"
    })
    void eachOutputIsWrittenThroughALinkAndNeverOverTheRun(String command, String name, String content)
            throws IOException {
        recordAnEmergency();
        Path real = Files.createFile(folder.resolve("real"));
        Path link = Files.createSymbolicLink(folder.resolve(name), real);

        assertThat(Run.of("blackbox", command, folder, "-o", link).exit()).isZero();
        assertThat(Files.readString(real, StandardCharsets.ISO_8859_1))
                .containsIgnoringCase(content)
                .contains("motor");
        assertThat(Run.of(
                                "blackbox",
                                command,
                                folder,
                                "-o",
                                folder.resolve("no").resolve(name))
                        .refused())
                .contains("folder does not exist");
        assertThat(Run.of("blackbox", "report", folder, "-o", folder.resolve("run-000001.tbb"))
                        .refused())
                .contains("being read");
    }
}
