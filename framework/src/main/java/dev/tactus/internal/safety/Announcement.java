package dev.tactus.internal.safety;

import dev.tactus.blackbox.EventKind;
import dev.tactus.internal.config.Setting;
import dev.tactus.internal.event.Sink;
import dev.tactus.internal.run.RunControl;
import dev.tactus.internal.run.Services;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Tells of an emergency stop in the log, the blackbox and the latch. All three need the heap or the disk, so a helper does. */
final class Announcement {
    private final Chore record;
    private final Chore latch;

    /** Something that is done once. */
    private static final class Chore implements Runnable {
        private final Runnable work;
        private final RunControl control;
        private final AtomicBoolean begun = new AtomicBoolean();
        private volatile boolean done;

        Chore(RunControl control, Runnable work) {
            this.control = control;
            this.work = work;
        }

        void start(@Nullable Callers callers) {
            if (begun.compareAndSet(false, true)) {
                if (callers == null) {
                    run();
                } else {
                    callers.start(this);
                }
            }
        }

        @Override
        public void run() {
            try {
                work.run();
            } catch (OutOfMemoryError e) {
                // The blackbox's end state and the latch's existence still say that there was one.
            } finally {
                done = true;
                control.alert();
            }
        }
    }

    Announcement(Services services) {
        EmergencyLatch file = services.settings()
                .get(Setting.EMERGENCY_LATCH)
                .map(EmergencyLatch::new)
                .orElse(null);
        record = new Chore(services.control(), () -> {
            long now = services.timeline().now();
            services.sink()
                    .event(
                            EventKind.EMERGENCY_STOP,
                            Sink.NO_NODE,
                            now,
                            services.control().emergency().orElseThrow());
        });
        latch = new Chore(services.control(), () -> {
            if (file != null) {
                file.set(services);
            }
        });
    }

    void record(Callers callers) {
        record.start(callers);
    }

    /** With null, on this thread. */
    void latch(@Nullable Callers callers) {
        latch.start(callers);
    }

    /** Does on this thread what has not been begun. */
    void finishHere() {
        latch.start(null);
        record.start(null);
    }

    boolean isDone() {
        return record.begun.get() == record.done && latch.begun.get() == latch.done;
    }
}
