package dev.tactus.internal.engine;

import dev.tactus.internal.event.EventLog;
import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.util.Threads;
import dev.tactus.rt.internal.ParkSleeper;
import dev.tactus.rt.internal.Sleeper;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Writes the log on a thread of its own, so that output that is slow or blocked holds up neither a tick nor the stop. */
final class Reporter {
    private static final long INTERVAL_NANOS = 50_000_000;

    private final EventLog log;
    private final Threads threads;
    private final Timeline timeline;
    private final Sleeper sleeper = new ParkSleeper();
    private volatile @Nullable Thread thread;
    private volatile @Nullable Supplier<String> closingReport;

    Reporter(EventLog log, Threads threads, Timeline timeline) {
        this.timeline = timeline;
        this.log = log;
        this.threads = threads;
    }

    /** Starts the thread if it has not been. Until then, whoever steps the scheduler drains the log. */
    synchronized void start() {
        if (thread != null) {
            return;
        }
        thread = threads.start("log", () -> {
            Supplier<String> report = closingReport;
            for (; report == null; report = closingReport) {
                try {
                    log.drain(timeline.logicalNow());
                } catch (OutOfMemoryError e) {
                    // Lines are lost, but the heap may have room again for those that say why.
                }
                sleeper.sleepUntil(System.nanoTime() + INTERVAL_NANOS);
            }
            log.close(report);
        });
    }

    /** Logs what is left and the report, waiting no longer than the time-out for the output to take it. */
    void close(Supplier<String> report, long timeoutNanos) {
        closingReport = report;
        start();
        sleeper.wake();
        Thread writer = Objects.requireNonNull(thread);
        Threads.await(timeoutNanos, () -> !writer.isAlive());
    }
}
