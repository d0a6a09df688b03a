package dev.tactus.internal.live;

import dev.tactus.internal.lane.Lane;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.safety.NodeState;
import dev.tactus.internal.time.Timeline;
import dev.tactus.rt.internal.Sleeper;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * A lane with a crew of threads. The leader walks it. The standby, one priority higher and free to use any core, looks
 * in now and then. When a tick holds the lane too long, the standby becomes the leader and goes on with the same walk,
 * and the old leader finishes the tick at ordinary priority and then rejoins the crew. Spares wait for the standby's
 * place. A thread is only ever tied up by a node's tick, so a crew never outnumbers the nodes by more than one.
 */
final class LiveLane {
    /** A standby and one spare, so that two slow nodes in one cycle find a thread each. */
    private static final int WANTED_IN_RESERVE = 2;

    /** A standby that wakes later than this was held up, and so most likely was the tick. */
    private static final long OVERSLEPT_NANOS = 500_000;

    private enum Turn {
        WALKED,
        LANE_LOST,
        RUN_OVER
    }

    private final Lane lane;
    private final Pacer pacer;
    private final Rig rig;
    private final Sleeper replenisher;
    private final Timeline timeline;
    private final Tuning tuning;
    private final int largestCrew;
    private final List<CrewMember> crew = new CopyOnWriteArrayList<>();
    private final AtomicReference<@Nullable CrewMember> standby = new AtomicReference<>();
    private final AtomicInteger inReserve = new AtomicInteger();

    /** Written by each thread as it takes the lead. */
    private volatile CrewMember leader;

    private volatile boolean over;
    private final AtomicBoolean demoted = new AtomicBoolean();

    /** {@code replenisher} is where the thread that calls {@link #replenish} sleeps. */
    LiveLane(Lane lane, Pacer pacer, Rig rig, Sleeper replenisher) {
        this.replenisher = replenisher;
        this.lane = lane;
        this.pacer = pacer;
        this.rig = rig;
        timeline = rig.services().timeline();
        tuning = rig.setup().tuningOf(lane.spec);
        leader = new CrewMember(rig.setup(), tuning);
        // Even a lone node needs a standby under SCHED_FIFO: someone has to demote it if it spins.
        largestCrew = lane.spec.cooperative() ? 1 : lane.nodes().size() + (tuning.priority() > 0 ? 1 : 0);
        lane.nodes()
                .forEach(node -> node.setStandbyBell(lane.spec.cooperative() ? this::demoteLeader : this::wakeCrew));
    }

    /** A cooperative lane waits for its stuck node, but that must not take the core from everything else. */
    private void demoteLeader() {
        leader.demote();
        demoted.set(true);
    }

    /** Starts the leader and its reserve. Call it from an ordinary thread. */
    void start() {
        enlist(leader, true);
        replenish();
    }

    /** Starts threads in place of those that ticks have tied up. Call it from an ordinary thread. */
    void replenish() {
        while (!over && inReserve.get() < WANTED_IN_RESERVE && crew.size() < largestCrew) {
            inReserve.incrementAndGet();
            enlist(new CrewMember(rig.setup(), tuning), false);
        }
    }

    private void enlist(CrewMember member, boolean leads) {
        crew.add(member);
        String role = leads ? lane.spec.name() : lane.spec.name() + "-" + crew.size();
        rig.start(role, tuning.stackBytes(), () -> member.tune(leads), () -> serve(member, leads));
    }

    private void serve(CrewMember me, boolean leadsAtFirst) {
        long end = rig.gate().pass();
        for (boolean leads = leadsAtFirst || standBy(me); leads; leads = standBy(me)) {
            if (lead(me, end)) {
                over = true;
                wakeCrew();
                return;
            }
            me.rejoin();
            inReserve.incrementAndGet();
        }
    }

    /** Walks the lane until the run is over, or until it loses the lane and returns false. */
    private boolean lead(CrewMember me, long end) {
        if (lane.isWalking()) {
            // Changing cores takes time, so the nodes that have been kept waiting come first.
            if (!lane.walk(timeline.now())) {
                return false;
            }
            me.settleOnLanesCore();
        }
        Turn turn;
        do {
            turn = takeTurn(me, end);
        } while (turn == Turn.WALKED);
        return turn == Turn.RUN_OVER;
    }

    /** Apart from the loop, so that it is compiled after some hundred calls; the loop would take a minute or more. */
    private Turn takeTurn(CrewMember me, long end) {
        Lane next = pacer.await(end);
        if (next == null) {
            return Turn.RUN_OVER;
        }
        if (demoted.get() && demoted.getAndSet(false)) {
            me.takeLanesPriority();
        }
        return next.walk(next.open(pacer.wokeAt())) ? Turn.WALKED : Turn.LANE_LOST;
    }

    /** Waits in reserve until it has taken the lane over, or until the run is over and it returns false. */
    private boolean standBy(CrewMember me) {
        while (!over && !standby.compareAndSet(null, me)) {
            me.sleepUntil(timeline.toClock(Timeline.NEVER));
        }
        long wakeAt = Timeline.NEVER;
        boolean excused = false;
        while (!over) {
            long now = timeline.now();

            NodeSlot holder = lane.likelyHolder();
            long token = holder.state.token();
            if (token == NodeState.NO_TICK || NodeState.isHandedOver(token)) {
                wakeAt = lane.handOverRule.nextLookWithNoHolder(lane.isWalking(), pacer.nextWalk(), now);
                excused = false;
            } else {
                long nextLook = lane.handOverRule.nextLookAt(holder, now);
                if (now < nextLook) {
                    wakeAt = nextLook;
                } else if (now - wakeAt > OVERSLEPT_NANOS && !excused) {
                    excused = true;
                    wakeAt = now + OVERSLEPT_NANOS / 2;
                } else if (lane.takeOver(holder, token, now)) {
                    relieveLeader(me);
                    return true;
                }
            }
            me.sleepUntil(timeline.toClock(wakeAt));
        }
        return false;
    }

    private void relieveLeader(CrewMember me) {
        CrewMember old = leader;
        leader = me;
        old.relieve();
        standby.set(null);
        if (inReserve.decrementAndGet() < WANTED_IN_RESERVE && crew.size() < largestCrew) {
            replenisher.wake();
        }
        wakeCrew();
        me.takeLanesPriority();
    }

    private void wakeCrew() {
        for (int i = 0; i < crew.size(); i++) {
            crew.get(i).wake();
        }
    }

    /** Ends the wait for the next cycle, now that the run is over. */
    void cancelWait() {
        pacer.cancel();
    }

    /** Whether the last walk has yet to end, and is to be waited for. Ticks that lost the lane do not count. */
    boolean holdsUpAStop() {
        return !over && !lane.isBlocking();
    }

    /** Sends the crew home, even if its leader is stuck. */
    void close() {
        if (!over && lane.likelyHolder().state.isTicking()) {
            leader.demote();
        }
        over = true;
        wakeCrew();
    }
}
