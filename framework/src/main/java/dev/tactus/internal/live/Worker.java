package dev.tactus.internal.live;

import dev.tactus.internal.config.Safety;
import dev.tactus.internal.run.Cause;
import dev.tactus.internal.run.RunControl;
import dev.tactus.internal.safety.Call;
import dev.tactus.internal.safety.Guard;
import dev.tactus.internal.safety.SafingOrder;
import dev.tactus.internal.time.Timeline;
import dev.tactus.rt.internal.Clock;
import dev.tactus.rt.internal.Sleeper;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** A thread that waits, ready, for one job at a time. Giving it one neither allocates nor blocks. */
final class Worker {
    private final Sleeper sleeper;
    private final Clock clock;
    private final RunControl control;
    private final AtomicBoolean taken = new AtomicBoolean();
    private final Call call = new Call();
    private final Runnable makeCall = this::makeCall;
    private final Runnable serveOrder = this::serveOrder;

    /** Written by whoever has taken the worker, before {@link #job}. */
    private @Nullable SafingOrder order;

    private volatile @Nullable Runnable job;
    private volatile boolean closed;
    private volatile @Nullable Thread thread;

    /** The node whose {@code enterSafeState} it is in, and since when on its clock. */
    private volatile @Nullable Guard entering;

    private volatile long since;

    Worker(Sleeper sleeper, Clock clock, RunControl control) {
        this.sleeper = sleeper;
        this.clock = clock;
        this.control = control;
    }

    /** Gives it one of the three kinds of job, unless it has one. Any thread. */
    boolean offer(@Nullable SafingOrder calls, @Nullable Call one, @Nullable Runnable chore) {
        if (!taken.compareAndSet(false, true)) {
            return false;
        }
        order = calls;
        if (one != null) {
            call.copyFrom(one);
        }
        job = calls != null ? serveOrder : one != null ? makeCall : chore;
        sleeper.wake();
        return true;
    }

    /** The thread's body. */
    void run() {
        thread = Thread.currentThread();
        while (!closed || job != null) {
            if (!runJob()) {
                Thread.interrupted();
                sleeper.sleepUntil(clock.nanos() + Timeline.NEVER);
            }
        }
    }

    /** Does its job on this thread, and says whether it had one. */
    boolean runJob() {
        Runnable work = job;
        if (work == null) {
            return false;
        }
        try {
            work.run();
        } catch (Throwable e) {
            control.halt(Cause.THREAD_DIED, null, e); // What nodes throw never gets here.
        }
        entering = null;
        job = null;
        taken.set(false);
        if (work == makeCall || work == serveOrder) {
            control.alert();
        }
        return true;
    }

    private void makeCall() {
        call.make();
    }

    private void serveOrder() {
        SafingOrder calls = Objects.requireNonNull(order);
        while (calls.take(call)) {
            since = clock.nanos();
            entering = call.guard();
            call.make();
        }
    }

    /** Whether it has been in one {@code enterSafeState} for longer than others wait for it. */
    boolean isDawdling() {
        return entering != null && clock.nanos() - since > SafingOrder.PATIENCE_NANOS;
    }

    /** Ends it after its job. */
    void close() {
        closed = true;
        sleeper.wake();
    }

    /** Whether it has a job, other than a call that may yet turn an actuator off. */
    boolean isToBeInterrupted() {
        Guard node = entering;
        return job != null && (node == null || !node.spec.safety().is(Safety.Trait.ACTUATOR));
    }

    void interrupt() {
        Thread own = thread;
        if (own != null) {
            own.interrupt();
        }
    }
}
