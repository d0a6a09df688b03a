package dev.tactus.internal.node;

import dev.tactus.MissCause;
import dev.tactus.blackbox.EventKind;
import dev.tactus.internal.event.Sink;
import dev.tactus.internal.run.Pauses;
import dev.tactus.internal.run.Services;

/** Holds a tick that has ended against its budget and deadline, finds the cause of a miss, and reports both. */
final class Judge {
    private final Sink sink;
    private final Pauses pauses;

    Judge(Services services) {
        sink = services.sink();
        pauses = services.pauses();
    }

    /** Whether the tick returned, in its budget and by its deadline. If so, its outcome is 0. */
    static boolean isFaultless(Tick tick) {
        return tick.failure == null && tick.end - tick.start <= tick.pace.budgetNanos() && tick.end <= tick.deadline();
    }

    /** The tick's outcome, as in {@link Sink#tick}. */
    int outcomeOf(NodeSlot node) {
        Tick tick = node.tick;
        long own = tick.end - tick.start;
        long budget = tick.pace.budgetNanos();
        int timing = tick.end > tick.deadline() ? Sink.MISSED : 0;
        if (own > budget && own - pauses.within(tick.start, tick.end) > budget) {
            timing |= Sink.OVER_BUDGET;
        }
        if (timing != 0 && tick.isWarmup()) {
            timing |= Sink.WARMUP;
        } else if ((timing & Sink.OVER_BUDGET) != 0) {
            sink.event(EventKind.BUDGET_OVERRUN, node.id, tick.end, own, budget, null);
        }
        return tick.failure == null ? timing : timing | Sink.FAILED;
    }

    /** The cause of a miss. */
    MissCause causeOf(NodeSlot node, int outcome) {
        Tick tick = node.tick;
        long deadline = tick.pace.deadlineNanos();
        long base = tick.deadlineBase();
        long taken = tick.end - base;
        long paused = pauses.within(base, tick.end);
        long own = tick.end - tick.start - pauses.within(tick.start, tick.end);
        long delay = taken - paused - own;
        MissCause cause;
        if (taken - paused <= deadline) {
            cause = MissCause.PAUSE;
        } else if (own > deadline || ((outcome & Sink.OVER_BUDGET) != 0 && own >= delay)) {
            cause = MissCause.OWN_TIME;
        } else if (tick.blocker != Sink.NO_NODE && 2 * tick.wakeDelay < tick.start - base) {
            cause = MissCause.EARLIER_NODE;
        } else {
            cause = MissCause.LATE_WAKE_UP;
        }
        EventKind kind = (outcome & Sink.WARMUP) == 0 ? EventKind.DEADLINE_MISS : EventKind.WARMUP_MISS;
        int other = cause == MissCause.EARLIER_NODE ? tick.blocker : Sink.NO_NODE;
        sink.event(kind, node.id, tick.end, taken, deadline, other, cause);
        return cause;
    }
}
