package dev.tactus.internal.run;

import dev.tactus.EmergencyStopException;
import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.util.Threads;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Whether a scheduler goes on, and if not, why. Any thread; asking for a stop neither allocates nor blocks. */
public final class RunControl {
    private final AtomicBoolean running = new AtomicBoolean(true);
    private final AtomicBoolean halted = new AtomicBoolean();
    private final AtomicBoolean alerted = new AtomicBoolean();
    private final String unstated = Cause.UNSTATED.text;
    private volatile Runnable wakeSupervisor = () -> {};
    private volatile Runnable alarm = () -> {};

    // Written once, by the thread that sets halted, and published by the write of reason.
    private @Nullable String nodeName;
    private @Nullable Throwable cause;
    private volatile @Nullable String reason;

    private final AtomicReference<@Nullable EmergencyStopException> emergency = new AtomicReference<>();

    private final EmergencyStopException untold =
            new EmergencyStopException("the heap is too full to say why", null, null);

    /** True until a stop is asked for. The user may clear it. */
    public AtomicBoolean flag() {
        return running;
    }

    /** Whether new cycles may begin. */
    public boolean isRunning() {
        return running.get() && !halted.get();
    }

    /** Whether an emergency stop has been asked for, after which no tick may begin. */
    public boolean isHalted() {
        return halted.get();
    }

    /** Sets what {@link #alert} does. */
    public void onAlert(Runnable wake) {
        wakeSupervisor = wake;
    }

    /** Sets what the thread that asks for the emergency stop does about it. */
    public void onHalt(Runnable sound) {
        alarm = sound;
    }

    /** Tells the supervisor that there is something to do. */
    public void alert() {
        alerted.set(true);
        wakeSupervisor.run();
    }

    /** Whether there has been an alert since the last call. */
    public boolean takeAlert() {
        return alerted.get() && alerted.getAndSet(false);
    }

    /** Asks for an orderly stop. */
    public void stop() {
        running.set(false);
        alert();
    }

    /** Asks for an emergency stop, for a reason of the scheduler's own. */
    public void halt(Cause why, @Nullable String node, @Nullable Throwable error) {
        halt(why.text, node, error);
    }

    /** Asks for an emergency stop. Every way to ask ends here, and the first reason is the one that is kept. */
    public void halt(@Nullable String why, @Nullable String node, @Nullable Throwable error) {
        boolean first = halted.compareAndSet(false, true);
        running.set(false);
        if (first) {
            nodeName = node;
            cause = error;
            reason = why == null ? unstated : why;
            alerted.set(true);
            alarm.run();
        }
    }

    /** The emergency stop, if there is one. The first call allocates it. */
    public Optional<EmergencyStopException> emergency() {
        if (isHalted() && emergency.get() == null) {
            Threads.await(Timeline.NEVER, () -> reason != null);
            emergency.compareAndSet(null, new EmergencyStopException(String.valueOf(reason), nodeName, cause));
        }
        return Optional.ofNullable(emergency.get());
    }

    /** The body of a thread that ticks, watches or safes nodes. Without that thread the robot is not under control. */
    public Runnable vital(Runnable body) {
        return () -> {
            try {
                body.run();
            } catch (Throwable e) {
                halt(Cause.THREAD_DIED, null, e);
            }
        };
    }

    /** The emergency stop that there has been, with the caller's stack. */
    public EmergencyStopException emergencyToThrow() {
        try {
            EmergencyStopException stop = emergency().orElseThrow();
            return new EmergencyStopException(stop.reason(), stop.nodeName().orElse(null), stop.getCause());
        } catch (OutOfMemoryError e) {
            return untold;
        }
    }
}
