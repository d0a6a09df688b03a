package dev.tactus.internal.step;

import dev.tactus.internal.event.Callback;
import org.jspecify.annotations.Nullable;

/** A node that a test makes misbehave, on the virtual clock, in the methods other than {@code tick}. */
public interface Faulty {

    /**
     * A call begins. Time that this spends on the clock passes before the node's code runs.
     *
     * @return what the call is to throw in place of running that code, if anything
     */
    @Nullable
    Throwable before(Callback callback);
}
