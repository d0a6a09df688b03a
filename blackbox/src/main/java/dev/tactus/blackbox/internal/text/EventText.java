package dev.tactus.blackbox.internal.text;

import dev.tactus.blackbox.Event;
import dev.tactus.blackbox.RunInfo;
import java.util.List;

/** Puts events into words. */
public final class EventText {
    private static final List<String> CALLBACKS =
            List.of("tick", "init", "shutdown", "enterSafeState", "exitSafeState", "onError");

    private final List<String> nodeNames;

    /** For a scheduler with these nodes, in running order. */
    public EventText(List<String> nodeNames) {
        this.nodeNames = nodeNames;
    }

    /** For the nodes of a recorded run. */
    public static EventText of(RunInfo run) {
        return new EventText(run.nodes().stream().map(RunInfo.Node::name).toList());
    }

    /** One line, which begins with the node if there is one. */
    public String line(Event event) {
        return Text.oneLine(subject(event.node()) + predicate(event));
    }

    /** How a line about this node begins. */
    public String subject(int node) {
        return node == Event.NO_NODE ? "" : "node '" + nodeNames.get(node) + "' ";
    }

    private String predicate(Event event) {
        String value = Text.time(event.value());
        String limit = Text.time(event.limit());
        String text = event.text();
        return switch (event.kind()) {
            case BUDGET_OVERRUN -> "took " + value + ", over its budget of " + limit;
            case DEADLINE_MISS -> "missed its deadline of " + limit + ", ending after " + value + ": " + cause(event);
            case WARMUP_MISS -> "ended after " + value + " while warming up; its deadline is " + limit;
            case ERROR, IGNORED_ERROR -> "threw " + text;
            case WARNING ->
                "warns: " + text
                        + (event.limit() == 0 ? "" : " (" + Text.number(Double.longBitsToDouble(event.value())) + ")");
            case NOTE -> "notes: " + text;
            case SHED ->
                event.value() > event.limit()
                        ? "was shed: it needs " + value + " and " + limit + " of the cycle was left"
                        : "was shed to make room for nodes of lower order";
            case DROPPED ->
                "lost " + event.value() + " messages of topic '" + text + "', which holds " + event.limit()
                        + ". Poll more often, or raise the capacity";
            case PAUSE ->
                "the whole process stood still for " + value + (event.limit() == 1 ? " (garbage collection)" : "");
            case COLLECTION -> "the collector paused for " + (event.value() == 0 ? "under 1 ms" : value) + ": " + text;
            case HANDED_OVER ->
                "held its lane for " + value
                        + ", and the lane went on without it. If that is usual, give it a lane of its own";
            case WATCHDOG_WARNING -> "has been in one tick for " + value + ", past its watchdog timeout of " + limit;
            case WATCHDOG_INTERRUPT -> "is unhealthy after " + value + " in one tick, and was interrupted";
            case ISOLATED -> "is isolated after " + isolation(event);
            case HELD -> "is held: " + hold(event);
            case RELEASED ->
                event.value() == 0 ? "is no longer held" : "has what it requires again, and waits for recover()";
            case CALLBACK_SLOW -> "has been in " + callback(event) + " for " + limit;
            case FUTURE_STAMP ->
                "topic '" + text + "' got a message stamped " + value + " in the future, so its age counts from its"
                        + " arrival. Stamp with the scheduler's clock: ctx.clockNanos(), or ctx.fromNanoTime(t)";
            case RECOVERED -> "has been recovered, and ticks again";
            case SOURCE_SILENT ->
                "the lane is waiting for its pacing source, which is " + value + " overdue; the timeout is " + limit;
            case CALLBACK_FAILED -> "threw " + text + " from " + callback(event);
            case CALLBACK_STUCK ->
                "has not returned from " + callback(event) + " after " + limit + "; going on without it";
            case SAFE_STATE_ENTERED -> "is in its safe state";
            case SAFE_STATE_EXITED -> "has left its safe state";
            case RESTING -> "failed " + event.value() + " times in a row and rests for " + limit;
            case RESTARTED -> "was restarted";
            case DEGRADED -> "running degraded, " + text;
            case NOTICE, CAUTION, EMERGENCY_STOP, STACK -> text;
            case STOPPED -> "the nodes have been shut down";
            case RECORDS_LOST -> event.value() + " records were lost, because the disk was too slow or full";
        };
    }

    private static String isolation(Event event) {
        if (event.limit() > 0 || event.limit() == -2) {
            return Text.time(event.value()) + (event.limit() > 0 ? " in one tick" : " in exitSafeState");
        }
        return event.value() + (event.limit() == 0 ? " misses in a row of its own making" : " failures in a row");
    }

    private static String hold(Event event) {
        if (event.text().isEmpty()) {
            return "it is an actuator, and is not getting its turn";
        }
        String topic = "topic '" + event.text() + "'";
        if (event.value() >= 0) {
            return topic + " has had no message for " + Text.time(event.limit());
        }
        return topic + (event.value() == -1 ? " has had no message yet" : " is written only by held or isolated nodes");
    }

    private static String callback(Event event) {
        return methodName(event.value());
    }

    /** The method of a node that an event's value stands for. */
    public static String methodName(long code) {
        return code >= 0 && code < CALLBACKS.size() ? CALLBACKS.get((int) code) : "a callback";
    }

    private String cause(Event miss) {
        return switch (miss.text()) {
            case "OWN_TIME" -> "its own tick was too long";
            case "EARLIER_NODE" -> subject(miss.otherNode()) + "held the lane";
            case "PAUSE" -> "the whole process was paused";
            case "LATE_WAKE_UP" -> "the lane was woken late";
            default -> miss.text();
        };
    }
}
