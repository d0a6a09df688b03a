package dev.tactus.internal.engine;

import dev.tactus.internal.config.Setting;
import dev.tactus.internal.live.LiveDriver;
import dev.tactus.internal.live.StopRehearsal;
import dev.tactus.internal.live.SupervisorThread;
import dev.tactus.internal.live.Workers;
import dev.tactus.internal.run.RunControl;
import dev.tactus.internal.run.Services;
import dev.tactus.internal.safety.Supervisor;
import dev.tactus.internal.step.Stepper;
import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.util.Threads;
import dev.tactus.rt.internal.Clock;
import dev.tactus.rt.internal.ParkSleeper;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides which thread gives the supervisor its rounds, and so carries out the stop. A live run has one for that from
 * before its first {@code init}. So has a stepped one whose nodes need watching between steps. In any other the stepping
 * thread does it, and a thread is started only for a stop that cannot wait for that one. Any thread.
 */
final class Supervision {
    /** How long an urgent stop on the virtual clock waits for the stepping thread, which keeps it deterministic. */
    private static final long STEPPER_GRACE_NANOS = 50_000_000;

    /** The same for one that a node has asked for, as a test may well do with a slow assertion to follow. */
    private static final long NODE_GRACE_NANOS = 500_000_000;

    private static final String ROLE = "supervisor";

    private final Services services;
    private final RunControl control;
    private final Threads threads;
    private final Stepper stepper;
    private final Supervisor supervisor;
    private final Supplier<@Nullable Thread> driving;
    private final BooleanSupplier starting;
    private final Runnable whenOver;
    private final boolean virtual;

    /** Whether some thread has undertaken to carry out the stop. */
    private final AtomicBoolean undertaken = new AtomicBoolean();

    private final AtomicBoolean rescuing = new AtomicBoolean();
    private final SupervisorThread forStepping;
    private volatile Workers workers;
    private volatile boolean askedFromWithin;

    // Made now, since the heap may be full when they are needed.
    private final Runnable rescue = this::rescue;
    private final Runnable superviseHere = this::superviseHere;

    /**
     * @param driving gives the thread that is in {@code run} or {@code tickOnce}, if one is
     * @param starting whether that is initialising the nodes
     * @param whenOver is run when the nodes have been shut down
     */
    Supervision(
            Services services,
            Threads threads,
            Workers workers,
            Stepper stepper,
            Supplier<@Nullable Thread> driving,
            BooleanSupplier starting,
            Runnable whenOver) {
        this.services = services;
        this.threads = threads;
        this.workers = workers;
        this.stepper = stepper;
        this.driving = driving;
        this.starting = starting;
        this.whenOver = whenOver;
        control = services.control();
        supervisor = stepper.supervisor();
        virtual = services.settings().get(Setting.DETERMINISTIC);
        forStepping = new SupervisorThread(supervisor, workers, services, new ParkSleeper(), Clock.SYSTEM);
        control.onHalt(this::stopAsked);
    }

    /** Gives a robot that is stepped by the real clock the threads that a live one has, at ordinary priority. */
    void prepareToStep() {
        workers.prestart(supervisor.order().actuators());
        StopRehearsal.run(workers, Clock.SYSTEM, new ParkSleeper());
        inBackground();
    }

    /** For one that is stepped by the real clock with no threads: whoever asks for an emergency stop may have to make it. */
    void prepareToStepAlone() {
        workers.rehearseWithNoThreads(() -> StopRehearsal.run(workers, Clock.SYSTEM, new ParkSleeper()));
    }

    /** Leaves all of it to the threads of a live run. False if a stop has been undertaken already. */
    boolean goLive(LiveDriver live) {
        synchronized (undertaken) {
            if (!control.isRunning()) {
                return false;
            }
            Workers old = workers;
            workers = live.workers();
            supervisor.use(workers, live);
            live.supervise(supervisor, whenOver);
            undertaken.set(true);
            forStepping.retire();
            old.close(false);
            return true;
        }
    }

    /** Makes sure that a stop that has just been asked for is carried out even if the driving thread is stuck. */
    void stopAsked() {
        Thread current = Thread.currentThread();
        boolean fromWithin = driving.get() == current || threads.owns(current);
        if (undertaken.get() || (fromWithin && !control.isHalted())) {
            return;
        }
        if (!virtual) {
            inBackground();
        } else if (rescuing.compareAndSet(false, true)) {
            askedFromWithin = fromWithin;
            startOrRun(rescue, !fromWithin);
        }
    }

    /** Carries out, or has carried out, the stop of a robot that no thread is driving. */
    void stopNow() {
        if (!virtual) {
            inBackground();
        } else if (undertaken.compareAndSet(false, true)) {
            try {
                stepper.stop();
            } finally {
                whenOver.run();
            }
        }
    }

    private void rescue() {
        long began = System.nanoTime();
        boolean[] idle = {false};
        Threads.await(Timeline.NEVER, () -> {
            idle[0] = driving.get() == null;
            return idle[0] || undertaken.get() || isStuck(System.nanoTime() - began);
        });
        if (idle[0]) {
            stopNow();
        } else if (undertaken.compareAndSet(false, true)) {
            stepper.abandonVirtualClock();
            supervisor.use(workers, stepper);
            forStepping.listen();
            superviseHere();
        }
    }

    private boolean isStuck(long waited) {
        if (askedFromWithin) {
            return waited > NODE_GRACE_NANOS && stepper.isInANode();
        }
        boolean urgent = control.isHalted() || starting.getAsBoolean();
        return waited > (urgent ? STEPPER_GRACE_NANOS : services.settings().get(Setting.STOP_TIMEOUT));
    }

    private void inBackground() {
        synchronized (undertaken) {
            if (!undertaken.compareAndSet(false, true)) {
                return;
            }
            forStepping.listen();
        }
        startOrRun(superviseHere, !control.isRunning());
    }

    private void superviseHere() {
        if (forStepping.run()) {
            whenOver.run();
        }
    }

    private void startOrRun(Runnable work, boolean mayRunHere) {
        try {
            threads.create(ROLE, 0, work).start();
        } catch (OutOfMemoryError e) {
            if (mayRunHere) {
                work.run();
            } else if (control.isRunning()) {
                undertaken.set(false);
                throw e;
            }
        }
    }

    /** Ends the threads that make calls. */
    void close() {
        workers.close(true);
    }
}
