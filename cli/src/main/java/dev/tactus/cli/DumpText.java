package dev.tactus.cli;

import dev.tactus.blackbox.Event;
import dev.tactus.blackbox.NodeStatus;
import dev.tactus.blackbox.RunInfo;
import dev.tactus.blackbox.Tick;
import dev.tactus.blackbox.Value;
import dev.tactus.blackbox.internal.analysis.NodeTally;
import dev.tactus.blackbox.internal.analysis.Story;
import dev.tactus.blackbox.internal.analysis.Summary;
import dev.tactus.blackbox.internal.text.EventText;
import dev.tactus.blackbox.internal.text.Table;
import dev.tactus.blackbox.internal.text.Text;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/** A run's summary for people. */
final class DumpText {
    private DumpText() {}

    static String of(Summary summary) {
        RunInfo info = summary.run.info();
        Story story = new Story(summary);
        StringJoiner text = new StringJoiner("\n").add(story.headline());
        story.findings().forEach(text::add);
        story.stack().forEach(line -> text.add("    " + line));
        text.add("")
                .add(Text.oneLine(summary.run.file() + ", started " + info.startedAt() + " on "
                        + info.properties().getOrDefault("host", "an unknown host") + "; holds ticks from "
                        + Story.seconds(summary.firstTickNanos())));
        text.add(nodes(summary).toString());

        EventText words = EventText.of(info);
        section(text, "Last events:", summary.lastEvents(), Event::timeNanos, words::line);
        section(
                text,
                "Last values:",
                summary.lastValues(),
                Value::timeNanos,
                value -> info.nodes().get(value.node()).name() + ": " + value.name() + " = "
                        + Text.number(value.value()));
        section(
                text,
                "Last ticks:",
                summary.lastTicks(),
                Tick::startNanos,
                tick -> info.nodes().get(tick.node()).name() + " #" + tick.number() + " took "
                        + Text.time(tick.durationNanos()) + ", " + Text.time(tick.latenessNanos())
                        + " after its release" + (tick.missed() ? ", MISSED" : "") + (tick.failed() ? ", FAILED" : ""));
        return text.toString();
    }

    private static Table nodes(Summary summary) {
        Table table = new Table(
                3,
                "node",
                "lane",
                "health",
                "last tick",
                "misses",
                "errors",
                "mean",
                "worst",
                "budget",
                "worst lateness");
        for (int id = 0; id < summary.statuses.size(); id++) {
            RunInfo.Node node = summary.run.info().nodes().get(id);
            NodeStatus status = summary.statuses.get(id);
            NodeTally tally = summary.tallies.get(id);
            if (summary.filter.hasNode(id)) {
                table.row(
                        node.name(),
                        node.lane(),
                        health(tally, status),
                        status.lastTick(),
                        status.misses(),
                        status.errors(),
                        timeOrDash(tally.ticks > 0, tally.meanDuration()),
                        timeOrDash(tally.ticks > 0, tally.worstDuration),
                        timeOrDash(node.budgetNanos() > 0, node.budgetNanos()),
                        timeOrDash(tally.ticks > 0, tally.worstLateness));
            }
        }
        return table;
    }

    static String health(NodeTally tally, NodeStatus status) {
        return tally.health(status) + (tally.isSafe() ? ", safe" : tally.isUnsafe() ? ", unsafe" : "");
    }

    static String timeOrDash(boolean known, long nanos) {
        return known ? Text.time(nanos) : "-";
    }

    private static <T> void section(
            StringJoiner text, String title, List<T> items, ToLongFunction<T> time, Function<T, String> words) {
        if (!items.isEmpty()) {
            text.add("").add(title);
            items.forEach(item ->
                    text.add("  " + Story.seconds(time.applyAsLong(item)) + "  " + Text.oneLine(words.apply(item))));
        }
    }
}
