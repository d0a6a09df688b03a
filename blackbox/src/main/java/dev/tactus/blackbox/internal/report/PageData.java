package dev.tactus.blackbox.internal.report;

import static dev.tactus.blackbox.internal.text.Json.object;

import dev.tactus.blackbox.Event;
import dev.tactus.blackbox.NodeStatus;
import dev.tactus.blackbox.RunInfo;
import dev.tactus.blackbox.Tick;
import dev.tactus.blackbox.internal.analysis.NodeTally;
import dev.tactus.blackbox.internal.analysis.Story;
import dev.tactus.blackbox.internal.analysis.Summary;
import dev.tactus.blackbox.internal.format.Kinds;
import dev.tactus.blackbox.internal.text.EventText;
import dev.tactus.blackbox.internal.text.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the page's scripts are given, ready for JSON. Times are nanoseconds on the run's clock. */
final class PageData {
    private static final int NAME_CHARS = 120;
    private static final int LINE_CHARS = 600;
    private static final int MOST_LINES = 300;
    private static final int MOST_STACKS = 50;

    private final Summary summary;
    private final Survey survey;
    private final Digest digest;
    private final RunInfo info;

    private PageData(Summary summary, Survey survey, Digest digest) {
        this.summary = summary;
        this.survey = survey;
        this.digest = digest;
        info = summary.run.info();
    }

    static Map<String, @Nullable Object> of(Summary summary, Survey survey, Digest digest) {
        PageData data = new PageData(summary, survey, digest);
        return object(
                "run", data.run(),
                "nodes", data.nodes(),
                "series", data.series(),
                "worstMisses",
                        survey.worstMisses.list().stream().map(data::miss).toList(),
                "pauses", digest.pauses.rows(),
                "collections", digest.collections.rows(),
                "faults", digest.faults.rows(),
                "events", data.events());
    }

    private Object run() {
        Story story = new Story(summary);
        List<String> findings = story.findings();
        return object(
                "name", cut(info.name(), NAME_CHARS),
                "file", String.valueOf(summary.run.file().getFileName()),
                "startedAt", info.startedAt(),
                "properties",
                        info.properties().entrySet().stream()
                                .limit(MOST_LINES)
                                .map(entry -> List.of(cut(entry.getKey(), NAME_CHARS), line(entry.getValue())))
                                .toList(),
                "outcome", Text.lowerCase(summary.outcome()),
                "headline", line(story.headline()),
                "findings",
                        findings.stream()
                                .skip(Math.max(0, findings.size() - MOST_LINES))
                                .map(PageData::line)
                                .toList(),
                "stack", story.stack(),
                "firstFault", summary.firstFault().map(Event::timeNanos).orElse(null),
                "firstRecord", Math.min(summary.firstTickNanos(), survey.allEvents.first),
                "firstTick", summary.firstTickNanos(),
                "end", summary.endNanos(),
                "events", survey.allEvents.count,
                "nodesLeftOut", info.nodes().size() - digest.ticks.size(),
                "valuesLeftOut", survey.valuesLeftOut);
    }

    private List<Object> nodes() {
        return digest.ticks.entrySet().stream()
                .sorted(Map.Entry.comparingByKey())
                .map(entry -> node(entry.getKey(), entry.getValue()))
                .toList();
    }

    private Object node(int id, Track track) {
        RunInfo.Node node = info.nodes().get(id);
        NodeStatus status = summary.statuses.get(id);
        NodeTally tally = summary.tallies.get(id);
        return object(
                "id", id,
                "name", nameOf(id),
                "lane", cut(node.lane(), NAME_CHARS),
                "period", node.periodNanos(),
                "budget", node.budgetNanos(),
                "health", tally.health(status),
                "safe", tally.isSafe(),
                "unsafe", tally.isUnsafe(),
                "lastTick", status.lastTick(),
                "unendedSince", status.inTick() ? status.lastStartNanos() : null,
                "misses", status.misses(),
                "errors", status.errors(),
                "mean", tally.meanDuration(),
                "worst", tally.worstDuration,
                "worstLateness", tally.worstLateness,
                "ticks", track.finish().stream().map(Span::tickRow).toList());
    }

    private List<Object> series() {
        return digest.values.entrySet().stream()
                .sorted(Map.Entry.comparingByKey(
                        Comparator.comparingInt(Survey.Series::node).thenComparing(Survey.Series::name)))
                .<Object>map(entry -> object(
                        "node", nameOf(entry.getKey().node()),
                        "name", cut(entry.getKey().name(), NAME_CHARS),
                        "values",
                                entry.getValue().finish().stream()
                                        .map(Span::valueRow)
                                        .toList()))
                .toList();
    }

    private Object miss(Tick tick) {
        return object(
                "node", nameOf(tick.node()),
                "from", tick.startNanos() - tick.latenessNanos(),
                "to", tick.endNanos(),
                "excess", survey.worstMisses.excess(tick));
    }

    private List<Object> events() {
        EventText words = EventText.of(info);
        List<Object> rows = new ArrayList<>();
        int stacks = 0;
        for (Event event : digest.events.values().stream()
                .flatMap(EventSample::kept)
                .sorted(Comparator.comparingLong(Event::timeNanos))
                .toList()) {
            Optional<String> stack = stacks < MOST_STACKS ? summary.stackOf(event) : Optional.empty();
            stacks += stack.isPresent() ? 1 : 0;
            rows.add(object(
                    "time", event.timeNanos(),
                    "kind", Text.lowerCase(event.kind()),
                    "fault", Kinds.isFault(event.kind()),
                    "node", event.node(),
                    "text", line(words.line(event)),
                    "stack", stack.orElse(null)));
        }
        return rows;
    }

    private String nameOf(int node) {
        return cut(info.nodes().get(node).name(), NAME_CHARS);
    }

    private static String line(String text) {
        return cut(text, LINE_CHARS);
    }

    private static String cut(String text, int chars) {
        String line = Text.oneLine(text);
        return line.codePointCount(0, line.length()) <= chars
                ? line
                : line.substring(0, line.offsetByCodePoints(0, chars)) + "…";
    }
}
