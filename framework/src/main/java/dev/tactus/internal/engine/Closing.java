package dev.tactus.internal.engine;

import dev.tactus.blackbox.internal.format.Status;
import dev.tactus.internal.config.Setting;
import dev.tactus.internal.run.Services;
import dev.tactus.internal.safety.Stop;
import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.util.Threads;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What is left to end once a run's nodes have been shut down, and the wait for that. Any thread. */
final class Closing {
    /** Time for the threads that have been told to end to do so. */
    private static final long THREAD_EXIT_NANOS = 200_000_000;

    private final Services services;
    private final Stop stop;
    private final Outputs outputs;
    private final Supplier<String> report;
    private final AtomicBoolean begun = new AtomicBoolean();
    private final List<Runnable> parts = new CopyOnWriteArrayList<>();
    private volatile @Nullable StopOnSignal signals;
    private volatile boolean failedToStart;
    private volatile boolean finished;
    private volatile boolean threadsAwaited;

    // Made now, since the heap may be full when they are needed.
    private final BooleanSupplier hasFinished = this::hasFinished;
    private final BooleanSupplier threadsHaveEnded;

    /** {@code report} is logged last. */
    Closing(Services services, Stop stop, Threads threads, Outputs outputs, Supplier<String> report) {
        this.services = services;
        this.stop = stop;
        this.outputs = outputs;
        this.report = report;
        threadsHaveEnded = threads::allEnded;
    }

    /** Has one more part ended, before those that were added earlier. */
    void add(Runnable end) {
        parts.add(end);
    }

    /** Has SIGINT and SIGTERM stop the robot, from now until the end. For the driving thread. */
    void stopOnSignal(Runnable stopAndWait) {
        if (signals == null) {
            signals = new StopOnSignal(services.settings().get(Setting.NAME), stopAndWait);
        }
    }

    void noteFailedStart() {
        failedToStart = true;
    }

    boolean hasFinished() {
        return finished;
    }

    /** Ends every part, and then the files and the log. Only the first call acts. */
    void finish() {
        if (!begun.compareAndSet(false, true)) {
            return;
        }
        try {
            services.timeline().hold(stop.stoppedAt(), stop.stoppedAt());
            stop.announceIfLate();
            for (int i = parts.size() - 1; i >= 0; i--) {
                end(parts.get(i));
            }
            outputs.close(ending(), report);
        } catch (OutOfMemoryError e) {
            // The nodes are safe and the blackbox has the end. All that is lost is a report.
        } finally {
            finished = true;
        }
    }

    private static void end(Runnable part) {
        try {
            part.run();
        } catch (OutOfMemoryError e) {
            // The other parts may need no heap.
        }
    }

    private Status.State ending() {
        if (services.control().isHalted()) {
            return Status.State.EMERGENCY_STOP;
        }
        if (failedToStart) {
            return Status.State.FAILED_TO_START;
        }
        return stop.leftAnyBehind() ? Status.State.STUCK : Status.State.CLEAN;
    }

    /** Waits until it has finished, which takes bounded time. */
    void await() {
        Threads.await(Timeline.NEVER, hasFinished);
        stop.latchIfLate();
        StopOnSignal hook = signals;
        if (hook != null) {
            hook.close();
        }
        if (!threadsAwaited) {
            Threads.await(THREAD_EXIT_NANOS, threadsHaveEnded);
            threadsAwaited = true;
        }
    }
}
