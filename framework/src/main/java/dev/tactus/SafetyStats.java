package dev.tactus;

import java.time.Duration;
import java.util.Optional;

/** What has gone wrong in a scheduler since its start, over all nodes. Immutable. */
public interface SafetyStats {

    /** Ticks that went over their budget. */
    long budgetOverruns();

    /** Missed deadlines, not counting warm-up. */
    long deadlineMisses();

    /** Ticks, and waits for the pacing source, that ran for their watchdog timeout. */
    long watchdogExpirations();

    /** Times that a node was isolated. */
    long isolations();

    /** Messages that were published with a stamp in the future. */
    default long futureStamps() {
        return 0;
    }

    /** Pauses of the whole process. */
    long pauses();

    /** The longest of them. */
    Duration longestPause();

    /** The emergency stop, with its reason and cause, if there has been one. */
    Optional<EmergencyStopException> emergencyStop();
}
