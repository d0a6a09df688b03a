package dev.tactus.internal.live;

import dev.tactus.internal.lane.Lane;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.run.RunControl;
import dev.tactus.internal.run.Services;
import dev.tactus.internal.time.Timeline;
import dev.tactus.rt.internal.Sleeper;
import dev.tactus.rt.internal.Waiter;
import org.jspecify.annotations.Nullable;

/**
 * Paces a lane by the clock. The lane sleeps through cycles in which it has nothing to do. One that spins for its release
 * is given a {@link DryRun} to walk meanwhile.
 */
final class ClockPacer implements Pacer {
    /** A dry run begins this long before the release, if the lane is awake by then. */
    private static final long LEAD_NANOS = 25_000;

    /** With less time than this left, a dry run from cold caches could itself make the lane late. */
    private static final long SHORTEST_LEAD_NANOS = 10_000;

    /** Both grow by this for each node, since the lane then looks once more at what is due. */
    private static final long LEAD_FOR_A_NODE_NANOS = 50;

    private final Lane lane;
    private final @Nullable Lane dryRun;
    private final long fullLead;
    private final long shortestLead;
    private final Timeline timeline;
    private final RunControl control;
    private final Sleeper sleeper;
    private final Waiter waiter;

    /** Written by the lane's leader. */
    private volatile long nextWalk;

    // The leader's own.
    private long lead;
    private long wokeAt;

    ClockPacer(Lane lane, Services services, Sleeper sleeper, Waiter waiter) {
        this.lane = lane;
        dryRun = waiter.spins() ? DryRun.beside(services) : null;
        long forNodes = lane.nodes().size() * LEAD_FOR_A_NODE_NANOS;
        fullLead = waiter.spins() ? LEAD_NANOS + forNodes : 0;
        lead = fullLead;
        shortestLead = SHORTEST_LEAD_NANOS + forNodes;
        this.sleeper = sleeper;
        this.waiter = waiter;
        timeline = services.timeline();
        control = services.control();
        for (NodeSlot node : lane.nodes()) {
            node.setDoorbell(sleeper::wake);
            if (node.triggers != null) {
                node.triggers.wake(sleeper);
            }
        }
    }

    @Override
    public @Nullable Lane await(long endOfRun) {
        while (control.isRunning()) {
            long due = lane.nextDue();
            nextWalk = due;
            lead = due < endOfRun ? lead : 0;
            long now = timeline.fromClock(waiter.awaitNear(timeline.toClock(Math.min(due, endOfRun)), lead));
            boolean near = now < due && due - now <= lead;
            if (near && due - now < shortestLead) {
                now = timeline.fromClock(waiter.awaitUntil(timeline.toClock(due)));
                near = false;
            }
            if (now >= endOfRun) {
                break;
            }
            Lane next = null;
            if (now >= due) {
                lead = fullLead;
                next = lane;
            } else if (near) {
                lead = 0;
                next = dryRun;
                lane.prefetch();
            }
            if (next != null && control.isRunning()) {
                next.cycle.setByClock(timeline.grid(), Math.max(now, due));
                wokeAt = now;
                return next;
            }
        }
        return null;
    }

    @Override
    public long wokeAt() {
        return wokeAt;
    }

    @Override
    public long nextWalk() {
        return nextWalk;
    }

    @Override
    public void cancel() {
        sleeper.wake();
    }
}
