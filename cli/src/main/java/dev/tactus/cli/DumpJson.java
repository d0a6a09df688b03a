package dev.tactus.cli;

import static dev.tactus.blackbox.internal.text.Json.object;

import dev.tactus.blackbox.Event;
import dev.tactus.blackbox.NodeStatus;
import dev.tactus.blackbox.RunInfo;
import dev.tactus.blackbox.internal.analysis.NodeTally;
import dev.tactus.blackbox.internal.analysis.Story;
import dev.tactus.blackbox.internal.analysis.Summary;
import dev.tactus.blackbox.internal.text.EventText;
import dev.tactus.blackbox.internal.text.Text;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A run's summary for programs. Its fields are a promise: add, never rename. */
final class DumpJson {
    private final Summary summary;
    private final RunInfo info;
    private final EventText words;

    private DumpJson(Summary summary) {
        this.summary = summary;
        info = summary.run.info();
        words = EventText.of(info);
    }

    static Object of(Summary summary) {
        return new DumpJson(summary).whole();
    }

    private Object whole() {
        return object(
                "verdict", Text.lowerCase(summary.run.verdict()),
                "outcome", Text.lowerCase(summary.outcome()),
                "running", summary.running().stream().map(this::name).toList(),
                "summary", new Story(summary).headline(),
                "file", summary.run.file(),
                "name", info.name(),
                "startedAt", info.startedAt(),
                "endNanos", summary.endNanos(),
                "firstFault", summary.firstFault().map(this::event).orElse(null),
                "emergencyStop", summary.emergencyStop().map(this::event).orElse(null),
                "losses",
                        object(
                                "damaged",
                                summary.losses.damaged(),
                                "unwritten",
                                summary.losses.unwritten(),
                                "headerDamaged",
                                summary.losses.headerDamaged()),
                "nodes",
                        IntStream.range(0, info.nodes().size())
                                .filter(summary.filter::hasNode)
                                .mapToObj(this::node)
                                .toList(),
                "events", summary.lastEvents().stream().map(this::event).toList(),
                "values",
                        summary.lastValues().stream()
                                .map(value -> object(
                                        "node",
                                        name(value.node()),
                                        "name",
                                        value.name(),
                                        "timeNanos",
                                        value.timeNanos(),
                                        "value",
                                        value.value()))
                                .toList(),
                "ticks",
                        summary.lastTicks().stream()
                                .map(tick -> object(
                                        "node", name(tick.node()),
                                        "number", tick.number(),
                                        "startNanos", tick.startNanos(),
                                        "latenessNanos", tick.latenessNanos(),
                                        "durationNanos", tick.durationNanos(),
                                        "missed", tick.missed(),
                                        "failed", tick.failed()))
                                .toList(),
                "properties", info.properties());
    }

    private @Nullable String name(int node) {
        return node == Event.NO_NODE ? null : info.nodes().get(node).name();
    }

    private Object node(int id) {
        RunInfo.Node node = info.nodes().get(id);
        NodeStatus status = summary.statuses.get(id);
        NodeTally tally = summary.tallies.get(id);
        return object(
                "name", node.name(),
                "lastTick", status.lastTick(),
                "class", node.executionClass(),
                "lane", node.lane(),
                "health", tally.health(status),
                "inSafeState", tally.isSafe(),
                "misses", status.misses(),
                "errors", status.errors(),
                "ticksRead", tally.ticks,
                "meanDurationNanos", tally.meanDuration(),
                "worstDurationNanos", tally.worstDuration,
                "worstLatenessNanos", tally.worstLateness,
                "budgetNanos", node.budgetNanos() == 0 ? null : node.budgetNanos());
    }

    private Object event(Event event) {
        return object(
                "kind", Text.lowerCase(event.kind()),
                "node", name(event.node()),
                "timeNanos", event.timeNanos(),
                "message", words.line(event),
                "text", event.text(),
                "stack", summary.stackOf(event).orElse(null));
    }
}
