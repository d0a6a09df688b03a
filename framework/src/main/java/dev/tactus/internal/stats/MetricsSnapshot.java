package dev.tactus.internal.stats;

import dev.tactus.ExecutionClass;
import dev.tactus.Health;
import dev.tactus.NodeMetrics;
import java.util.List;

/** The one implementation of {@link NodeMetrics}. */
record MetricsSnapshot(
        String name,
        int order,
        ExecutionClass executionClass,
        Health health,
        boolean inSafeState,
        boolean isHeld,
        long holds,
        long totalTicks,
        long successfulTicks,
        double avgTickDurationMs,
        double maxTickDurationMs,
        double minTickDurationMs,
        double lastTickDurationMs,
        long messagesSent,
        long messagesReceived,
        long droppedMessages,
        long errorsCount,
        long warningsCount,
        long shedTicks,
        long skippedTicks,
        long lostPeriods,
        long handOvers,
        double uptimeSeconds,
        List<NodeMetrics.Input> inputs)
        implements NodeMetrics {}
