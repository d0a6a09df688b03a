package dev.tactus;

import org.jspecify.annotations.Nullable;

/**
 * The robot did not start: a node's {@code init} threw, which is then the cause, the emergency latch is set, or the
 * host refused what {@code requireRt()} needs. No node has ticked, and every node that was initialised has been shut down. For any thread.
 */
public final class StartException extends IllegalStateException {
    private static final long serialVersionUID = 1;

    /** Creates one with the given message and cause. */
    public StartException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
