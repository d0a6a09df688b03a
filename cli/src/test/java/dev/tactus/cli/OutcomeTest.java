package dev.tactus.cli;

import static dev.tactus.blackbox.EventKind.CALLBACK_FAILED;
import static dev.tactus.blackbox.EventKind.CALLBACK_STUCK;
import static dev.tactus.blackbox.EventKind.DEADLINE_MISS;
import static dev.tactus.blackbox.EventKind.ERROR;
import static dev.tactus.blackbox.EventKind.IGNORED_ERROR;
import static dev.tactus.blackbox.EventKind.SAFE_STATE_ENTERED;
import static dev.tactus.blackbox.EventKind.SAFE_STATE_EXITED;
import static dev.tactus.blackbox.internal.format.Status.State.CLEAN;
import static dev.tactus.blackbox.internal.format.Status.State.EMERGENCY_STOP;
import static dev.tactus.blackbox.internal.format.Status.State.FAILED_TO_START;
import static dev.tactus.blackbox.internal.format.Status.State.SALVAGED;
import static dev.tactus.blackbox.internal.format.Status.State.STUCK;
import static dev.tactus.cli.WrittenRun.ARM;
import static dev.tactus.cli.WrittenRun.ENTER_SAFE_STATE;
import static dev.tactus.cli.WrittenRun.MOTOR;
import static dev.tactus.cli.WrittenRun.SHUTDOWN;
import static dev.tactus.cli.WrittenRun.TICK;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.tactus.Node;
import dev.tactus.Scheduler;
import dev.tactus.TickContext;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The JSON, the dump's first line, the list and the report all tell the same truth about how a run went. */
class OutcomeTest {
    private static final String CLEANLY = "'rover' stopped cleanly after 1 s.";
    private static final String WITH_FAULTS = "'rover' stopped after 1 s, with faults on the way.";
    private static final String MOTOR_UNSAFE = "'rover' stopped after 1 s, and left node 'motor' unsafe.";
    private static final String UNSAFE_FINDING = "Unsafe since 0.000000 s: node 'motor' threw Oops from enterSafeState";

    @TempDir
    Path folder;

    private WrittenRun run() throws IOException {
        return new WrittenRun(folder);
    }

    private static JsonNode json(Path file) throws IOException {
        return new ObjectMapper()
                .readTree(Run.of("blackbox", "dump", file, "--json").succeeded());
    }

    /** Checks all four outputs, and returns the dump. */
    private String shows(Path file, String outcome, String verdict, String firstLine) throws IOException {
        JsonNode json = json(file);
        assertThat(json.get("outcome").asText()).isEqualTo(outcome);
        assertThat(json.get("verdict").asText()).isEqualTo(verdict);
        assertThat(json.get("summary").asText()).isEqualTo(firstLine);

        String dump = Run.of("blackbox", "dump", file).succeeded();
        assertThat(dump.lines()).first().isEqualTo(firstLine);
        assertThat(Run.of("blackbox", "list", folder).succeeded())
                .containsPattern(file.getFileName() + " +rover +\\S+ +" + outcome + " ");

        Path page = folder.resolve("report.html");
        assertThat(Run.of("blackbox", "report", file, "-o", page).exit()).isZero();
        String data = Files.readString(page).split("<script id=\"data\" type=\"application/json\">|</script>")[1];
        JsonNode report = new ObjectMapper().readTree(data).get("run");
        assertThat(report.get("outcome").asText()).isEqualTo(outcome);
        assertThat(report.get("headline").asText()).isEqualTo(firstLine);
        return dump;
    }

    @Test
    void aMissOrAnIgnoredErrorAloneIsClean() throws IOException {
        assertThat(shows(run().event(IGNORED_ERROR, MOTOR).stop(CLEAN, 0), "clean", "clean", CLEANLY))
                .contains("No fault was recorded.");
        shows(run().event(DEADLINE_MISS, MOTOR).stop(CLEAN, 0), "clean", "clean", CLEANLY);
    }

    @Test
    void aFaultShowsWhetherOrNotTheEngineCountedIt() throws IOException {
        assertThat(shows(run().event(ERROR, MOTOR).stop(CLEAN, 0), "faults", "clean", WITH_FAULTS))
                .contains("First fault, at 0.000000 s: node 'motor' threw Oops")
                .doesNotContain("The run had");
        assertThat(shows(run().event(ERROR, MOTOR).stop(CLEAN, 7), "faults", "clean", WITH_FAULTS))
                .contains("The run had 7 faults in all.", "First fault");
    }

