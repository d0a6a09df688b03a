package dev.tactus.internal.step;

import dev.tactus.internal.util.Threads;
import java.nio.channels.AsynchronousCloseException;
import java.nio.channels.spi.AbstractInterruptibleChannel;
import org.jspecify.annotations.Nullable;

/**
 * Keeps, through a step, an interrupt that is meant for the thread that takes it. The flag is cleared after each tick, as
 * on a lane, and would take with it another thread's request to stop. A channel is the one thing that is told who
 * interrupts. For the stepping thread.
 */
final class CallerInterrupt {
    private final Threads own;
    private volatile boolean wanted;
    private volatile @Nullable Thread caller;
    private Sensor sensor = new Sensor();

    private final class Sensor extends AbstractInterruptibleChannel {
        void arm() {
            begin();
        }

        void disarm() {
            try {
                end(true);
            } catch (AsynchronousCloseException e) {
                // There was an interrupt, and it has been noted.
            }
        }

        /** Called on the thread that interrupts. */
        @Override
        protected void implCloseChannel() {
            Thread by = Thread.currentThread();
            if (by != caller && !own.owns(by)) {
                wanted = true;
            }
        }
    }

    /** Interrupts from {@code own} threads are for a node, and not kept. */
    CallerInterrupt(Threads own) {
        this.own = own;
    }

    void stepBegins() {
        caller = Thread.currentThread();
        if (!sensor.isOpen()) {
            sensor = new Sensor();
        }
        sensor.arm();
        if (Thread.interrupted()) {
            wanted = true;
        }
    }

    void stepEnds() {
        sensor.disarm();
        if (wanted) {
            wanted = false;
            Thread.currentThread().interrupt();
        }
    }
}
