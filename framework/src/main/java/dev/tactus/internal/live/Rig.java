package dev.tactus.internal.live;

import dev.tactus.internal.run.Services;
import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.util.Threads;
import java.util.concurrent.atomic.AtomicBoolean;

/** What every live thread of one scheduler needs. */
record Rig(Services services, Threads threads, RealTimeSetup setup, StartGate gate) {

    /** Starts a thread, and returns once it has run {@code tune}. Call it from an ordinary thread. */
    void start(String role, long stackBytes, Runnable tune, Runnable body) {
        AtomicBoolean tuned = new AtomicBoolean();
        Runnable work = services.control().vital(() -> {
            tune.run();
            tuned.set(true);
            body.run();
        });
        threads.create(role, stackBytes, () -> {
                    work.run();
                    tuned.set(true);
                })
                .start();
        Threads.await(Timeline.NEVER, tuned::get);
    }
}
