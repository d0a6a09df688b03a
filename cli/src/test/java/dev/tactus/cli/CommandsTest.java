package dev.tactus.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandsTest {
    @TempDir
    Path folder;

    @Test
    void theDemoReachesItsWaypointsAndPrintsItsTiming() {
        assertThat(Run.of("demo", "--blackbox", folder).succeeded())
                .contains("reached 3 of 3 waypoints; position error 0.0", "late p99", "mixer")
                .doesNotContain("never published");
    }

    @Test
    void aShortDemoSaysHowFarItGot() {
        assertThat(Run.of("demo", "drone", "--for", "200ms", "--blackbox", folder)
                        .succeeded())
                .contains("reached 0 of 3");
    }

    @ParameterizedTest
    @CsvSource({"agv,throw,planner: .*[1-3] failed", "drone,overload,vibration: .*\\d+ shed"})
    void aFaultShowsInTheReport(String robot, String fault, String note) {
        assertThat(Run.of("demo", robot, "--fault", fault, "--for", "2.6s", "--blackbox", folder)
                        .succeeded())
                .containsPattern(note);
    }

    @Test
    void theVehicleThatLosesASensorSaysHowItStopped() {
        assertThat(Run.of("demo", "agv", "--fault", "silent", "--blackbox", folder)
                        .succeeded())
                .contains("motors: held, in its safe state", "declared age is 200 ms", "speed at the end is 0.00 m/s")
                .containsPattern("last message was at 0\\.\\d+ s, and the drive was made safe at \\d\\.\\d+ s");
    }

    @Test
    void theDoctorChecksAndMeasures() {
        assertThat(Run.of("doctor", "--for", "1s").succeeded())
                .contains("collector", "preferRt()")
                .containsPattern("hybrid +\\d+ ");
    }

    @ParameterizedTest
    @CsvSource({
        "demo submarine,no demo 'submarine'",
        "demo --for soon,is not a time",
        "demo --for -1s,is not a time",
        "demo --for 0,above zero",
        "demo --fault flood,expected one of",
        "demo --for,Missing required parameter",
        "doctor --for 1ms,at least 100ms",
        "docter,Did you mean 'doctor'?"
    })
    void aMistakeGetsOneLine(String line, String message) {
        assertThat(Run.of((Object[]) line.split(" ")).refused()).contains(message);
    }

    @ParameterizedTest
    @CsvSource({"5s,5000", "5,5000", "250ms,250", "1.5m,90000", "2 S,2000", ".5s,500"})
    void timesReadAsPeopleTypeThem(String text, long millis) {
        assertThat(Durations.parse(text)).hasMillis(millis);
    }
}