    @Test
    void faultsThatWereOnlyCountedAreNeitherDeniedNorBlamedOnAMiss() throws IOException {
        assertThat(shows(run().event(IGNORED_ERROR, MOTOR).stop(CLEAN, 1), "faults", "clean", WITH_FAULTS))
                .contains("The run had 1 fault, which a failure policy ignored")
                .doesNotContain("No fault");
        assertThat(shows(run().event(DEADLINE_MISS, MOTOR).stop(CLEAN, 2), "faults", "clean", WITH_FAULTS))
                .contains("The run had 2 faults", "First missed deadline")
                .doesNotContain("No fault", "First fault");
    }

    @Test
    void stuckOutranksFaults() throws IOException {
        Path file =
                run().event(ERROR, ARM).event(CALLBACK_STUCK, MOTOR, TICK, 5).stop(STUCK, 2);
        shows(file, "stuck", "clean", "'rover' stopped after 1 s, with a node stuck.");
    }

    @Test
    void anEmergencyStopOutranksStuck() throws IOException {
        Path file = run().event(CALLBACK_STUCK, MOTOR, SHUTDOWN, 5).stop(EMERGENCY_STOP, 1);
        shows(file, "emergency_stop", "emergency_stop", "'rover' ended in an emergency stop after 1 s.");
    }

    @Test
    void unsafeOutranksStuck() throws IOException {
        assertThat(shows(run().failsToEnter(MOTOR).stop(STUCK, 1), "unsafe", "clean", MOTOR_UNSAFE))
                .contains(UNSAFE_FINDING);
    }

    @Test
    void anUnsafeEmergencyStopSaysBothAndNamesEachNodeAsText() throws IOException {
        Path file = run().event(CALLBACK_STUCK, ARM, ENTER_SAFE_STATE, 1)
                .failsToEnter(MOTOR)
                .stop(EMERGENCY_STOP, 2);
        String firstLine = "'rover' ended in an emergency stop after 1 s, and left nodes 'motor',"
                + " '</script>\\x1b[2J\\narm' unsafe.";
        assertThat(shows(file, "unsafe", "emergency_stop", firstLine)).doesNotContain("\u001b");
    }

    @Test
    void anEntryThatWasWrittenBeforeTheCallThrewIsNotSafe() throws IOException {
        Path file = run().event(SAFE_STATE_ENTERED, MOTOR).failsToEnter(MOTOR).stop(CLEAN, 0);
        assertThat(shows(file, "unsafe", "clean", MOTOR_UNSAFE)).containsPattern("motor +main +healthy, unsafe");
        assertThat(json(file).at("/nodes/0/inSafeState").asBoolean()).isFalse();
    }

    @Test
    void aLaterEntryOrExitOfTheSameNodeEndsAFailure() throws IOException {
        Path entered =
                run().failsToEnter(MOTOR).event(SAFE_STATE_ENTERED, MOTOR).stop(CLEAN, 1);
        assertThat(shows(entered, "faults", "clean", WITH_FAULTS)).containsPattern("motor +main +healthy, safe");
        shows(run().failsToEnter(MOTOR).event(SAFE_STATE_EXITED, MOTOR).stop(CLEAN, 1), "faults", "clean", WITH_FAULTS);
        shows(run().failsToEnter(MOTOR).event(SAFE_STATE_ENTERED, ARM).stop(STUCK, 1), "unsafe", "clean", MOTOR_UNSAFE);
    }

    @Test
    void theOrderWrittenCountsAndNotTheTimes() throws IOException {
        Path file = run().at(9)
                .event(SAFE_STATE_ENTERED, MOTOR)
                .at(8)
                .failsToEnter(MOTOR)
                .stop(STUCK, 1);
        shows(file, "unsafe", "clean", MOTOR_UNSAFE);
    }

    @Test
    void aThrowWithNoDeviceOpenOrFromAnotherCallbackChangesNothing() throws IOException {
        Path fine = run().event(CALLBACK_FAILED, MOTOR, ENTER_SAFE_STATE, 1)
                .event(CALLBACK_FAILED, ARM, SHUTDOWN, 0)
                .stop(CLEAN, 2);
        shows(fine, "faults", "clean", WITH_FAULTS);
        Path still = run().failsToEnter(MOTOR)
                .event(CALLBACK_FAILED, MOTOR, ENTER_SAFE_STATE, 1)
                .stop(STUCK, 2);
        shows(still, "unsafe", "clean", MOTOR_UNSAFE);
    }

    /** The first four events of a kind lie apart from the others in the file, and are read first. */
    @Test
    void aNodeThatWasOftenSafeBeforeIsJudgedByItsLastEvent() throws IOException {
        for (int later = 0; later <= 1; later++) {
            WrittenRun failed =
                    run().times(6, SAFE_STATE_ENTERED, MOTOR).at(later).failsToEnter(MOTOR);
            shows(failed.stop(STUCK, 1), "unsafe", "clean", MOTOR_UNSAFE);

            WrittenRun mended = run().times(6, SAFE_STATE_ENTERED, MOTOR).failsToEnter(MOTOR);
            mended.flush();
            shows(mended.at(later).event(SAFE_STATE_ENTERED, MOTOR).stop(CLEAN, 1), "faults", "clean", WITH_FAULTS);
        }
    }

