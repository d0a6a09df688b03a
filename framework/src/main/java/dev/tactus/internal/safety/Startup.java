package dev.tactus.internal.safety;

import dev.tactus.StartException;
import dev.tactus.blackbox.internal.text.Text;
import dev.tactus.internal.run.RunControl;
import java.util.List;

/** Initialises a run's nodes in order, on the thread that starts it. */
public final class Startup {
    private Startup() {}

    /**
     * Returns when each node is up, and safe if it starts held; or when a stop has been asked for.
     *
     * @throws StartException if a node's {@code init} has failed for the last time
     */
    public static void initAll(List<Guard> guards, Supervisor supervisor, Rounds rounds) {
        Call call = new Call();
        for (Guard guard : guards) {
            RunControl control = guard.services.control();
            Life life = guard.life;
            while (control.isRunning() && !life.hasStarted()) {
                boolean[] begun = {false};
                rounds.await(() -> {
                    begun[0] = supervisor.beginFirstInit(guard, call);
                    boolean waits = !life.hasStarted() && (life.hasTimeout() || guard.state.has(Reason.RESTARTING));
                    if (waits && !begun[0] && Thread.currentThread().isInterrupted()) {
                        control.stop();
                    }
                    return begun[0] || life.hasStarted() || life.startFailure() != null || !control.isRunning();
                });
                if (begun[0]) {
                    rounds.init(call);
                }
                Throwable failure = life.startFailure();
                if (failure != null) {
                    throw new StartException(
                            "node '" + guard.spec.name() + "' failed in init: " + Text.describe(failure), failure);
                }
            }
            supervisor.reviewNow(guard);
            rounds.await(() -> guard.state.safeState().isSettled() || !control.isRunning());
        }
    }
}
