package dev.tactus;

import dev.tactus.internal.config.FailureRule;
import java.time.Duration;

/**
 * What happens when a node's tick throws. Immutable. A node without a policy has the failure counted and logged, is told
 * through {@link Node#onError}, and goes on. Every policy but {@link #ignore} does the same and more.
 */
public interface FailurePolicy {

    /** Counts and records the failure, with no log line and no {@code onError}. */
    static FailurePolicy ignore() {
        return FailureRule.IGNORE;
    }

    /** Starts an emergency stop. */
    static FailurePolicy fatal() {
        return FailureRule.FATAL;
    }

    /**
     * Waits for {@code backoff}, which doubles with each failure in a row, then calls {@code shutdown} and {@code init}
     * off the lane. An {@code init} that throws is a failure too, also the first. Failure {@code restarts + 1} in a row
     * is fatal, or before the first cycle a {@link StartException}.
     */
    static FailurePolicy restart(int restarts, Duration backoff) {
        return FailureRule.restart(restarts, backoff);
    }

    /** After so many failures in a row, gives the node no ticks for {@code cooldown}. */
    static FailurePolicy skip(int failures, Duration cooldown) {
        return FailureRule.skip(failures, cooldown);
    }
}
