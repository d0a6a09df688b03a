package dev.tactus.blackbox.internal.export;

import dev.tactus.blackbox.Event;
import dev.tactus.blackbox.EventKind;
import dev.tactus.blackbox.RunInfo;
import dev.tactus.blackbox.Tick;
import dev.tactus.blackbox.Value;
import dev.tactus.blackbox.internal.format.Kinds;
import dev.tactus.blackbox.internal.text.Json;
import dev.tactus.blackbox.internal.text.Text;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** MCAP with JSON messages, each logged at the run's wall-clock start plus its time in the run. */
final class McapExporter implements Exporter {
    private static final long SECOND = 1_000_000_000;

    // The levels of foxglove.Log.
    private static final int INFO = 2;
    private static final int WARNING = 3;
    private static final int ERROR = 4;
    private static final int FATAL = 5;

    private final Fields fields;
    private final McapWriter file;
    private final McapTopics topics;
    private final long startedAt;

    McapExporter(RunInfo run, OutputStream out) throws IOException {
        fields = new Fields(run);
        file = new McapWriter(out, "tactus");
        topics = new McapTopics(run, file);
        startedAt = Math.max(0, TimeUnit.MILLISECONDS.toNanos(run.startedAt().toEpochMilli()));
    }

    @Override
    public void tick(Tick tick) throws IOException {
        write(
                topics.ticks(tick.node()),
                tick.startNanos(),
                Json.object(
                        "tick", tick.number(),
                        "lateness_ns", tick.latenessNanos(),
                        "duration_ns", tick.durationNanos(),
                        "failed", tick.failed(),
                        "over_budget", Fields.has(tick, Tick.OVER_BUDGET),
                        "missed", Fields.has(tick, Tick.MISSED),
                        "warmup", Fields.has(tick, Tick.WARMUP)));
    }

    @Override
    public void value(Value value) throws IOException {
        double number = value.value();
        write(
                topics.values(value.node(), value.name()),
                value.timeNanos(),
                Double.isFinite(number)
                        ? Json.object("value", number)
                        : Json.object("non_finite", Double.toString(number)));
    }

    @Override
    public void event(Event event) throws IOException {
        Map<String, @Nullable Object> log = log(
                event.timeNanos(),
                level(event.kind()),
                Text.lowerCase(event.kind()),
                event.node(),
                fields.message(event));
        Number value = Fields.value(event);
        if (value != null && Double.isFinite(value.doubleValue())) {
            log.put("value", value);
        }
        Long limit = Fields.limit(event);
        if (limit != null) {
            log.put("limit", limit);
        }
        if (event.otherNode() != Event.NO_NODE) {
            log.put("other_node", fields.node(event.otherNode()));
        }
        write(topics.events(), event.timeNanos(), log);
    }

    @Override
    public void unfinished(int node, long number, long startNanos) throws IOException {
        String message =
                Text.oneLine("node '" + fields.node(node) + "' began tick " + number + ", which had not ended");
        Map<String, @Nullable Object> log = log(startNanos, WARNING, UNFINISHED, node, message);
        log.put("value", number);
        write(topics.events(), startNanos, log);
    }

    @Override
    public void finish(Map<String, String> facts) throws IOException {
        file.metadata("tactus.run", facts);
        file.close();
    }

    private Map<String, @Nullable Object> log(long time, int level, String kind, int node, String message) {
        long wall = wallClock(time);
        return Json.object(
                "timestamp",
                Json.object("sec", wall / SECOND, "nsec", wall % SECOND),
                "level",
                level,
                "message",
                message,
                "name",
                fields.node(node),
                "file",
                "",
                "line",
                0,
                "kind",
                kind);
    }

    private static int level(EventKind kind) {
        return switch (kind) {
            case EMERGENCY_STOP -> FATAL;
            case STACK -> ERROR;
            case NOTE,
                    NOTICE,
                    COLLECTION,
                    WARMUP_MISS,
                    IGNORED_ERROR,
                    RECOVERED,
                    RESTARTED,
                    SAFE_STATE_ENTERED,
                    SAFE_STATE_EXITED,
                    STOPPED -> INFO;
            default -> Kinds.isFault(kind) ? ERROR : WARNING;
        };
    }

    /** Kept within what MCAP can hold, whatever the file says. */
    private long wallClock(long runNanos) {
        return Math.max(0, startedAt + Math.min(runNanos, Long.MAX_VALUE - startedAt));
    }

    private void write(int channel, long runNanos, Map<String, @Nullable Object> message) throws IOException {
        long time = wallClock(runNanos);
        file.write(channel, time, time, Json.write(message).getBytes(StandardCharsets.UTF_8));
    }
}
