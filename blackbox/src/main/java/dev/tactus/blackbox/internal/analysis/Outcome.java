package dev.tactus.blackbox.internal.analysis;

import dev.tactus.blackbox.Verdict;

/** How a run went, in more detail than its {@link Verdict}. The names, in lower case, are a promise to users. */
public enum Outcome {
    /** It ended in order, with no fault. */
    CLEAN,
    /** It ended in order, but had a fault on the way. */
    FAULTS,
    /** It was stopped, but a node never returned from its tick or from a call of the stop. */
    STUCK,
    /** It was stopped, in an emergency or not, and a node could not be made safe. */
    UNSAFE,
    FAILED_TO_START,
    EMERGENCY_STOP,
    /** It has not ended, or had not when this copy was made. */
    RUNNING,
    /** Its process or its machine ended without a stop. */
    DIED;

    static Outcome of(Summary summary) {
        boolean unsafe = !summary.failuresToMakeSafe().isEmpty();
        boolean faults = summary.faultsCounted() > 0 || summary.holdsFault();
        return switch (summary.run.status().state()) {
            case OPEN, SALVAGED, COPY -> summary.run.verdict() == Verdict.RUNNING ? RUNNING : DIED;
            case FAILED_TO_START -> FAILED_TO_START;
            case EMERGENCY_STOP -> unsafe ? UNSAFE : EMERGENCY_STOP;
            case STUCK -> unsafe ? UNSAFE : STUCK;
            case CLEAN -> unsafe ? UNSAFE : faults ? FAULTS : CLEAN;
        };
    }
}
