package dev.tactus.blackbox.internal.export;

import dev.tactus.blackbox.Event;
import dev.tactus.blackbox.EventKind;
import dev.tactus.blackbox.RunInfo;
import dev.tactus.blackbox.Tick;
import dev.tactus.blackbox.internal.text.EventText;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The parts of records that every format spells the same way. */
final class Fields {
    private final RunInfo run;
    private final EventText words;

    Fields(RunInfo run) {
        this.run = run;
        words = EventText.of(run);
    }

    /** Empty for no node. */
    String node(int node) {
        return node == Event.NO_NODE ? "" : run.nodes().get(node).name();
    }

    /** Empty for no node. */
    String lane(int node) {
        return node == Event.NO_NODE ? "" : run.nodes().get(node).lane();
    }

    /** The event in words. A stack keeps its lines. */
    String message(Event event) {
        return event.kind() == EventKind.STACK ? event.text() : words.line(event);
    }

    /** An event's value. A warning's is the number that the node gave, if it gave one. */
    static @Nullable Number value(Event event) {
        if (event.kind() != EventKind.WARNING) {
            return event.value();
        }
        return event.limit() == 0 ? null : Double.longBitsToDouble(event.value());
    }

    /** An event's limit. A warning has none. */
    static @Nullable Long limit(Event event) {
        return event.kind() == EventKind.WARNING ? null : event.limit();
    }

    /** {@code ok}, or a word for each of the tick's flags. */
    static String outcome(Tick tick) {
        StringJoiner flags = new StringJoiner(" ").setEmptyValue("ok");
        if (tick.failed()) {
            flags.add("failed");
        }
        if (has(tick, Tick.OVER_BUDGET)) {
            flags.add("over_budget");
        }
        if (has(tick, Tick.MISSED)) {
            flags.add("missed");
        }
        if (has(tick, Tick.WARMUP)) {
            flags.add("warmup");
        }
        return flags.toString();
    }

    static boolean has(Tick tick, int flag) {
        return (tick.outcome() & flag) != 0;
    }
}
