package dev.tactus.internal.step;

import dev.tactus.internal.safety.Call;
import dev.tactus.internal.time.VirtualClock;
import org.jspecify.annotations.Nullable;

/** A call on the virtual clock that has begun, and whose code runs when its time is up. */
final class VirtualCall {
    final Call call = new Call();
    long end;

    private final boolean blocks;
    private final @Nullable Throwable scripted;

    /** One that begins now. */
    VirtualCall(Call begun, VirtualClock clock) {
        call.copyFrom(begun);
        long now = clock.nanos();
        scripted = call.guard().spec.node() instanceof Faulty faulty ? faulty.before(call.callback()) : null;
        blocks = clock.takeBlocked();
        end = clock.nanos();
        clock.set(now);
    }

    /** Whether it was waiting for the interrupt that has come. */
    boolean isInterrupted() {
        return blocks && call.holdsNode() && call.guard().state.isInterrupted();
    }

    /** Ends it, on this thread. */
    void finish() {
        if (isInterrupted()) {
            call.end(new InterruptedException());
        } else if (scripted != null) {
            call.end(scripted);
        } else {
            call.make();
        }
    }
}
