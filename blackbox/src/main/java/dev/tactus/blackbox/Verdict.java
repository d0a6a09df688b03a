package dev.tactus.blackbox;

/** How a run ended. For any thread. */
public enum Verdict {
    /** It was stopped, and its nodes were shut down. Any that were stuck then have {@link EventKind#CALLBACK_STUCK}. */
    CLEAN,
    /** By an emergency stop. */
    EMERGENCY_STOP,
    /** Its process or its machine ended without a stop, or it failed to start. */
    DIED,
    /** It has not ended, or had not when this copy was made. */
    RUNNING
}
