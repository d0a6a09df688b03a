package dev.tactus.internal.live;

import dev.tactus.internal.lane.Lane;
import org.jspecify.annotations.Nullable;

/** Decides when a live lane's next walk begins. For the lane's thread. */
interface Pacer {
    /** Waits until there is a lane to walk, and returns that with its cycle set. Null when the run is over. */
    @Nullable
    Lane await(long endOfRun);

    /** When the last wait ended. */
    long wokeAt();

    /** When the wait that began last is expected to end. Any thread. */
    long nextWalk();

    /** Ends the wait soon. Any thread. */
    void cancel();
}
