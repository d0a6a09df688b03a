package dev.tactus.blackbox.internal.format;

import dev.tactus.blackbox.EventKind;

/** The events that say whether a node could be made safe. */
public final class SafeStateEvents {
    /** The value of an event about this callback. */
    private static final long ENTER_SAFE_STATE = 3;

    /** The limit of a failure while the node had no device open, which leaves nothing running. */
    private static final long NO_DEVICE_OPEN = 1;

    private SafeStateEvents() {}

    /** Whether it says that {@code enterSafeState} threw or did not return, and so leaves its node unsafe. */
    public static boolean isFailure(EventKind kind, long value, long limit) {
        return value == ENTER_SAFE_STATE
                && (kind == EventKind.CALLBACK_STUCK || (kind == EventKind.CALLBACK_FAILED && limit != NO_DEVICE_OPEN));
    }

    /** Whether it says that the node entered or left its safe state, which ends an earlier failure. */
    public static boolean isChange(EventKind kind) {
        return kind == EventKind.SAFE_STATE_ENTERED || kind == EventKind.SAFE_STATE_EXITED;
    }
}
