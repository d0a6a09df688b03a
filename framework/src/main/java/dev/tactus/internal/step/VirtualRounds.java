package dev.tactus.internal.step;

import dev.tactus.internal.config.Setting;
import dev.tactus.internal.event.Callback;
import dev.tactus.internal.run.RunControl;
import dev.tactus.internal.run.Services;
import dev.tactus.internal.safety.Call;
import dev.tactus.internal.safety.Callers;
import dev.tactus.internal.safety.Rounds;
import dev.tactus.internal.safety.SafingOrder;
import dev.tactus.internal.safety.Supervisor;
import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.time.VirtualClock;
import dev.tactus.internal.util.Threads;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The supervisor's rounds and calls on the virtual clock, one at a time and in a fixed order. A call's code runs on a
 * helper thread, as it would live, so that one that really hangs can be left behind. For the stepping thread.
 */
public final class VirtualRounds implements Rounds, Callers {
    /** After so many calls have really hung, no more are waited for, beyond a moment. */
    private static final int MOST_TIMEOUTS = 3;

    private final VirtualClock clock;
    private final Timeline timeline;
    private final RunControl control;
    private final Callers helpers;
    private final long stopTimeout;
    private final Call taken = new Call();
    private final List<VirtualCall> running = new ArrayList<>();
    private final Deque<Runnable> chores = new ArrayDeque<>();

    /** Calls whose code has not returned in real time, and that an interrupt may yet end. */
    private final Map<VirtualCall, AtomicBoolean> overdue = new LinkedHashMap<>();

    private @Nullable Supervisor supervisor;
    private @Nullable SafingOrder order;
    private boolean serving;
    private @Nullable VirtualCall firstInit;
    private int timeouts;
    private long next = Timeline.NEVER;
    private volatile boolean abandoned;

    /** {@code helpers} run the calls' code. */
    public VirtualRounds(VirtualClock clock, Services services, Callers helpers) {
        this.clock = clock;
        this.helpers = helpers;
        timeline = services.timeline();
        control = services.control();
        stopTimeout = services.settings().get(Setting.STOP_TIMEOUT);
    }

    /** Sets whose rounds these are. */
    public void drive(Supervisor driven) {
        supervisor = driven;
    }

    /** Does nothing from now on: the stepping thread is stuck, and the stop has gone to the real clock. Any thread. */
    public void abandon() {
        abandoned = true;
    }

    @Override
    public void serve(SafingOrder due) {
        order = due;
        serving = true;
    }

    @Override
    public void start(Call call) {
        running.add(new VirtualCall(call, clock));
    }

    @Override
    public void start(Runnable chore) {
        chores.add(chore);
    }

    @Override
    public void settle(Supervisor.Scope scope) {
        next = Timeline.NEVER;
        boolean again = true;
        while (again && !abandoned) {
            control.takeAlert();
            next = Objects.requireNonNull(supervisor).round(scope);
            again = runWhatIsDue() || control.takeAlert();
        }
        for (int i = 0; i < running.size(); i++) {
            next = Math.min(next, running.get(i).end);
        }
    }

    /** When there is next something to do, as of the last {@link #settle}. */
    long next() {
        return abandoned ? Timeline.NEVER : Math.max(next, clock.nanos() + 1);
    }

    /** In the middle of a step: serves the calls that fall due up to {@code time}, and leaves the clock there. */
    void catchUp(long time) {
        while (next <= time && !abandoned) {
            clock.set(next);
            settle(Supervisor.Scope.CALLS);
            next = next();
        }
        clock.set(time);
    }

    /** At the end of a step: lets time pass from its cycle's release to the next, holding nodes as their inputs expire. */
    void pass(long from, long to) {
        for (long time = from; ; time = Math.min(to, next())) {
            clock.set(time);
            timeline.hold(time, to);
            settle(Supervisor.Scope.INPUTS);
            if (time == to) {
                return;
            }
        }
    }

    @Override
    public void await(BooleanSupplier done) {
        for (boolean settled = false; !done.getAsBoolean() && !abandoned; settled = !settled) {
            if (settled) {
                clock.set(next());
            }
            settle(Supervisor.Scope.ALL);
        }
    }

    @Override
    public void init(Call call) {
        VirtualCall begun = new VirtualCall(call, clock);
        if (begun.end <= clock.nanos()) {
            begun.finish();
            return;
        }
        running.add(begun);
        if (begun.end >= Timeline.NEVER && control.isRunning()) {
            throw new IllegalStateException(
                    "node '" + call.guard().spec.name()
                            + "' is scripted never to return from its first init, so the start would never end. Give it an initTimeout");
        }
        firstInit = begun;
        await(() -> !running.contains(begun) || !control.isRunning());
    }

    /** Makes the calls of this node that have not ended do so at {@code time}. */
    void cutShort(int node, long time) {
        running.stream()
                .filter(each -> each.call.guard().id == node)
                .forEach(each -> each.end = Math.min(each.end, time));
    }

    /** Says whether there was anything. */
    private boolean runWhatIsDue() {
        if (serving) {
            serving = false;
            // As a live thread would, it goes from one call to the next until one takes time.
            while (Objects.requireNonNull(order).take(taken)) {
                VirtualCall begun = new VirtualCall(taken, clock);
                if (begun.end > clock.nanos()) {
                    running.add(begun);
                    break;
                }
                finish(begun);
            }
            return true;
        }
        for (int i = 0; i < running.size(); i++) {
            VirtualCall each = running.get(i);
            if (each.end <= clock.nanos() || each.isInterrupted()) {
                running.remove(i);
                serving = each.call.callback() == Callback.ENTER_SAFE_STATE;
                finish(each);
                return true;
            }
        }
        if (!chores.isEmpty()) {
            awaitReally(onHelper(chores.remove()), stopTimeout);
            return true;
        }
        return !overdue.isEmpty() && awaitInterrupted();
    }

    private void finish(VirtualCall due) {
        if (due == firstInit) {
            due.finish();
            return;
        }
        long initTimeout = due.call.guard().spec.safety().initNanos();
        boolean limited = due.call.callback() == Callback.INIT && initTimeout != Timeline.NEVER;
        AtomicBoolean ended = onHelper(due::finish);
        if (!awaitReally(ended, limited ? initTimeout : stopTimeout) && due.call.holdsNode()) {
            overdue.put(due, ended);
        }
    }

    /** Virtual time would fly past a real thread that an interrupt is just ending. */
    private boolean awaitInterrupted() {
        for (VirtualCall each : overdue.keySet()) {
            if (each.call.guard().state.isInterrupted()
                    || !each.call.guard().state.isBusy()) {
                awaitReally(Objects.requireNonNull(overdue.remove(each)), stopTimeout);
                return true;
            }
        }
        return false;
    }

    private AtomicBoolean onHelper(Runnable work) {
        AtomicBoolean ended = new AtomicBoolean();
        Thread waiter = Thread.currentThread();
        helpers.start(() -> {
            try {
                work.run();
            } finally {
                ended.set(true);
                LockSupport.unpark(waiter);
            }
        });
        return ended;
    }

    private boolean awaitReally(AtomicBoolean ended, long limit) {
        boolean hurried = timeouts >= MOST_TIMEOUTS && !control.isRunning();
        boolean inTime = Threads.await(hurried ? SafingOrder.PATIENCE_NANOS : limit, ended::get);
        timeouts += inTime || control.isRunning() ? 0 : 1;
        return inTime;
    }
}
