package dev.tactus.internal.safety;

import dev.tactus.blackbox.EventKind;
import dev.tactus.internal.event.Callback;
import dev.tactus.internal.time.Timeline;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;

/** Since when each of a node's methods has been running. Times are the timeline's uptime. Any thread. */
final class CallWatch {
    static final long NOT_RUNNING = Long.MIN_VALUE;

    /** A call that has run for this long is named. */
    static final long SLOW_NANOS = 5_000_000_000L;

    private static final Callback[] CALLBACKS = Callback.values();

    private final Guard guard;
    private final Timeline timeline;
    private final AtomicLongArray since = new AtomicLongArray(CALLBACKS.length);

    private final AtomicLong latest = new AtomicLong(NOT_RUNNING);

    /** The supervisor's: for each method, the start of the call that was last named; for a tick, its number. */
    private final long[] named = new long[CALLBACKS.length];

    CallWatch(Guard guard) {
        this.guard = guard;
        timeline = guard.services.timeline();
        for (int i = 0; i < CALLBACKS.length; i++) {
            since.set(i, NOT_RUNNING);
            named[i] = NOT_RUNNING;
        }
    }

    /** A call begins. Returns its ticket. */
    long open(Callback callback) {
        long now = timeline.uptime();
        latest.set(now);
        since.set(callback.ordinal(), now);
        return now;
    }

    /** A call ends, or is given up. Of the two only the first gets true, and acts on it. */
    boolean close(Callback callback, long ticket) {
        return ticket != NOT_RUNNING && since.compareAndSet(callback.ordinal(), ticket, NOT_RUNNING);
    }

    /** The running call's ticket, or {@link #NOT_RUNNING}. */
    long ticketOf(Callback callback) {
        return since.get(callback.ordinal());
    }

    boolean isRunning(Callback callback) {
        return ticketOf(callback) != NOT_RUNNING;
    }

    /** When the call with this ticket will have run for {@code limit}, leaving out pauses of the process. */
    long deadline(long ticket, long limit, long now) {
        if (ticket == NOT_RUNNING) {
            return Timeline.NEVER;
        }
        return ticket + limit + (now - ticket < limit ? 0 : guard.pausedInLast(now - ticket));
    }

    /** The call with this ticket has ended, and all that follows from it has been done. */
    void done(long ticket) {
        latest.compareAndSet(ticket, NOT_RUNNING);
    }

    /** Whether the last call to begin, ticks apart, did so less than this long ago, and is not {@link #done}. */
    boolean hasCallYoungerThan(long nanos, long now) {
        long ticket = latest.get();
        return ticket != NOT_RUNNING && now - ticket < nanos;
    }

    /** The method in which the node's holder is. */
    Callback holding() {
        if (isRunning(Callback.ON_ERROR)) {
            return Callback.ON_ERROR;
        }
        if (isRunning(Callback.EXIT_SAFE_STATE)) {
            return Callback.EXIT_SAFE_STATE;
        }
        return guard.state.isTicking() ? Callback.TICK : Callback.INIT;
    }

    /** How long this method has been running; negative if it is not, or if it is a tick that is meant to wait. */
    long runningFor(Callback callback, long now) {
        if (callback != Callback.TICK) {
            long ticket = ticketOf(callback);
            return ticket == NOT_RUNNING ? -1 : now - ticket;
        }
        boolean timed = guard.state.token() != NodeState.NO_TICK && !guard.blocking && !guard.reactions.isReacting();
        return timed ? timeline.now() - guard.tick.start() : -1;
    }

    /** For the supervisor: names each call that has become slow, and says when another may. */
    long nameSlowCalls(long now) {
        long next = now + SLOW_NANOS;
        for (Callback callback : CALLBACKS) {
            long call = callback == Callback.TICK ? guard.tick.number() : ticketOf(callback);
            long running = runningFor(callback, now);
            if (running >= 0 && named[callback.ordinal()] != call) {
                running -= guard.pausedInLast(running);
                if (running < SLOW_NANOS) {
                    next = Math.min(next, now + SLOW_NANOS - running);
                } else {
                    named[callback.ordinal()] = call;
                    guard.report(EventKind.CALLBACK_SLOW, callback.ordinal(), running, null);
                }
            }
        }
        return next;
    }

    /** The calls that are slow right now, each with how long it has run. */
    Map<Callback, Long> slowCalls() {
        Map<Callback, Long> slow = new EnumMap<>(Callback.class);
        for (Callback callback : CALLBACKS) {
            long running = runningFor(callback, timeline.uptime());
            if (running >= SLOW_NANOS) {
                slow.put(callback, running);
            }
        }
        return slow;
    }
}
