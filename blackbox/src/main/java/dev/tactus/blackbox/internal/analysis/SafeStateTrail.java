package dev.tactus.blackbox.internal.analysis;

import dev.tactus.blackbox.Event;
import dev.tactus.blackbox.EventKind;
import dev.tactus.blackbox.internal.format.SafeStateEvents;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds the last that was written about one node's safe state. The kept events and the ring's are each in the order
 * written, but only their times say how the two interleave.
 */
final class SafeStateTrail {
    private @Nullable Event lastKept;
    private @Nullable Event lastInRing;

    void note(Event event, boolean kept) {
        if (isFailure(event) || SafeStateEvents.isChange(event.kind())) {
            if (kept) {
                lastKept = event;
            } else {
                lastInRing = event;
            }
        }
    }

    private static boolean isFailure(Event event) {
        return SafeStateEvents.isFailure(event.kind(), event.value(), event.limit());
    }

    private Optional<Event> last() {
        if (lastKept == null || lastInRing == null) {
            return Optional.ofNullable(lastKept == null ? lastInRing : lastKept);
        }
        // In a tie a failure wins. The writer keeps the event that ends a kept failure, so the ring's came before it.
        boolean keptIsLater = lastKept.timeNanos() == lastInRing.timeNanos()
                ? isFailure(lastKept)
                : lastKept.timeNanos() > lastInRing.timeNanos();
        return Optional.of(keptIsLater ? lastKept : lastInRing);
    }

    boolean isSafe() {
        return last().filter(event -> event.kind() == EventKind.SAFE_STATE_ENTERED)
                .isPresent();
    }

    Optional<Event> failure() {
        return last().filter(SafeStateTrail::isFailure);
    }
}
