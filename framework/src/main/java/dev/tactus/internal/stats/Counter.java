package dev.tactus.internal.stats;

/** The things counted for a node outside its ticks. */
public enum Counter {
    LOST_PERIODS,
    HAND_OVERS,
    SHED,
    SKIPPED,
    WARNINGS,
    HOLDS
}
