package dev.tactus.internal.telemetry;

import static dev.tactus.blackbox.internal.text.Json.object;

import dev.tactus.NodeMetrics;
import dev.tactus.RtStats;
import dev.tactus.SafetyStats;
import dev.tactus.Scheduler;
import dev.tactus.blackbox.internal.text.Json;
import dev.tactus.blackbox.internal.text.Text;
import java.util.Optional;

/** A scheduler's figures as JSON. Its fields are a promise: add, never rename. */
final class SnapshotJson {
    private SnapshotJson() {}

    static String of(Scheduler scheduler) {
        SafetyStats safety = scheduler.safetyStats();
        return Json.write(object(
                "scheduler", scheduler.schedulerName(),
                "running", scheduler.isRunning(),
                "uptimeSeconds", scheduler.nowNanos() / 1e9,
                "nodes",
                        scheduler.metrics().stream()
                                .map(node -> node(node, scheduler.rtStats(node.name())))
                                .toList(),
                "safety",
                        object(
                                "budgetOverruns", safety.budgetOverruns(),
                                "deadlineMisses", safety.deadlineMisses(),
                                "watchdogExpirations", safety.watchdogExpirations(),
                                "isolations", safety.isolations(),
                                "futureStamps", safety.futureStamps(),
                                "pauses", safety.pauses(),
                                "emergencyStop",
                                        safety.emergencyStop()
                                                .map(Throwable::getMessage)
                                                .orElse(null)),
                "degradations", scheduler.degradations()));
    }

    private static Object node(NodeMetrics node, Optional<RtStats> timing) {
        return object(
                "name", node.name(),
                "class", Text.lowerCase(node.executionClass()),
                "health", Text.lowerCase(node.health()),
                "inSafeState", node.inSafeState(),
                "held", node.isHeld(),
                "holds", node.holds(),
                "totalTicks", node.totalTicks(),
                "errorsCount", node.errorsCount(),
                "warningsCount", node.warningsCount(),
                "avgTickDurationMs", node.avgTickDurationMs(),
                "maxTickDurationMs", node.maxTickDurationMs(),
                "messagesSent", node.messagesSent(),
                "messagesReceived", node.messagesReceived(),
                "droppedMessages", node.droppedMessages(),
                "shedTicks", node.shedTicks(),
                "skippedTicks", node.skippedTicks(),
                "lostPeriods", node.lostPeriods(),
                "handOvers", node.handOvers(),
                "rt",
                        timing.map(stats -> object(
                                        "deadlineMisses", stats.deadlineMisses(),
                                        "budgetViolations", stats.budgetViolations(),
                                        "jitterUs", stats.jitterUs(),
                                        "latenessP99Us",
                                                stats.latenessPercentile(99).toNanos() / 1e3))
                                .orElse(null));
    }
}
