package dev.tactus.internal.step;

import dev.tactus.internal.lane.Lane;
import dev.tactus.internal.lane.Lanes;
import dev.tactus.internal.node.LaneHistory;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.run.Services;
import dev.tactus.internal.safety.Callers;
import dev.tactus.internal.safety.Driver;
import dev.tactus.internal.safety.Guard;
import dev.tactus.internal.safety.RealRounds;
import dev.tactus.internal.safety.Rounds;
import dev.tactus.internal.safety.Startup;
import dev.tactus.internal.safety.Supervisor;
import dev.tactus.internal.safety.Watchdog;
import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.time.VirtualClock;
import dev.tactus.internal.util.Threads;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Runs one cycle at a time on the calling thread, with every due node of every class in running order. */
public final class Stepper implements Driver {
    /** Event nodes that keep waking each other must not keep a step from returning. What is left runs in the next. */
    private static final int MAX_PASSES = 10_000;

    private static final long CLOSED = Long.MIN_VALUE;

    private final Services services;
    private final Timeline timeline;
    private final @Nullable VirtualClock virtualClock;
    private final @Nullable VirtualRounds virtualRounds;
    private final List<Lane> lanes;
    private final List<VirtualLane> virtualLanes = new ArrayList<>();
    private final Lane[] laneOf;
    private final SteppedLane[] steppedLaneOf;
    private final NodeSlot[] eventNodes;

    /** By node: its guard if it is to be reviewed before its turn. */
    private final @Nullable Guard[] reviewed;

    private final Watchdog simulatedWatchdog;
    private final Supervisor supervisor;
    private final Rounds rounds;
    private final CallerInterrupt callerInterrupt;
    private final Step step = new Step();

    /** When the step that is being taken was asked for, or {@link #CLOSED}. */
    private volatile long openedAt = CLOSED;

    /** Steps on {@code virtualClock}, or by the real clock if that is null. {@code helpers} make the calls off the step. */
    public Stepper(Lanes planned, @Nullable VirtualClock virtualClock, Callers helpers, Threads threads) {
        List<NodeSlot> nodes = planned.nodes();
        List<Guard> guards = NodeSlot.guardsOf(nodes);
        services = planned.services();
        this.virtualClock = virtualClock;
        timeline = services.timeline();
        callerInterrupt = new CallerInterrupt(threads);
        simulatedWatchdog = new Watchdog(guards, services);
        virtualRounds = virtualClock == null ? null : new VirtualRounds(virtualClock, services, helpers);
        laneOf = new Lane[nodes.size()];
        steppedLaneOf = new SteppedLane[nodes.size()];
        eventNodes = nodes.stream().filter(node -> node.triggers != null).toArray(NodeSlot[]::new);
        reviewed = new Guard[nodes.size()];
        guards.stream().filter(Supervisor::isReviewed).forEach(guard -> reviewed[guard.id] = guard);
        supervisor = new Supervisor(guards, services, virtualRounds == null ? helpers : virtualRounds, this);
        rounds = virtualRounds == null ? new RealRounds(supervisor) : virtualRounds;
        // By the real clock the lanes really do share a thread, so a node of one can make a node of another late.
        LaneHistory shared = LaneHistory.withoutWarmup();
        lanes = planned.build(virtualClock == null ? () -> shared : LaneHistory::withoutWarmup);
        for (Lane lane : lanes) {
            SteppedLane stepped;
            if (virtualClock == null || virtualRounds == null) {
                stepped = new InlineLane(lane, services, rounds);
            } else {
                VirtualLane simulated = new VirtualLane(lane, virtualClock, services, simulatedWatchdog, virtualRounds);
                virtualLanes.add(simulated);
                stepped = simulated;
            }
            for (int id : lane.spec.nodes()) {
                laneOf[id] = lane;
                steppedLaneOf[id] = stepped;
            }
        }
        if (virtualRounds != null) {
            virtualRounds.drive(supervisor);
        }
    }

    /** The supervisor of its nodes, which goes on with them if they are then run live. */
    public Supervisor supervisor() {
        return supervisor;
    }

    /** Initialises the nodes, as {@link Startup#initAll}. Virtual time that this takes comes before time 0. */
    public void initAll(List<Guard> guards) {
        Startup.initAll(guards, supervisor, rounds);
        if (virtualClock != null && services.control().isRunning()) {
            virtualClock.set(0);
        }
    }

    /** Runs {@code pace} and then the next cycle, for the nodes in {@code wanted} or, if that is null, for all. */
    public void step(@Nullable BitSet wanted, Runnable pace) {
        openedAt = timeline.now();
        try {
            rounds.settle(Supervisor.Scope.ALL);
            pace.run();
            if (services.control().isRunning()) {
                callerInterrupt.stepBegins();
                try {
                    runCycle(wanted);
                } finally {
                    callerInterrupt.stepEnds();
                }
            }
        } finally {
            openedAt = CLOSED;
        }
    }

