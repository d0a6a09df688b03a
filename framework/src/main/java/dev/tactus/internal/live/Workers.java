package dev.tactus.internal.live;

import dev.tactus.internal.run.RunControl;
import dev.tactus.internal.safety.Call;
import dev.tactus.internal.safety.Callers;
import dev.tactus.internal.safety.SafingOrder;
import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.util.Threads;
import dev.tactus.rt.internal.Clock;
import dev.tactus.rt.internal.Os;
import dev.tactus.rt.internal.ParkSleeper;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The threads that make the supervisor's calls on the real clock. Safers call {@code enterSafeState}, above the lanes if
 * those are real-time, and helpers do the rest. There are as many as calls are running, and some are kept ready.
 */
public final class Workers implements Callers {
    private static final int MOST_SAFERS_KEPT_READY = 16;
    private static final int SPARES = 2;

    private final Threads threads;
    private final RunControl control;
    private final Os os;
    private final Clock clock;
    private final Tuning tuning;
    private final Predicate<Tuning> tuner;

    // Only added to, by one thread at a time. An index is a way to walk them that does not allocate.
    private final List<Safer> safers = new CopyOnWriteArrayList<>();
    private final List<Worker> helpers = new CopyOnWriteArrayList<>();

    /** For a job for which no thread can be had. */
    private final Worker lastResort;

    private @Nullable OutOfMemoryError rehearsedLack;

    private static final class Safer {
        final Worker worker;

        /** The kernel's number for its thread, once that is real-time. */
        volatile int realTimeId;

        boolean demoted;

        Safer(Worker worker) {
            this.worker = worker;
        }
    }

    /** Ordinary threads, of which none is started yet. */
    public Workers(Threads threads, RunControl control) {
        this(threads, control, Os.portable(), Clock.SYSTEM, Tuning.ORDINARY, unused -> false);
    }

    /** {@code tuner} applies the safers' tuning to the calling thread, and says whether that is now real-time. */
    Workers(Threads threads, RunControl control, Os os, Clock clock, Tuning tuning, Predicate<Tuning> tuner) {
        this.threads = threads;
        this.control = control;
        this.os = os;
        this.clock = clock;
        this.tuning = tuning;
        this.tuner = tuner;
        lastResort = new Worker(new ParkSleeper(), clock, control);
    }

    /** Starts the threads that an emergency stop needs, even if every actuator's call hangs, and waits until they are ready. */
    public synchronized void prestart(int actuators) {
        while (safers.size() < Math.min(MOST_SAFERS_KEPT_READY, actuators + SPARES)) {
            AtomicBoolean tuned = addSafer(new Worker(os.newSleeper(), clock, control));
            Threads.await(Timeline.NEVER, tuned::get);
        }
        while (helpers.size() <= SPARES) {
            addHelper(new Worker(new ParkSleeper(), Clock.SYSTEM, control));
        }
    }

    private AtomicBoolean addSafer(Worker worker) {
        Safer safer = new Safer(worker);
        AtomicBoolean tuned = new AtomicBoolean();
        Runnable tune = control.vital(() -> safer.realTimeId = tuner.test(tuning) ? os.currentThreadId() : 0);
        threads.create("safer-" + (safers.size() + 1), 0, () -> {
                    tune.run();
                    tuned.set(true);
                    worker.run();
                })
                .start();
        safers.add(safer);
        return tuned;
    }

    private void addHelper(Worker worker) {
        threads.create("helper-" + (helpers.size() + 1), 0, worker::run).start();
        helpers.add(worker);
    }

    /** As {@link #serve}, but only if a thread is ready, which it says. Any thread, a lane's too. */
    public boolean tryToServe(SafingOrder order) {
        for (int i = 0; i < safers.size(); i++) {
            if (safers.get(i).worker.offer(order, null, null)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public synchronized void serve(SafingOrder order) {
        try {
            while (!tryToServe(order)) {
                checkMayStartThreads();
                addSafer(new Worker(os.newSleeper(), clock, control));
            }
        } catch (OutOfMemoryError e) {
            doHere(order, null, null);
        }
    }

    @Override
    public void start(Call call) {
        help(call, null);
    }

    @Override
    public void start(Runnable chore) {
        help(null, chore);
    }

    private synchronized void help(@Nullable Call call, @Nullable Runnable chore) {
        try {
            for (int i = 0; ; i++) {
                if (i == helpers.size()) {
                    checkMayStartThreads();
                    addHelper(new Worker(new ParkSleeper(), Clock.SYSTEM, control));
                }
                if (helpers.get(i).offer(null, call, chore)) {
                    return;
                }
            }
        } catch (OutOfMemoryError e) {
            doHere(null, call, chore);
        }
    }

    /** Runs {@code rehearsal} as if no thread could be started, so that this way is linked before it is needed. */
    public synchronized void rehearseWithNoThreads(Runnable rehearsal) {
        rehearsedLack = new OutOfMemoryError("rehearsal");
        try {
            rehearsal.run();
        } finally {
            rehearsedLack = null;
        }
    }

    private void checkMayStartThreads() {
        if (rehearsedLack != null) {
            throw rehearsedLack;
        }
    }

    /** There is no thread to be had, and the call matters more than the bound. */
    private void doHere(@Nullable SafingOrder order, @Nullable Call call, @Nullable Runnable chore) {
        lastResort.offer(order, call, chore);
        lastResort.runJob();
    }

    /** Drops a safer whose call may be spinning to ordinary priority, and raises it again afterwards. One thread. */
    void keepPriorities() {
        for (int i = 0; i < safers.size(); i++) {
            Safer safer = safers.get(i);
            if (safer.realTimeId != 0 && safer.demoted != safer.worker.isDawdling()) {
                safer.demoted = !safer.demoted;
                os.reprioritise(safer.realTimeId, safer.demoted ? 0 : tuning.priority());
            }
        }
    }

    /** Ends the threads after their jobs, which are interrupted if the run is {@code over}. */
    public void close(boolean over) {
        for (int i = 0; i < safers.size(); i++) {
            Safer safer = safers.get(i);
            if (safer.realTimeId != 0) {
                os.reprioritise(safer.realTimeId, 0);
            }
            safer.worker.close();
        }
        for (int i = 0; i < helpers.size(); i++) {
            helpers.get(i).close();
        }
        if (over) {
            // Each on a thread of its own, since an interrupt may have to wait for a channel to close.
            Stream.concat(safers.stream().map(safer -> safer.worker), helpers.stream())
                    .filter(Worker::isToBeInterrupted)
                    .forEach(worker ->
                            threads.create("interrupter", 0, worker::interrupt).start());
        }
    }
}
