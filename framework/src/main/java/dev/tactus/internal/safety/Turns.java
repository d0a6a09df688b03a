package dev.tactus.internal.safety;

import dev.tactus.ExecutionClass;
import dev.tactus.blackbox.EventKind;
import dev.tactus.internal.config.Pace;
import dev.tactus.internal.time.Timeline;

/** Whether a node is getting its turns. An actuator that is not is made safe. Times are logical. Any thread. */
public final class Turns {
    private final Guard guard;
    private final NodeState state;
    private final Timeline timeline;

    /** When its lane last reached it and did not tick it. */
    private volatile long passedAt;

    /** When it last came back from something that kept it from ticking. */
    private volatile long resumedAt;

    private volatile long resumedAtUptime;
    private volatile boolean active = true;

    // The supervisor's: when it was last found starved, and its count of ticks when it last came back from that.
    private long starvedAt;
    private long ticksAtReturn = -1;
    private boolean starving;

    Turns(Guard guard) {
        this.guard = guard;
        state = guard.state;
        timeline = guard.services.timeline();
    }

    /** Its lane has reached it in the cycle of this time, and has not ticked it. */
    public void passed(long logical) {
        passedAt = logical;
    }

    /** Says whether its lane means to give it turns at all, as things stand. */
    public void setActive(boolean wanted) {
        if (wanted != active) {
            resumed();
            active = wanted;
            guard.services.control().alert();
        }
    }

    boolean isActive() {
        return active;
    }

    void resumed() {
        resumedAt = timeline.logicalNow();
        resumedAtUptime = timeline.uptime();
        guard.holds.noteBacklog();
    }

    long resumedAt() {
        return resumedAt;
    }

    long passedAt() {
        return passedAt;
    }

    /** For the supervisor: makes an actuator safe while its turn is not coming. */
    void review(Driver driver, long now, boolean cycling) {
        long lag = Math.min(driver.lagNanos(), Math.max(0, timeline.uptime() - resumedAtUptime));
        boolean starved = cycling && active && (isBehindAnother(driver) || isOverdue(now + lag));
        if (starved) {
            starvedAt = now;
            starving = true;
        }
        if (starved || !active) {
            if (guard.add(Reason.NO_TURN) && starved) {
                guard.report(EventKind.HELD, 0, 0, null);
            }
        } else if (cycling
                && state.has(Reason.NO_TURN)
                && areTurnsComing(now)
                && !state.isBusy()
                && state.safeState().isSettled()) {
            state.lift(Reason.NO_TURN);
            ticksAtReturn = starving ? guard.tick.number() : -1;
            starving = false;
            guard.flag();
        }
    }

    /**
     * The first turn is trusted. If the node then starves again without having ticked, it has only waited with its outputs
     * on, and the next time its turns must have come for a while.
     */
    private boolean areTurnsComing(long now) {
        long calm = guard.node.pace().period().nanos() + 2 * guard.spec.safety().watchdogNanos();
        return !starving || guard.tick.number() != ticksAtReturn || now - starvedAt > calm;
    }

    /** Whether another node has held the one thread of its lane for the timeout of either. */
    private boolean isBehindAnother(Driver driver) {
        int id = driver.holderOf(guard.id);
        if (id == Driver.NOBODY || id == guard.id) {
            return false;
        }
        Guard holder = guard.roster.all[id];
        long timeout = Math.min(
                holder.spec.safety().watchdogNanos(), guard.spec.safety().watchdogNanos());
        return holder.state.token() != NodeState.NO_TICK && exceeds(timeline.now() - holder.tick.start(), timeout - 1);
    }

    private boolean isOverdue(long now) {
        if (guard.spec.executionClass() == ExecutionClass.EVENT || state.isBusy()) {
            return false;
        }
        Pace pace = guard.node.pace();
        long last = Math.max(Math.max(guard.tick.logical(), passedAt), Math.max(resumedAt, pace.from()));
        return exceeds(now - last, pace.period().nanos() + guard.spec.safety().watchdogNanos());
    }

    private boolean exceeds(long nanos, long limit) {
        return nanos > limit && nanos - guard.pausedInLast(nanos) > limit;
    }
}
