package dev.tactus;

import dev.tactus.blackbox.internal.text.Text;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The run ended in an emergency stop. When this is thrown, every node has had its {@code enterSafeState} and {@code shutdown}. If
 * a node's exception led to the stop, that exception is the cause. For any thread.
 */
public final class EmergencyStopException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String reason;
    private final @Nullable String nodeName;

    /** Creates one; {@code nodeName} is null for a stop that came from outside every node. */
    public EmergencyStopException(String reason, @Nullable String nodeName, @Nullable Throwable cause) {
        super(
                "emergency stop" + (nodeName == null ? "" : " by node '" + nodeName + "'") + ": " + reason
                        + (cause == null ? "" : " (" + Text.describe(cause) + ")"),
                cause);
        this.reason = reason;
        this.nodeName = nodeName;
    }

    /** The reason given to {@code emergencyStop}, or the scheduler's own. */
    public String reason() {
        return reason;
    }

    /** The node that asked for the stop or whose fault brought it about. */
    public Optional<String> nodeName() {
        return Optional.ofNullable(nodeName);
    }
}
