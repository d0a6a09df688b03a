package dev.tactus.ardupilot.internal;

import dev.tactus.Scheduler;
import dev.tactus.blackbox.EventKind;
import dev.tactus.internal.config.Setting;
import dev.tactus.internal.lane.Cycle;
import dev.tactus.internal.lane.LanePolicy;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.run.Cause;
import dev.tactus.internal.run.RunControl;
import dev.tactus.internal.run.Services;
import dev.tactus.internal.stats.Counter;
import dev.tactus.internal.time.Timeline;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The firmware's loop as a lane's policy: a walk is a loop, and this says which tasks are due and which of those fit.
 * The firmware's clock, in microseconds, is one period ahead of the scheduler's, so that its first sample is cycle 0.
 */
final class LoopPolicy implements LanePolicy {
    private static final long LOCK_SLICE_NANOS = 10_000_000;

    final List<TaskRecord> tasks;
    final LoopLoad load;
    final LoopStats stats;
    final int rateHz;
    final int periodMicros;
    private final long periodNanos;
    private final AtomicIntegerArray parameters;
    private final ReentrantLock lock;
    private final Scheduler scheduler;
    private final Overrun overrun = new Overrun();
    private final PerfReport report = new PerfReport();

    private @Nullable Services services;

    // The loop's own.
    private boolean inLoop;
    private long nextSample;
    private long release;
    private long availableMicros;
    private long busyMicros;
    private boolean achieved;
    private long loopMicros;
    private long lastEndMicros;
    private int allowedMicros;
    private long taskStartMicros;

    // Any thread reads these.
    volatile long begun;
    volatile long ended;
    volatile long startMicros;
    volatile float lastLoopSeconds;
    volatile boolean recordsTasks;

    /** No loop begins beyond this many, so that a caller can have exactly one. Written by the stepping thread. */
    long loopsAllowed = Long.MAX_VALUE;

    LoopPolicy(
            List<TaskRecord> tasks,
            AtomicIntegerArray parameters,
            LoopStats stats,
            ReentrantLock lock,
            Scheduler scheduler) {
        this.tasks = tasks;
        this.parameters = parameters;
        this.stats = stats;
        this.lock = lock;
        this.scheduler = scheduler;
        rateHz = parameter(Parameter.SCHED_LOOP_RATE);
        periodMicros = 1_000_000 / rateHz;
        periodNanos = periodMicros * 1000L;
        load = new LoopLoad(rateHz);
        lastLoopSeconds = 1f / rateHz;
        recordsTasks = (parameter(Parameter.SCHED_OPTIONS) & 1) != 0;
    }

    LoopPolicy bind(Services engine) {
        services = engine;
        return this;
    }

    private int parameter(Parameter which) {
        return parameters.get(which.ordinal());
    }

    private Services services() {
        return Objects.requireNonNull(services);
    }

    boolean isVirtual() {
        return services != null && services.settings().get(Setting.DETERMINISTIC);
    }

    private long micros(long time) {
        return Math.floorDiv(time, 1000) + periodMicros;
    }

    @Override
    public long nextDue() {
        return begun < loopsAllowed ? nextSample * periodNanos : Timeline.NEVER;
    }

    @Override
    public long opened(Cycle cycle, long now) {
        inLoop = nextDue() < (cycle.isByClock() ? now + 1 : cycle.nextPosition());
        if (!inLoop) {
            return now;
        }
        // Samples that were missed are dropped, and the grid stays where it is.
        long sample = cycle.isByClock() ? now / periodNanos : nextSample;
        release = cycle.isByClock() ? sample * periodNanos : cycle.release();
        nextSample = sample + 1;
        if (cycle.isByClock()) {
            cycle.tell(release);
        }
        long start = delay(takeLock(now));
        loopMicros = begun == 0 ? 0 : micros(now) - startMicros;
        lastLoopSeconds = begun == 0 ? 1f / rateHz : loopMicros * 1e-6f;
        startMicros = micros(now);
        begun = ended + 1;
        availableMicros = Math.max(0, periodMicros + load.extraMicros - (micros(start) - micros(now)));
        busyMicros = 0;
        achieved = true;
        return start;
    }

