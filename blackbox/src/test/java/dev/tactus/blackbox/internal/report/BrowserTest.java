package dev.tactus.blackbox.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tactus.blackbox.Event;
import dev.tactus.blackbox.EventKind;
import dev.tactus.blackbox.RunInfo;
import dev.tactus.blackbox.Runs;
import dev.tactus.blackbox.internal.format.Status;
import dev.tactus.blackbox.internal.store.Recorder;
import dev.tactus.blackbox.internal.store.RunWriter;
import dev.tactus.blackbox.internal.text.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The page as a browser shows it. */
class BrowserTest {
    @TempDir
    Path folder;

    @Test
    void itDrawsZoomsPansAndFilters() throws IOException, InterruptedException {
        RunWriter writer = Runs.writer(folder, 1 << 20);
        Runs.cycles(writer.recorder(), 0, 1000);
        writer.recorder().begin(2, 11, 950_000_000);
        Path page = Reports.write(Runs.close(writer, Status.State.EMERGENCY_STOP, 1_000_000_000));
        JsonNode seen = Chromium.run(page, """
                const seen = {headline: text('#headline'), stack: text('#stack'), detail: text('#detail')};
                seen.drawn = {
                  pause: pixels(lane(0), 'pause'), tick: pixels(lane(1), 'tick'), miss: pixels(lane(1), 'miss'),
                  fault: pixels(lane(2), 'fault'), unended: pixels(lane(2), 'unended'),
                  budget: pixels(one('#timing canvas'), 'overrun'), lateness: pixels(one('#timing :nth-child(2) canvas'), 'tick'),
                  value: pixels(one('#values canvas'), 'tick'),
                };
                seen.whole = range();
                lane(1).dispatchEvent(new WheelEvent('wheel', {...point(lane(1), 0.75), deltaY: -400}));
                seen.zoomed = range();
                seen.missWhenZoomedAway = pixels(lane(1), 'miss');
                lane(1).dispatchEvent(new PointerEvent('pointerdown', point(lane(1), 0.25)));
                lane(1).dispatchEvent(new PointerEvent('pointermove', point(lane(1), 0.75)));
                lane(1).dispatchEvent(new PointerEvent('pointerup', point(lane(1), 0.75)));
                seen.panned = range();
                choose('#to-miss', '0', 'change');
                lane(1).dispatchEvent(new PointerEvent('pointermove', point(lane(1), 0.512, 33)));
                seen.tip = text('#tip');
                const kinds = () => texts('#events td:nth-child(2)').join();
                seen.all = kinds();
                one('#event-in-view').click();
                seen.inView = kinds();
                one('#event-in-view').click();
                choose('#event-node', '1');
                seen.ofNode = kinds();
                choose('#event-search', 'IOEXC');
                seen.sought = kinds();
                choose('#event-kind', 'pause');
                seen.none = kinds();
                return seen;
                """);
        assertThat(seen.get("headline").asText()).isEqualTo("'rover' ended in an emergency stop after 1 s.");
        assertThat(seen.get("stack").asText()).contains("Motor.java:42");
        assertThat(seen.get("detail").asText()).startsWith("Exact");
        assertThat(seen.get("drawn").properties())
                .hasSize(8)
                .allMatch(mark -> mark.getValue().asInt() > 0);

        assertThat(at(seen, "zoomed", 1) - at(seen, "zoomed", 0)).isCloseTo(1.02 / 4, within(0.002));
        assertThat(at(seen, "zoomed", 0.75)).isCloseTo(0.755, within(0.005));
        assertThat(seen.get("missWhenZoomedAway").asInt()).isZero();
        assertThat(at(seen, "panned", 0.75)).isCloseTo(at(seen, "zoomed", 0.25), within(0.002));
        assertThat(seen.get("tip").asText()).contains("motor", "tick 301", "missed");

        assertThat(Map.of(
                        "all", "pause,deadline miss,error",
                        "inView", "pause,deadline miss",
                        "ofNode", "deadline miss,error",
                        "sought", "error",
                        "none", ""))
                .allSatisfy(
                        (filter, kinds) -> assertThat(seen.get(filter).asText()).isEqualTo(kinds));
    }

    /** The time at this fraction of a view's width. */
    private static double at(JsonNode seen, String view, double fraction) {
        return seen.get(view).get(0).asDouble() * (1 - fraction)
                + seen.get(view).get(1).asDouble() * fraction;
    }

