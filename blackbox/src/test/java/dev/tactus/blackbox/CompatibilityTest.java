package dev.tactus.blackbox;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tactus.blackbox.Runs.Contents;
import dev.tactus.blackbox.internal.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files that earlier releases wrote. They are never written again: every release must read them as they are. */
class CompatibilityTest {
    @Test
    void version1ReadsWhole(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("v1.tbb");
        try (InputStream in = new GZIPInputStream(CompatibilityTest.class.getResourceAsStream("version-1.tbb.gz"))) {
            Files.copy(in, file);
        }
        Contents run = Contents.of(file);

        assertThat(run.verdict()).isEqualTo(Verdict.CLEAN);
        assertThat(run.losses().isNone()).isTrue();
        assertThat(run.nodes().get(1)).isEqualTo(new NodeStatus(510, false, 509_059_832, 1, 1));
        assertThat(run.all(Tick.class))
                .hasSize(46)
                .contains(new Tick(1, 301, 300_958_700, 958_700, 300_000, Tick.MISSED));
        assertThat(run.all(Value.class))
                .contains(new Value(0, "roll", 300_000_000, 0.997), new Value(2, Runs.HOSTILE, 500_000_000, 500));
        assertThat(run.all(Event.class))
                .contains(
                        new Event(EventKind.DEADLINE_MISS, 1, 301_258_700, 1_258_700, 950_000, -1, "PAUSE"),
                        new Event(EventKind.STOPPED, -1, 510_000_000, 0, 0, -1, ""));
        try (Blackbox box = Blackbox.open(file)) {
            assertThat(box.info().nodes()).isEqualTo(Runs.NODES);
        }
    }

    @Test
    void eventKindsKeepTheirCodes() {
        assertThat(Arrays.stream(EventKind.values()).map(Text::lowerCase).collect(Collectors.joining(" ")))
                .startsWith(
                        "budget_overrun deadline_miss warmup_miss error ignored_error warning note shed dropped pause"
                                + " collection handed_over watchdog_warning watchdog_interrupt isolated recovered source_silent"
                                + " callback_failed callback_stuck safe_state_entered safe_state_exited resting restarted degraded"
                                + " notice caution emergency_stop stopped stack records_lost");
    }
}
