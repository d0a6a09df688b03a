package dev.tactus;

/** How a node is doing. For any thread. */
public enum Health {
    /** Ticking as planned. */
    HEALTHY,
    /** In a tick that has run for its watchdog timeout. */
    WARNING,
    /**
     * Resting or restarting, or it could not be made safe; or no tick has succeeded since three failed in a row, or since
     * one ran for twice its timeout.
     */
    UNHEALTHY,
    /** No longer ticked, and made safe. */
    ISOLATED
}
