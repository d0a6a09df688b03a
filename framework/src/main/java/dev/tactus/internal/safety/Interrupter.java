package dev.tactus.internal.safety;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/**
 * Interrupts a node's holder, from a helper. An interrupt closes the channel that the thread is in, on the thread that
 * interrupts, and a serial port may take seconds to close. Neither the watchdog nor the supervisor can wait for that.
 */
final class Interrupter implements Runnable {
    private final Guard guard;
    private final AtomicBoolean wanted = new AtomicBoolean();
    private final AtomicBoolean underWay = new AtomicBoolean();

    Interrupter(Guard guard) {
        this.guard = guard;
    }

    /** Asks for it, if there is a holder. Any thread. */
    void request() {
        if (guard.state.markInterrupted()) {
            wanted.set(true);
            guard.flag();
            guard.services.control().alert();
        }
    }

    /** For the supervisor. */
    void startIfWanted(Callers callers) {
        if (wanted.get() && underWay.compareAndSet(false, true)) {
            wanted.set(false);
            callers.start(this);
        }
    }

    @Override
    public void run() {
        NodeState state = guard.state;
        while (state.isTicking() && state.token() == NodeState.NO_TICK) {
            LockSupport.parkNanos(20_000); // The tick is being filled in, and its thread is not known yet.
        }
        if (state.beginInterrupt()) {
            try {
                Thread holder = guard.node.thread();
                if (holder != null) {
                    holder.interrupt();
                }
            } catch (RuntimeException e) {
                // The node's channel has thrown from its close. The thread's flag is set all the same.
            } finally {
                state.interrupted();
            }
        }
        underWay.set(false);
        guard.flag();
    }
}
