package dev.tactus.internal.stats;

import dev.tactus.EmergencyStopException;
import dev.tactus.SafetyStats;
import java.time.Duration;
import java.util.Optional;

/** The one implementation of {@link SafetyStats}. */
public record SafetySnapshot(
        long budgetOverruns,
        long deadlineMisses,
        long watchdogExpirations,
        long isolations,
        long futureStamps,
        long pauses,
        Duration longestPause,
        Optional<EmergencyStopException> emergencyStop)
        implements SafetyStats {}
