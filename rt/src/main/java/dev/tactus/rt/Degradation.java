package dev.tactus.rt;

import java.util.Locale;

/**
 * Something that real time needs and this host did not give. Immutable.
 *
 * @param feature what is missing
 * @param reason what the host said, with the values involved
 * @param fix what to change in order to get it
 */
public record Degradation(Feature feature, String reason, String fix) {

    /** What can be missing. Later releases may add constants. */
    public enum Feature {
        /** {@code SCHED_FIFO} at the priority asked for. */
        PRIORITY,
        /** Memory that is never paged out. */
        MEMORY_LOCK,
        /** A stack whose pages exist before the first tick. */
        STACK_PREFAULT,
        /** A thread that stays on its core. */
        AFFINITY,
        /** A garbage collector that does not stop every thread for its work. */
        COLLECTOR,
        /** Memory for the blackbox that no disk backs. */
        BLACKBOX_MEMORY,
        /** A thread that writes the log, a file, the meters or telemetry, and has died. */
        REPORTING
    }

    @Override
    public String toString() {
        return feature.name().toLowerCase(Locale.ROOT).replace('_', ' ') + ": " + reason + ". Fix: " + fix;
    }
}
