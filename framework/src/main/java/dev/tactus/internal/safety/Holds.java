package dev.tactus.internal.safety;

import dev.tactus.blackbox.EventKind;
import dev.tactus.internal.config.Requirement;
import dev.tactus.internal.config.Safety;
import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.topic.Channel;
import dev.tactus.internal.topic.Port;
import dev.tactus.internal.topic.Ports;
import dev.tactus.internal.topic.Ring;
import java.util.function.IntPredicate;

/** Holds a node while a topic that it requires is stale. Times are logical. Any thread, unless said otherwise. */
public final class Holds {
    // In place of an age, in the event.
    private static final long NO_MESSAGE = -1;
    private static final long WRITERS_OUT = -2;
    private static final long FRESH = Long.MIN_VALUE;

    private static final long SHORTEST_LOOK_NANOS = 500_000;

    private static final class Input {
        final String name;
        final long maxAge;
        final Channel channel;
        final Ring<?> ring;
        final Port<?> port;

        /** The last message of writers that were held or isolated. It stays stale when they come back. */
        volatile long staleThrough;

        Input(Requirement required, Ports ports) {
            name = required.topic().name();
            maxAge = required.maxAgeNanos();
            channel = ports.channel(name);
            ring = channel.ring(required.topic());
            port = ports.of(required.topic());
        }
    }

    private final Guard guard;
    private final NodeState state;
    private final Input[] inputs;
    private final IntPredicate isOut;
    private final boolean latching;
    private volatile boolean hasBacklog;

    Holds(Guard guard, Ports ports) {
        this.guard = guard;
        state = guard.state;
        inputs = guard.spec.safety().requires().stream()
                .map(required -> new Input(required, ports))
                .toArray(Input[]::new);
        isOut = id -> guard.roster.isOut(id);
        latching = guard.spec.safety().is(Safety.Trait.LATCHING);
    }

    /** Whether it requires any topic. */
    public boolean hasInputs() {
        return inputs.length > 0;
    }

    /** Whether it is held, or latched. */
    public boolean isHeld() {
        return state.has(Reason.HELD) || state.has(Reason.LATCHED);
    }

    /** {@link #FRESH}, or else what the event is to say. */
    private long staleness(Input input, long now) {
        long newest =
                input.ring.newest(); // First, or a writer's first message after its return might be taken for stale.
        if (newest == 0) {
            return NO_MESSAGE;
        }
        if (input.channel.isWrittenOnlyBy(isOut, now, input.maxAge)) {
            input.staleThrough = newest;
        }
        if (newest <= input.staleThrough) {
            return WRITERS_OUT;
        }
        long age = input.ring.ageAt(now);
        return age > input.maxAge ? age : FRESH;
    }

    /** Holds the node if anything that it requires is stale, and says whether all is fresh. */
    public boolean check(long now) {
        boolean fresh = true;
        for (Input input : inputs) {
            long staleness = staleness(input, now);
            if (staleness != FRESH) {
                fresh = false;
                hold(input, staleness);
            }
        }
        return fresh;
    }

    private void hold(Input input, long staleness) {
        hasBacklog = true;
        if (latching && guard.tick.number() > 0) {
            guard.add(Reason.LATCHED);
        }
        if (guard.add(Reason.HELD)) {
            guard.services.control().alert();
            guard.node.countHold();
            guard.report(EventKind.HELD, staleness, input.maxAge, input.name);
        }
    }

    /** For the supervisor: holds or releases the node, and says when it next may have to. */
    long review(long now, boolean mayRelease) {
        boolean fresh = check(now);
        if (fresh
                && mayRelease
                && state.has(Reason.HELD)
                && !state.isBusy()
                && state.safeState().isSettled()) {
            state.lift(Reason.HELD);
            guard.report(EventKind.RELEASED, state.has(Reason.LATCHED) ? 1 : 0, 0, null);
            guard.turns.resumed();
            guard.flag();
            guard.node.ring();
        }
        long next = Timeline.NEVER;
        for (Input input : inputs) {
            // A message wakes nobody, so one that ends a hold is looked for often enough to be found while it is fresh.
            next = Math.min(
                    next,
                    now
                            + 1
                            + (fresh
                                    ? Math.max(0, input.maxAge - input.ring.ageAt(now))
                                    : Math.max(SHORTEST_LOOK_NANOS, input.maxAge / 2)));
        }
        return next;
    }

    /** Opens the latch, unless the cause is still there: a robot must not start later, by itself. */
    boolean unlatch() {
        if (!state.has(Reason.LATCHED)
                || !check(guard.services.timeline().logicalNow())
                || !state.lift(Reason.LATCHED)) {
            return false;
        }
        guard.turns.resumed();
        guard.report(EventKind.RECOVERED, 0, 0, null);
        guard.node.ring();
        return true;
    }

    /** For the holder, before a tick: drops what has expired during a hold. */
    public void dropExpired(long now) {
        if (hasBacklog) {
            hasBacklog = false;
            for (Input input : inputs) {
                input.port.dropExpired(now, input.maxAge);
            }
        }
    }
}
