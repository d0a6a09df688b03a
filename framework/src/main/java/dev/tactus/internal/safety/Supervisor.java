package dev.tactus.internal.safety;

import dev.tactus.blackbox.EventKind;
import dev.tactus.internal.event.Callback;
import dev.tactus.internal.run.Cause;
import dev.tactus.internal.run.RunControl;
import dev.tactus.internal.run.Services;
import dev.tactus.internal.time.Timeline;
import java.util.List;

/**
 * Brings each node's state into line with its reasons: has {@code enterSafeState} called where it is due, restarts,
 * releases and recovers, times every call, and carries out the stop. It works in rounds, each of which says when the next
 * is needed, so a thread and the virtual clock drive it alike. A round calls no node, never waits and does not allocate.
 * Times are the timeline's uptime. Any thread but a lane's.
 */
public final class Supervisor {
    /** How much a round does. A simulated lane is ahead of the others in the middle of a step, and must not judge them. */
    public enum Scope {
        /** Makes and times the calls that are due. */
        CALLS,
        /** Also looks at required topics and actuators' turns, and recovers. */
        INPUTS,
        /** Also ends rests and begins restarts. */
        ALL
    }

    private final Roster roster;
    private final Guard[] reviewed;
    private final SafingOrder order;
    private final Stop stop;
    private final RunControl control;
    private final Timeline timeline;
    private final Call call = new Call();

    // Guarded by this.
    private Callers callers;
    private Driver driver;
    private boolean cycling;
    private long nextSweep;
    private long sendAt;

    /** Supervises nodes of which none has been initialised. */
    public Supervisor(List<Guard> guards, Services services, Callers callers, Driver driver) {
        this.callers = callers;
        this.driver = driver;
        roster = new Roster(guards);
        for (Guard guard : guards) {
            guard.roster = roster;
            guard.state.markNew();
        }
        reviewed = guards.stream().filter(Supervisor::isReviewed).toArray(Guard[]::new);
        order = new SafingOrder(guards, services);
        stop = new Stop(roster, services);
        control = services.control();
        timeline = services.timeline();
    }

    /** Whether time alone can make this node need its safe state. */
    public static boolean isReviewed(Guard guard) {
        return guard.actuator || guard.holds.hasInputs();
    }

    /** From now on these make the calls and walk the lanes. */
    public synchronized void use(Callers newCallers, Driver newDriver) {
        callers = newCallers;
        driver = newDriver;
    }

    /** The first cycle is about to begin. Until now no node has left its safe state. */
    public synchronized void cyclesBegin() {
        cycling = true;
        nextSweep = Long.MIN_VALUE;
        for (Guard guard : roster.all) {
            guard.turns.resumed();
            guard.flag();
        }
    }

    /** Whether the cycles run, and nothing but an alert or the time that a round gave can bring work. */
    public synchronized boolean isIdle() {
        return cycling && reviewed.length == 0 && roster.nextFlagged(0) == Driver.NOBODY;
    }

    /** The calls of {@code enterSafeState} that are due. */
    public SafingOrder order() {
        return order;
    }

    /** The stop, which may not have begun. */
    public Stop stop() {
        return stop;
    }

    /** Does what is due, and says when more may be. An alert means sooner. */
    public synchronized long round(Scope scope) {
        long now = timeline.uptime();
        sendAt = Timeline.NEVER;
        long next = sweep(now);
        if (scope != Scope.CALLS && control.isRunning()) {
            for (Guard guard : reviewed) {
                next = Math.min(next, review(guard, now));
            }
        }
        next = Math.min(next, tendFlagged(scope, now));
        if (!control.isRunning()) {
            next = Math.min(next, stop.advance(driver, callers, now));
            next = Math.min(next, tendFlagged(scope, now));
        }
        if (sendAt <= now) {
            order.sent();
            callers.serve(order);
            sendAt = now + SafingOrder.RUNNING_PATIENCE_NANOS;
        }
        return Math.min(next, sendAt);
    }

    /** Looks at one node's required topics and turns, just before a step reaches it. Says whether a round is to follow. */
    public synchronized boolean reviewNow(Guard guard) {
        if (control.isRunning()) {
            review(guard, timeline.uptime());
        }
        return !guard.state.isOpen() && roster.nextFlagged(guard.id) == guard.id;
    }

    /** Makes a round, and says whether a step by the real clock need not wait: no call is due or has begun lately. */
    synchronized boolean roundLeavesNoCall(Scope scope) {
        // Asked before the round too, since a call that ends just after it may leave another to begin.
        boolean calledBefore = isCalling();
        round(scope);
        return !control.isRunning() || !(calledBefore || isCalling());
    }

    private boolean isCalling() {
        long now = timeline.uptime();
        for (int id = roster.nextFlagged(0); id != Driver.NOBODY; id = roster.nextFlagged(id + 1)) {
            Guard guard = roster.all[id];
            if (guard.state.safeState() == SafeState.DUE || guard.watch.hasCallYoungerThan(guard.stopTimeout, now)) {
                return true;
            }
        }
        return false;
    }

    /** For {@link Startup}: begins a node's first {@code init}, or a repeat of it, if the time has come. */
    synchronized boolean beginFirstInit(Guard guard, Call init) {
        long now = timeline.uptime();
        guard.life.watch(now);
        if (guard.life.hasStarted() || !guard.life.beginInit(init, now)) {
            return false;
        }
        if (guard.life.hasTimeout()) {
            callers.start(init);
            return false;
        }
        return true;
    }

