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

        /** The last message that has been checked for a gap before it. */
        volatile long checkedThrough;

        // Before the first cycle: the newest message and the uptime since when it has been, and the last that expired
        // so.
        long early;
        long earlySince;
        volatile long expiredEarly;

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
        if (newest <= input.expiredEarly) {
            return input.maxAge;
        }
        long age = Math.max(input.ring.ageAt(now), gapBefore(input, newest));
        return age > input.maxAge ? age : FRESH;
    }

    /** After a pause of the process the writer may be the first to wake. Then only its stamps show the silence. */
    private long gapBefore(Input input, long newest) {
        long from = input.checkedThrough;
        if (from >= newest) {
            return 0;
        }
        input.checkedThrough = newest;
        return state.has(Reason.HELD) || guard.tick.number() == 0 ? 0 : input.ring.longestGap(from, newest);
    }

    /** For the supervisor, while nodes are initialised: logical time stands still then, but messages grow old. */
    long ageEarly(long uptime) {
        long next = Timeline.NEVER;
        for (Input input : inputs) {
            long newest = input.ring.newest();
            if (newest != input.early) {
                input.early = newest;
                input.earlySince = uptime;
            }
            if (uptime - input.earlySince > input.maxAge) {
                input.expiredEarly = newest;
            } else {
                next = Math.min(next, input.earlySince + input.maxAge + 1);
            }
        }
        return next;
    }

    /** Says that it has not been ticking, so that messages may have expired unread. */
    void noteBacklog() {
        hasBacklog = true;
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
        return true;
    }

    /** For the holder, before a tick: drops what has expired during a hold, a rest or an isolation. */
    public void dropExpired(long now) {
        if (hasBacklog) {
            hasBacklog = false;
            for (Input input : inputs) {
                input.port.dropExpired(now, input.maxAge);
            }
        }
    }
}