    @Test
    void hostileTextStaysTextAndWildNumbersBreakNothing() throws IOException, InterruptedException {
        String hostile = "<!--{{script}}" + Runs.HOSTILE;
        RunWriter writer = new RunWriter(
                RunWriter.Options.of(folder, 1 << 20, true),
                hostile,
                List.of(new RunInfo.Node(hostile, "RT", hostile, 0, 0, 0, 0)),
                Map.of(hostile, hostile));
        Recorder recorder = writer.recorder();
        recorder.tick(0, 1, 0, 0, 1000, 0);
        double[] wild = {Double.NaN, Double.MAX_VALUE, -Double.MAX_VALUE, Double.NEGATIVE_INFINITY, Double.MIN_VALUE};
        for (int i = 0; i < wild.length; i++) {
            recorder.value(0, "<img src=x>", i, wild[i]);
            recorder.value(0, "alone " + i, i, wild[i]);
        }
        recorder.event(EventKind.ERROR, 0, 1000, 0, 0, Event.NO_NODE, hostile);
        recorder.event(EventKind.STACK, 0, 1000, 0, 0, Event.NO_NODE, hostile);
        recorder.event(EventKind.PAUSE, Event.NO_NODE, Long.MAX_VALUE, Long.MAX_VALUE, 0, Event.NO_NODE, "");
        JsonNode seen = Chromium.run(Reports.write(Runs.close(writer, Status.State.CLEAN, 2000)), """
                one('#to-fault').click();
                lane(1).dispatchEvent(new PointerEvent('pointermove', point(lane(1), 0.5)));
                return {
                  images: document.images.length,
                  scripts: document.scripts.length,
                  value: text('#values b'),
                  places: [document.title, ...[
                    '#headline', '#findings', '#stack', '#nodes td', '#timing b', '#timeline > :last-child p',
                    '#events .wide', '#event-node', '#properties', '#tip'].map(text)],
                };
                """);
        assertThat(seen.get("images").asInt()).isZero();
        assertThat(seen.get("scripts").asInt()).isEqualTo(3);
        assertThat(seen.get("value").asText()).isEqualTo("<img src=x>");
        assertThat(Reports.list(seen.get("places")))
                .hasSize(11)
                .allSatisfy(place -> assertThat(place.asText()).contains(Text.oneLine(hostile)));
    }

    @ParameterizedTest
    @CsvSource({
        "CLEAN, NOTE, 0, Clean stop, good, healthy",
        "CLEAN, ERROR, 0, Faults, warn, healthy",
        "STUCK, CALLBACK_STUCK, 0, Stuck, bad, healthy",
        "STUCK, CALLBACK_STUCK, 3, Unsafe, bad, 'healthy, unsafe'",
        "FAILED_TO_START, CALLBACK_FAILED, 1, Failed to start, bad, healthy",
        "EMERGENCY_STOP, ERROR, 0, Emergency stop, bad, healthy",
        "COPY, NOTE, 0, Running, live, healthy",
        "SALVAGED, NOTE, 0, Died, bad, healthy"
    })
    void theBadgeFollowsTheOutcome(
            Status.State end, EventKind kind, int callback, String badge, String tone, String health)
            throws IOException, InterruptedException {
        RunWriter writer = Runs.writer(folder, 1 << 20);
        Runs.cycles(writer.recorder(), 0, 10);
        writer.recorder().event(kind, 0, 10_000_000, callback, 0, Event.NO_NODE, "");
        JsonNode seen = Chromium.run(Reports.write(Runs.close(writer, end, 10_000_000)), """
                return [text('#ending'), one('#ending').className, text('#nodes td:nth-child(3)')];
                """);
        assertThat(Reports.list(seen).stream().map(JsonNode::asText)).containsExactly(badge, "badge " + tone, health);
    }

    @Test
    void aRunWithNothingInItIsStillAPage() throws IOException, InterruptedException {
        Path run = Runs.close(Runs.writer(folder, 1 << 20), Status.State.FAILED_TO_START, 0);
        JsonNode seen = Chromium.run(Reports.write(run), """
                one('#zoom-in').click();
                return ['#headline', '#detail', '#values-note'].map(text);
                """);
        assertThat(Reports.list(seen).stream().map(JsonNode::asText))
                .containsExactly("'rover' failed to start.", "No recorded tick in view", "The file holds no values.");
    }
}
