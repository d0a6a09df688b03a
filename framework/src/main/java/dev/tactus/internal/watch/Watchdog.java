package dev.tactus.internal.watch;

import dev.tactus.Miss;
import dev.tactus.blackbox.EventKind;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.node.NodeState;
import dev.tactus.internal.node.Reactions;
import dev.tactus.internal.node.Services;
import dev.tactus.internal.time.Timeline;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.List;

/**
 * Times every running tick of every class, leaving out pauses of the whole process. At one timeout it warns, at two it
 * interrupts and at three it isolates. It never calls a node, so no node can hold it up. One thread at a time.
 */
public final class Watchdog {
    private static final int LAST_STAGE = 3;

    private final Services services;
    private final NodeSlot[] watched;
    private final NodeSlot[] stopping;
    private final boolean realThreads;

    /** No tick can reach a timeout before this. Until then the nodes are left in their lanes' caches. */
    private long nextSweep = Long.MIN_VALUE;

    /** With {@code realThreads} false the ticks are simulated, and have no stack to take or thread to interrupt. */
    public Watchdog(List<NodeSlot> nodes, Services services, boolean realThreads) {
        this.services = services;
        this.realThreads = realThreads;
        watched = nodes.stream()
                .filter(node -> node.spec.safety().watchdogNanos() != Timeline.NEVER)
                .toArray(NodeSlot[]::new);
        stopping = nodes.stream()
                .filter(node -> node.spec.safety().onMiss() == Miss.STOP)
                .toArray(NodeSlot[]::new);
    }

    /** The shortest timeout, or {@link Timeline#NEVER} if no node is watched. */
    public long shortestTimeout() {
        return Arrays.stream(watched)
                .mapToLong(node -> node.spec.safety().watchdogNanos())
                .min()
                .orElse(Timeline.NEVER);
    }

    /** Acts on every tick that has run too long by {@code now}. */
    public void inspectAll(long now) {
        for (NodeSlot node : stopping) {
            stopIfOverdue(node, now);
        }
        // A simulated lane has its own time, and may yet begin a tick in the past.
        if (now >= nextSweep || !realThreads) {
            nextSweep = Timeline.NEVER;
            for (NodeSlot node : watched) {
                inspect(node, now);
                long since = node.state.isTicking() ? Math.min(now, node.tick.start()) : now;
                nextSweep = Math.min(nextSweep, since + node.spec.safety().watchdogNanos());
            }
        }
    }

    /** A tick that is past its deadline will miss it, if it ever ends. Under {@link Miss#STOP}, why wait? */
    private void stopIfOverdue(NodeSlot node, long now) {
        long token = node.state.token();
        if (token != NodeState.NO_TICK) {
            boolean overdue =
                    now > node.tick.deadline() && !node.tick.isWarmup() && node.tick.end() <= node.tick.start();
            VarHandle.acquireFence();
            if (overdue && node.state.token() == token && services.control().isRunning()) {
                services.control().halt(Reactions.MISSED_UNDER_STOP, node.spec.name(), null);
            }
        }
    }

    /** Takes a node's running tick through every stage that it has reached by {@code now}. */
    public void inspect(NodeSlot node, long now) {
        long timeout = node.spec.safety().watchdogNanos();
        for (long token = node.state.token(); token != NodeState.NO_TICK; token = node.state.token()) {
            int stage = NodeState.stageOf(token) + 1;
            long start = node.tick.start();
            if (stage > LAST_STAGE || (now - start) / stage < timeout || node.state.isClosed()) {
                return;
            }
            long running = now - start - services.pauses().within(start, now);
            if (running < stage * timeout) {
                return;
            }
            escalate(node, token, stage, running);
        }
    }

    private void escalate(NodeSlot node, long token, int stage, long running) {
        long timeout = node.spec.safety().watchdogNanos();
        Thread thread = realThreads ? node.thread() : null;
        boolean isolate = stage == LAST_STAGE && !node.state.isIsolated();
        if (!node.state.escalate(token, isolate, stage == 2 && thread != null ? thread::interrupt : () -> {})) {
            return;
        }
        if (stage == 1) {
            node.callStandby();
            if (node.spec.safety().critical()) {
                services.control().halt("it is critical, and ran past its watchdog timeout", node.spec.name(), null);
            }
            node.report(EventKind.WATCHDOG_WARNING, running, timeout, thread == null ? null : new StuckAt(thread));
        } else if (stage == 2) {
            node.report(EventKind.WATCHDOG_INTERRUPT, running, timeout, null);
        } else if (isolate) {
            node.report(EventKind.ISOLATED, running, timeout, null);
            services.control().requestChores();
            if (node.spec.placement().cooperative()) {
                services.control().halt("it is stuck, and its lane cannot go on without it", node.spec.name(), null);
            }
        }
    }
}
