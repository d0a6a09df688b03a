package dev.tactus.internal.engine;

import dev.tactus.Frequency;
import dev.tactus.Health;
import dev.tactus.MissCause;
import dev.tactus.NodeMetrics;
import dev.tactus.Plan;
import dev.tactus.RtStats;
import dev.tactus.Scheduler;
import dev.tactus.blackbox.internal.text.EventText;
import dev.tactus.blackbox.internal.text.Table;
import dev.tactus.blackbox.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The text of {@link Scheduler#status}, which is also the timing report at shutdown. */
final class StatusReport {
    private StatusReport() {}

    static String of(Scheduler scheduler, String state, @Nullable Engine engine) {
        Plan plan = scheduler.plan();
        List<NodeMetrics> metrics = scheduler.metrics();
        Table table = new Table(
                3, "node", "class", "lane", "rate", "ticks", "mean", "worst", "budget", "late p99", "misses", "lost");
        List<String> notes = new ArrayList<>();
        for (int id = 0; id < Math.min(metrics.size(), plan.nodes().size()); id++) {
            Plan.Entry entry = plan.nodes().get(id);
            NodeMetrics node = metrics.get(id);
            Optional<RtStats> timing = scheduler.rtStats(node.name());
            table.row(
                    node.name(),
                    node.executionClass(),
                    entry.lane(),
                    entry.rate().map(Frequency::toString).orElse("-"),
                    node.totalTicks(),
                    Text.time(Math.round(node.avgTickDurationMs() * 1e6)),
                    Text.time(Math.round(node.maxTickDurationMs() * 1e6)),
                    timing.map(stats -> Text.time(stats.budget().toNanos())).orElse("-"),
                    timing.map(stats -> Text.time(stats.latenessPercentile(99).toNanos()))
                            .orElse("-"),
                    timing.map(stats -> Long.toString(stats.deadlineMisses())).orElse("-"),
                    node.lostPeriods());
            String note = notesOn(node, timing);
            if (!note.isEmpty()) {
                notes.add(node.name() + ": " + note);
            }
        }
        if (engine != null) {
            engine.nodes()
                    .forEach(node -> node.guard()
                            .slowCalls()
                            .forEach((callback, nanos) -> notes.add(node.spec.name() + ": has been in "
                                    + EventText.methodName(callback.ordinal()) + " for " + Text.time(nanos))));
            engine.silentTopics()
                    .forEach(topic -> notes.add("topic '" + Text.oneLine(topic)
                            + "' is read or waited on, but was never published. Is its name spelt right?"));
        }
        scheduler.degradations().forEach(degradation -> notes.add("degraded, " + degradation));
        scheduler.blackboxFile().ifPresent(file -> notes.add("blackbox: " + Text.oneLine(file.toString())));
        scheduler.recordingFile().ifPresent(file -> notes.add("recording: " + Text.oneLine(file.toString())));
        StringJoiner report = new StringJoiner("\n");
        report.add(Text.oneLine(scheduler.schedulerName() + ": " + state + "; " + Text.time(scheduler.nowNanos())
                + " at " + plan.cycleRate()));
        report.add(table.toString());
        notes.forEach(report::add);
        return report.toString();
    }

    private static String notesOn(NodeMetrics node, Optional<RtStats> timing) {
        StringJoiner note = new StringJoiner(", ");
        if (node.health() != Health.HEALTHY) {
            note.add(words(node.health()));
        }
        if (node.isHeld()) {
            note.add("held");
        }
        if (node.inSafeState()) {
            note.add("in its safe state");
        }
        timing.ifPresent(stats -> {
            for (MissCause cause : MissCause.values()) {
                count(note, stats.deadlineMisses(cause), "missed (" + words(cause) + ")");
            }
            count(note, stats.budgetViolations(), "over budget");
        });
        count(note, node.errorsCount(), "failed");
        count(note, node.shedTicks(), "shed");
        count(note, node.skippedTicks(), "skipped after a miss");
        count(note, node.droppedMessages(), "messages dropped");
        count(note, node.handOvers(), "handed over" + (node.handOvers() > 2 ? " (give it a lane of its own)" : ""));
        return note.toString();
    }

    private static void count(StringJoiner note, long count, String what) {
        if (count > 0) {
            note.add(count + " " + what);
        }
    }

    private static String words(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
