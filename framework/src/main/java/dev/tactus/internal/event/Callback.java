package dev.tactus.internal.event;

import dev.tactus.Node;
import dev.tactus.blackbox.EventKind;

/** The methods of a {@link Node}, in the order that {@link EventKind#CALLBACK_FAILED} gives them. */
public enum Callback {
    TICK,
    INIT,
    SHUTDOWN,
    ENTER_SAFE_STATE,
    EXIT_SAFE_STATE,
    ON_ERROR
}
