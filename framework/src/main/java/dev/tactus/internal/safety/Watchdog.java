package dev.tactus.internal.safety;

import dev.tactus.Miss;
import dev.tactus.blackbox.EventKind;
import dev.tactus.internal.run.Cause;
import dev.tactus.internal.run.Services;
import dev.tactus.internal.time.Timeline;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Times every running tick of every class, leaving out pauses of the whole process. Each timeout is a strike: at the first
 * it warns, at the second it interrupts and at the third it isolates. An actuator is isolated at the first, and never
 * interrupted. It calls no node, so no node can hold it up. One thread at a time.
 */
public final class Watchdog {
    static final int STRIKES = 3;

    private final Services services;
    private final Guard[] watched;
    private final Guard[] stopping;

    /** No tick can reach a timeout before this. Until then the nodes are left in their lanes' caches. */
    private long nextSweep = Long.MIN_VALUE;

    /** Watches those of these nodes that have a timeout. */
    public Watchdog(List<Guard> guards, Services services) {
        this.services = services;
        watched = guards.stream()
                .filter(guard -> timeoutOf(guard) != Timeline.NEVER)
                .toArray(Guard[]::new);
        stopping = guards.stream()
                .filter(guard -> guard.spec.safety().onMiss() == Miss.STOP)
                .toArray(Guard[]::new);
    }

    private static long timeoutOf(Guard guard) {
        return guard.spec.safety().tickNanos();
    }

    /** The shortest timeout, or {@link Timeline#NEVER} if no node is watched. */
    public long shortestTimeout() {
        return Arrays.stream(watched).mapToLong(Watchdog::timeoutOf).min().orElse(Timeline.NEVER);
    }

    /** Acts on every tick that has run too long by {@code now}. */
    public void inspectAll(long now) {
        inspectDeadlines(now);
        if (now >= nextSweep) {
            nextSweep = Timeline.NEVER;
            for (Guard guard : watched) {
                // A tick that is being filled in has no token yet, and may have begun a while ago.
                long next = guard.state.isTicking() ? Math.min(now, guard.tick.start()) : now;
                inspect(guard, now);
                nextSweep = Math.min(nextSweep, next + timeoutOf(guard));
            }
        }
    }

    /** A tick that is past its deadline will miss it, if it ever ends. Under {@link Miss#STOP}, why wait? */
    public void inspectDeadlines(long now) {
        for (Guard guard : stopping) {
            long token = guard.state.token();
            Supervised.Ticking tick = guard.tick;
            boolean overdue = now > tick.deadline()
                    && !tick.isWarmup()
                    && !guard.reactions.isReacting()
                    && tick.end() <= tick.start();
            VarHandle.acquireFence();
            if (token != NodeState.NO_TICK
                    && overdue
                    && guard.state.token() == token
                    && services.control().isRunning()) {
                guard.halt(Cause.MISS_STOP, null);
            }
        }
    }

    /** When a node's running tick will be charged its next timeout, by the pauses up to {@code now}. */
    public long nextStrike(Guard guard, long now) {
        return nextStrike(guard, guard.state.token(), now);
    }

    private long nextStrike(Guard guard, long token, long now) {
        int stage = NodeState.stageOf(token) + 1;
        if (token == NodeState.NO_TICK || stage > STRIKES || guard.dismissed || timeoutOf(guard) == Timeline.NEVER) {
            return Timeline.NEVER;
        }
        long start = guard.tick.start();
        long at = start + stage * timeoutOf(guard);
        return at > now ? at : at + services.pauses().within(start, now);
    }

    /** Charges a node's running tick every timeout that it has reached by {@code now}. */
    public void inspect(Guard guard, long now) {
        for (long token = guard.state.token(); nextStrike(guard, token, now) <= now; token = guard.state.token()) {
            if (!strike(guard, token, now)) {
                return;
            }
        }
    }

    private boolean strike(Guard guard, long token, long now) {
        int stage = NodeState.stageOf(token) + 1;
        long running = now - guard.tick.start() - services.pauses().within(guard.tick.start(), now);
        boolean interrupts = stage == 2 && !guard.actuator;
        Thread thread = guard.node.thread();
        if (!guard.state.strike(token)) {
            return false;
        }
        boolean isolated;
        try {
            if (guard.critical) {
                guard.halt(Cause.CRITICAL_TIMEOUT, null);
            }
            if (stage == STRIKES && guard.spec.placement().frontEnd()) {
                guard.halt(Cause.LANE_STUCK, null);
            }
            boolean seenTo = services.control().isHalted() && guard.state.isOvertaken();
            isolated = (guard.actuator || stage + guard.reactions.strikes() >= STRIKES)
                    && !seenTo
                    && guard.isolate(Cause.CRITICAL_TIMEOUT, null, true);
            if (interrupts) {
                guard.reactions.interruptedAt = now;
                guard.interrupter.request();
            }
        } finally {
            guard.state.struck();
        }
        if (stage == 1) {
            guard.node.callStandby();
            services.control().alert(); // The actuators of a cooperative lane are to be made safe.
            guard.report(EventKind.WATCHDOG_WARNING, running, timeoutOf(guard), stackOf(thread));
        } else if (interrupts) {
            guard.report(EventKind.WATCHDOG_INTERRUPT, running, timeoutOf(guard), null);
        }
        if (isolated) {
            guard.report(EventKind.ISOLATED, running, timeoutOf(guard), null);
        }
        return true;
    }

    private static @Nullable StuckAt stackOf(@Nullable Thread thread) {
        try {
            return thread == null ? null : new StuckAt(thread);
        } catch (OutOfMemoryError e) {
            return null;
        }
    }
}