    private long sweep(long now) {
        if (now >= nextSweep) {
            nextSweep = Timeline.NEVER;
            for (Guard guard : roster.all) {
                nextSweep = Math.min(nextSweep, guard.watch.nameSlowCalls(now));
            }
        }
        return nextSweep;
    }

    private long review(Guard guard, long now) {
        long nextEarly = cycling ? Timeline.NEVER : guard.holds.ageEarly(now);
        if (!guard.life.hasStarted()) {
            return nextEarly;
        }
        long logical = timeline.logicalNow();
        if (guard.actuator) {
            guard.turns.review(driver, logical, cycling);
        }
        long next = guard.holds.review(logical, cycling);
        return cycling ? timeline.uptimeAt(next, now) : nextEarly;
    }

    private long tendFlagged(Scope scope, long now) {
        long next = Timeline.NEVER;
        for (int id = roster.nextFlagged(0); id != Driver.NOBODY; id = roster.nextFlagged(id + 1)) {
            Guard guard = roster.all[id];
            roster.unflag(id);
            guard.interrupter.startIfWanted(callers);
            next = Math.min(next, Math.min(guard.life.watch(now), watchExit(guard, now)));
            next = Math.min(next, watchEnter(guard, now));
            if (control.isRunning()) {
                next = Math.min(next, bringBack(guard, scope, now));
            }
            if (!isAtRest(guard) || guard.watch.hasCallYoungerThan(guard.stopTimeout, now)) {
                roster.flag(id);
            }
        }
        return next;
    }

    private boolean isAtRest(Guard guard) {
        return guard.state.safeState().isSettled()
                && guard.life.isAtRest()
                && !guard.watch.isRunning(Callback.EXIT_SAFE_STATE)
                && !((guard.state.has(Reason.RESTING) || guard.state.wantsRecovery()) && control.isRunning());
    }

    private long watchEnter(Guard guard, long now) {
        long ticket = guard.watch.ticketOf(Callback.ENTER_SAFE_STATE);
        long next = guard.watch.deadline(ticket, guard.stopTimeout, now);
        if (now >= next) {
            guard.giveUpEnter(ticket);
            next = Timeline.NEVER;
        } else if (guard.state.has(Reason.EMERGENCY) && guard.state.safeState() == SafeState.ENTERING_AND_DUE) {
            // An emergency stop waits for an earlier call no longer than for a tick.
            long replaceAt = Math.max(ticket, guard.dueSince()) + Guard.GRACE_NANOS;
            if (now < replaceAt) {
                next = Math.min(next, replaceAt);
            } else if (guard.watch.close(Callback.ENTER_SAFE_STATE, ticket)) {
                guard.state.endEnter(false);
            }
        }
        if (guard.state.safeState() == SafeState.DUE) {
            long readyAt = guard.state.isBusy() ? guard.overtakeAt(now) : now;
            sendAt = Math.min(sendAt, Math.max(readyAt, order.sendAt(guard)));
        }
        return next;
    }

    /** A node that hangs on its way out of the safe state may have its outputs on, with no tick to follow. */
    private long watchExit(Guard guard, long now) {
        boolean limited =
                (guard.actuator || guard.critical) && !guard.state.isTicking() && !guard.state.has(Reason.ISOLATED);
        long ticket = guard.watch.ticketOf(Callback.EXIT_SAFE_STATE);
        long deadline = limited ? guard.watch.deadline(ticket, guard.stopTimeout, now) : Timeline.NEVER;
        if (now < deadline) {
            return deadline;
        }
        guard.isolate(Cause.CRITICAL_CALL, null, true);
        guard.reportStuck(Callback.EXIT_SAFE_STATE, guard.stopTimeout);
        guard.report(EventKind.ISOLATED, guard.stopTimeout, -2, null);
        return Timeline.NEVER;
    }

    /** Lifts the reasons that are over, and has {@code exitSafeState} called once none remains. */
    private long bringBack(Guard guard, Scope scope, long now) {
        NodeState state = guard.state;
        if (state.isBusy() || !state.safeState().isSettled()) {
            return Timeline.NEVER;
        }
        if (scope != Scope.CALLS && state.wantsRecovery()) {
            guard.reactions.forget();
            state.lift(Reason.ISOLATED);
            guard.turns.resumed();
            guard.report(EventKind.RECOVERED, 0, 0, null);
        }
        long next = Timeline.NEVER;
        if (scope == Scope.ALL) {
            next = guard.life.restart(call, callers, now);
            if (state.has(Reason.RESTING)) {
                long end = timeline.uptimeAt(guard.reactions.restUntil(), now);
                if (end <= now) {
                    state.lift(Reason.RESTING);
                } else {
                    next = Math.min(next, end);
                }
            }
        }
        if (cycling && !guard.isEntering() && state.beginExit()) {
            guard.report(EventKind.SAFE_STATE_EXITED, 0, 0, null);
            call.begin(guard, Callback.EXIT_SAFE_STATE, false);
            callers.start(call);
            next = Math.min(next, watchExit(guard, now));
        }
        if (state.isOpen()) {
            guard.node.ring(); // Its lane may be asleep, having found nothing to do.
        }
        return next;
    }
}