    private void runCycle(@Nullable BitSet wanted) {
        step.position = step.horizon;
        step.horizon = timeline.grid().after(step.position);
        step.wanted = wanted;
        timeline.hold(step.position, step.horizon);
        step.calledAt = timeline.now();
        step.pass++;
        for (int id = 0; id < steppedLaneOf.length; id++) {
            giveTurn(id);
        }
        for (int i = 0; i < virtualLanes.size(); i++) {
            virtualLanes.get(i).landBy(step.horizon);
        }
        int passes = 0;
        while (eventPass() && ++passes < MAX_PASSES) {
            // Each pass may have published for the next.
        }
        if (virtualRounds == null) {
            timeline.hold(step.horizon, step.horizon);
            rounds.settle(Supervisor.Scope.INPUTS);
            return;
        }
        for (int i = 0; i < virtualLanes.size(); i++) {
            virtualLanes.get(i).watchUntil(step.horizon);
        }
        virtualRounds.pass(step.position, step.horizon);
        simulatedWatchdog.inspectDeadlines(step.horizon);
    }

    /** A node whose inputs have just come goes on in this very cycle. */
    private void giveTurn(int id) {
        Guard guard = reviewed[id];
        if (guard != null) {
            if (virtualClock != null) {
                virtualClock.set(step.position);
            }
            if (supervisor.reviewNow(guard)) {
                rounds.settle(Supervisor.Scope.CALLS);
            }
        }
        steppedLaneOf[id].advanceThrough(id, step);
    }

    /** Gives each event node another turn, and says whether any took it. */
    private boolean eventPass() {
        long before = step.ticks;
        step.pass++;
        for (NodeSlot node : eventNodes) {
            giveTurn(node.id);
        }
        for (NodeSlot node : eventNodes) {
            steppedLaneOf[node.id].advanceThrough(Integer.MAX_VALUE, step);
        }
        return step.ticks != before;
    }

    /** On the virtual clock, carries out the stop that has been asked for. Open walks and running ticks go on meanwhile. */
    public void stop() {
        VirtualClock clock = Objects.requireNonNull(virtualClock);
        VirtualRounds simulated = Objects.requireNonNull(virtualRounds);
        long now = Math.max(step.horizon, Math.min(clock.nanos(), Timeline.NEVER - 1));
        while (true) {
            clock.set(now);
            simulated.settle(Supervisor.Scope.CALLS);
            long next = Timeline.NEVER;
            for (VirtualLane lane : virtualLanes) {
                lane.watchUntil(now);
                lane.finishWalk(now + 1, step);
                next = Math.min(next, lane.nextEvent(now));
            }
            clock.set(now);
            simulated.settle(Supervisor.Scope.CALLS);
            if (supervisor.stop().isOver()) {
                return;
            }
            boolean interrupted = virtualLanes.stream().anyMatch(VirtualLane::hasInterrupt);
            now = interrupted ? now + 1 : Math.max(now + 1, Math.min(next, simulated.next()));
        }
    }

    /** Whether the stepping thread is in a node's tick or {@code init}. Only a hint for other threads. */
    public boolean isInANode() {
        return lanes.stream().flatMap(lane -> lane.nodes().stream()).anyMatch(node -> node.thread() != null);
    }

    /** Leaves the stop to the real clock, since the stepping thread is stuck in a node. Any thread. */
    public void abandonVirtualClock() {
        Objects.requireNonNull(virtualRounds).abandon();
        timeline.leaveVirtualClock();
    }

    /** On the virtual clock, makes every lane wake this late for the next cycle. */
    public void delayWakeUp(long nanos) {
        virtualLanes.forEach(lane -> lane.sleepUntil(step.horizon + nanos));
    }

    /** On the virtual clock, stops the whole process for this long from the next cycle's release. */
    public void pause(long nanos) {
        services.pauses().record(step.horizon, step.horizon + nanos, false);
        virtualLanes.forEach(lane -> lane.pause(step.horizon, nanos));
    }

    /** On the virtual clock, makes a node's running calls end now. */
    public void cutShort(int nodeId) {
        virtualLanes.forEach(lane -> lane.cutShort(nodeId, step.horizon));
        Objects.requireNonNull(virtualRounds).cutShort(nodeId, step.horizon);
    }

    @Override
    public void finishCycle() {
        // A step that is open ends by itself, and no other begins.
    }

    @Override
    public boolean isWalking() {
        boolean walking = openedAt != CLOSED
                && (step.current == NOBODY || virtualClock != null || !laneOf[step.current].isBlocking());
        for (int i = 0; i < lanes.size(); i++) {
            walking |= virtualClock != null
                    && lanes.get(i).isWalking()
                    && !lanes.get(i).isBlocking();
        }
        return walking;
    }

    @Override
    public boolean hasTurnLeft(int node) {
        return openedAt == CLOSED ? laneOf[node].hasTurnLeft(node) : virtualClock != null || node > step.current;
    }

    @Override
    public int holderOf(int node) {
        return virtualClock == null ? step.current : laneOf[node].holderIfCooperative();
    }

    @Override
    public long lagNanos() {
        long since = openedAt;
        return since == CLOSED || virtualClock != null ? 0 : timeline.now() - since;
    }
}