    @Test
    void aNodeThatOftenFailedBeforeIsJudgedByItsLastEvent() throws IOException {
        WrittenRun mended = run().times(4, CALLBACK_FAILED, MOTOR).failsToEnter(MOTOR);
        shows(mended.at(1).event(SAFE_STATE_ENTERED, MOTOR).stop(CLEAN, 5), "faults", "clean", WITH_FAULTS);
        WrittenRun failed = run().times(4, CALLBACK_FAILED, MOTOR).event(SAFE_STATE_ENTERED, MOTOR);
        shows(failed.failsToEnter(MOTOR).stop(STUCK, 5), "unsafe", "clean", MOTOR_UNSAFE);
    }

    @Test
    void aFloodOfEventsNeitherHidesAFailureNorBringsOneBack() throws IOException {
        shows(run().failsToEnter(MOTOR).flood().stop(STUCK, 1), "unsafe", "clean", MOTOR_UNSAFE);
        WrittenRun mended = run().times(6, SAFE_STATE_ENTERED, MOTOR).at(1).failsToEnter(MOTOR);
        shows(mended.at(2).event(SAFE_STATE_ENTERED, MOTOR).flood().stop(CLEAN, 1), "faults", "clean", WITH_FAULTS);
    }

    @Test
    void aFailedStartAndADeathOutrankUnsafeAndStillTellOfIt() throws IOException {
        Path failed = run().failsToEnter(MOTOR).end(FAILED_TO_START);
        assertThat(shows(failed, "failed_to_start", "died", "'rover' failed to start."))
                .contains(UNSAFE_FINDING);
        String firstLine = "'rover' died after 1 s: its process or machine ended without a stop.";
        assertThat(shows(run().failsToEnter(MOTOR).end(SALVAGED), "died", "died", firstLine))
                .contains(UNSAFE_FINDING);
    }

    @Test
    void runningOutranksUnsafeAndStillTellsOfIt() throws IOException {
        WrittenRun run = run().failsToEnter(MOTOR);
        try {
            assertThat(shows(run.flush(), "running", "running", "'rover' is running, and has been for 1 s."))
                    .contains(UNSAFE_FINDING);
            Path copy = run.copyTo(folder.resolve("run-000009.tbb"));
            shows(copy, "running", "running", "'rover' was still running when this copy was made, after 1 s.");
        } finally {
            run.stop(STUCK, 1);
        }
    }

    @Test
    void noFilterHidesAnUnsafeNode() throws IOException {
        Path file = run().failsToEnter(MOTOR).stop(STUCK, 1);
        assertThat(Run.of("blackbox", "dump", file, "--node", WrittenRun.ARM_NAME, "--kind", "tick", "--from", "1s")
                        .succeeded())
                .startsWith(MOTOR_UNSAFE);
    }

    @Test
    void anUnsafeRunOutlivesThoseThatOnlyHadFaults() throws IOException {
        Path unsafe = run().failsToEnter(MOTOR).stop(STUCK, 1);
        Path faults = run().event(ERROR, MOTOR).stop(CLEAN, 1);
        for (int i = 0; i < 10; i++) {
            run().stop(CLEAN, 0);
        }
        assertThat(faults).doesNotExist();
        shows(unsafe, "unsafe", "clean", MOTOR_UNSAFE);
    }

    @Test
    void theEnginesOwnFileOfANodeThatCannotBeMadeSafeIsUnsafe() throws IOException {
        Node motor = new Node() {
            @Override
            public void tick(TickContext ctx) {}

            @Override
            public void enterSafeState() {
                throw new IllegalStateException("the bus is down");
            }
        };
        try (Scheduler robot =
                Scheduler.create().deterministic(true).verbose(false).blackbox(1, folder)) {
            robot.add("motor", motor).build().tickOnce();
            robot.emergencyStop("the red button");
        }
        assertThat(json(folder).get("outcome").asText()).isEqualTo("unsafe");
    }

    @Test
    void theKeptFileOfVersion1HadAFault() throws IOException {
        Path kept = Path.of("../blackbox/src/test/resources/dev/tactus/blackbox/version-1.tbb.gz");
        Path file = folder.resolve("run-000001.tbb");
        try (InputStream in = new GZIPInputStream(Files.newInputStream(kept))) {
            Files.copy(in, file);
        }
        shows(file, "faults", "clean", "'rover' stopped after 530 ms, with faults on the way.");
    }
}
