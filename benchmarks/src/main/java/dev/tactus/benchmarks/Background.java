package dev.tactus.benchmarks;

import com.sun.management.ThreadMXBean;
import dev.tactus.EmergencyStopException;
import dev.tactus.Scheduler;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** A scheduler that runs on another thread. */
final class Background {
    private final Scheduler robot;
    private final FutureTask<Boolean> run;

    /** Starts it, and returns once it has run for {@code settle}. */
    Background(Scheduler robot, Duration settle) throws InterruptedException {
        this.robot = robot;
        run = new FutureTask<>(robot::run, true);
        new Thread(run, "bench-runner").start();
        while (!run.isDone() && robot.nowNanos() <= settle.toNanos()) {
            Thread.sleep(5);
        }
    }

    /** What the main lane's threads allocate, and the cycles that they run meanwhile. */
    record Allocation(long cycles, long bytes) {}

    Allocation allocationDuring(Duration length) throws InterruptedException {
        ThreadMXBean meter = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long[] lane = Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith(robot.schedulerName() + "-main"))
                .mapToLong(Thread::getId)
                .toArray();
        long cycles = -robot.metrics().get(0).totalTicks();
        long bytes = -Arrays.stream(meter.getThreadAllocatedBytes(lane)).sum();
        Thread.sleep(length.toMillis());
        bytes += Arrays.stream(meter.getThreadAllocatedBytes(lane)).sum();
        cycles += robot.metrics().get(0).totalTicks();
        if (lane.length == 0 || cycles == 0) {
            throw new IllegalStateException("the main lane was not running");
        }
        return new Allocation(cycles, bytes);
    }

    /** Stops it, and throws what the run threw. */
    void stop() throws InterruptedException, ExecutionException {
        robot.stop();
        run.get();
    }

    /** Waits for the run to end in an emergency stop, and throws if it ends in anything else. */
    void awaitEmergencyStop() throws InterruptedException, ExecutionException {
        try {
            run.get();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof EmergencyStopException) {
                return;
            }
            throw e;
        }
        throw new IllegalStateException("the run ended with no emergency stop");
    }
}