    /** The one lock that a lane takes. A thread that keeps it stops the loop, so that is held to the watchdog's timeout. */
    private long takeLock(long now) {
        if (lock.tryLock()) {
            return now;
        }
        RunControl control = services().control();
        long timeout = services().settings().get(Setting.WATCHDOG);
        try {
            for (long waited = 0; control.isRunning() && !lock.tryLock(LOCK_SLICE_NANOS, TimeUnit.NANOSECONDS); ) {
                waited += LOCK_SLICE_NANOS;
                if (waited / 3 >= timeout) {
                    control.halt(Cause.LOCK_KEPT, null, null);
                }
            }
        } catch (InterruptedException e) {
            control.stop();
        }
        inLoop = lock.isHeldByCurrentThread();
        return Math.max(now, isVirtual() ? now : services().timeline().now());
    }

    private long delay(long now) {
        long until = now + parameter(Parameter.SIM_LOOP_DELAY) * 1000L;
        if (until == now || isVirtual()) {
            return until;
        }
        long time = now;
        while (time < until) {
            LockSupport.parkNanos(until - time);
            time = services().timeline().now();
        }
        return time;
    }

    @Override
    public long admit(NodeSlot node, int index, Cycle cycle, long now) {
        TaskRecord record = tasks.get(index);
        if (!inLoop || !(record.task.isFast() || isDueAndFits(record, node))) {
            return NO;
        }
        allowedMicros = record.task.isFast() ? periodMicros : record.task.maxTimeMicros();
        taskStartMicros = micros(now);
        return release;
    }

    private boolean isDueAndFits(TaskRecord record, NodeSlot node) {
        int age = (char) (begun - record.lastRun);
        long interval = TaskRecord.interval(record.task, parameter(Parameter.SCHED_LOOP_RATE));
        if (age < interval) {
            return false;
        }
        if (!node.state.isOpen()) {
            // A task that is held or isolated is not starving, and must not earn the loop extra time.
            boolean fits = record.task.maxTimeMicros() <= availableMicros;
            record.lastRun = fits ? (char) begun : record.lastRun;
            return fits;
        }
        if (age >= 2 * interval) {
            record.slipped(recordsTasks);
            if (parameter(Parameter.SCHED_DEBUG) >= 2) {
                node.report(
                        EventKind.WARNING, Double.doubleToRawLongBits(age), 1, "it has slipped; loops since it ran");
            }
        }
        achieved &= age < 4 * interval;
        if (record.task.maxTimeMicros() > availableMicros) {
            record.skips++;
            node.stats.add(Counter.SHED, 1);
            return false;
        }
        return true;
    }

    @Override
    public void ran(int index, long end) {
        TaskRecord record = tasks.get(index);
        long taken = micros(end) - taskStartMicros;
        record.lastRun = (char) begun;
        record.ran(taken, taken > allowedMicros, recordsTasks);
        availableMicros = Math.max(0, availableMicros - taken);
        busyMicros += taken;
        if (taken > allowedMicros && parameter(Parameter.SCHED_DEBUG) >= 3) {
            overrun.task = index;
            overrun.takenMicros = taken;
            overrun.allowedMicros = allowedMicros;
            scheduler.publish(Overrun.TOPIC, overrun);
        }
        allowedMicros = 0;
    }

    @Override
    public void closed(Cycle cycle, long now) {
        if (!inLoop) {
            return;
        }
        inLoop = false;
        long sinceLastEnd = micros(now) - lastEndMicros;
        lastEndMicros = micros(now);
        if (stats.add(loopMicros, load.longThreshold)) {
            load.filter(sinceLastEnd);
        }
        load.loopEnded(availableMicros, achieved, busyMicros, sinceLastEnd);
        ended = begun;
        if (lock.isHeldByCurrentThread()) {
            lock.unlock();
        }
    }

    /** Between loops the virtual clock shows another lane's time, so the firmware's stays where the last loop left it. */
    private long clockMicros() {
        return services == null || (!inLoop && isVirtual())
                ? lastEndMicros
                : micros(services.timeline().now());
    }

    int timeAvailableMicros() {
        return (int) Math.max(0, allowedMicros - (clockMicros() - taskStartMicros));
    }

    void updateLogging() {
        report.stats.copyFrom(stats);
        report.timeMicros = clockMicros();
        report.filteredSeconds = load.filteredSeconds;
        report.load = load.load;
        report.extraMicros = load.extraMicros;
        report.wantsText = parameter(Parameter.SCHED_DEBUG) != 0;
        scheduler.publish(PerfReport.TOPIC, report);
        stats.clear();
        for (int i = 0; i < tasks.size(); i++) {
            tasks.get(i).clearFirmwares();
        }
        recordsTasks = (parameter(Parameter.SCHED_OPTIONS) & 1) != 0;
    }
}
