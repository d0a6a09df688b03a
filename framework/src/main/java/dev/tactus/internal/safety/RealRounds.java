package dev.tactus.internal.safety;

import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.util.Threads;
import java.util.function.BooleanSupplier;

/** {@link Rounds} on the real clock. The supervisor may have a thread of its own as well. */
public final class RealRounds implements Rounds {
    private final Supervisor supervisor;

    /** Rounds of this supervisor. */
    public RealRounds(Supervisor supervisor) {
        this.supervisor = supervisor;
    }

    @Override
    public void settle(Supervisor.Scope scope) {
        if (!supervisor.roundLeavesNoCall(scope)) {
            Threads.await(Timeline.NEVER, () -> supervisor.roundLeavesNoCall(scope));
        }
    }

    @Override
    public void await(BooleanSupplier done) {
        Threads.await(Timeline.NEVER, () -> {
            if (done.getAsBoolean()) {
                return true;
            }
            supervisor.round(Supervisor.Scope.ALL);
            return false;
        });
    }

    @Override
    public void init(Call call) {
        call.make();
    }
}
