package dev.tactus.internal.step;

import dev.tactus.internal.lane.Lane;
import dev.tactus.internal.node.NodeRunner;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.run.RunControl;
import dev.tactus.internal.run.Services;
import dev.tactus.internal.safety.Call;
import dev.tactus.internal.safety.Guard;
import dev.tactus.internal.safety.Supervisor;
import dev.tactus.internal.safety.Watchdog;
import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.time.VirtualClock;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A lane simulated on the virtual clock, with a time of its own as if it had its own threads and core. A node's code runs
 * at once when its tick begins. If that spends virtual time, the tick ends in whichever step reaches that time, and the
 * lane waits for it or goes on without it as a live one would.
 */
final class VirtualLane implements SteppedLane {

    /** A tick that has begun and not ended. */
    private static final class Flight {
        final NodeSlot node;
        long end;

        /** Whether its code waits for an interrupt. */
        boolean blocks;

        /** The call that its policies are making, once its code has returned. */
        @Nullable
        VirtualCall reaction;

        /** When the lane goes on without it. */
        long limit;

        Flight(NodeSlot node, long end, long limit) {
            this.node = node;
            this.end = end;
            this.limit = limit;
        }
    }

    private final Lane lane;
    private final VirtualClock clock;
    private final Timeline timeline;
    private final Watchdog watchdog;
    private final VirtualRounds rounds;
    private final RunControl control;
    private final List<Flight> handedOver = new ArrayList<>();
    private @Nullable Flight holder;
    private long now;
    private long openedIn = -1;

    VirtualLane(Lane lane, VirtualClock clock, Services services, Watchdog watchdog, VirtualRounds rounds) {
        this.rounds = rounds;
        control = services.control();
        this.lane = lane;
        this.clock = clock;
        timeline = services.timeline();
        this.watchdog = watchdog;
    }

    @Override
    public void advanceThrough(int nodeId, Step step) {
        while (isFreeBefore(step.horizon)) {
            if (!lane.isWalking()) {
                // Only a front end's lane can have been held back from a time that earlier steps have passed.
                long due = openedIn == step.pass
                        ? Timeline.NEVER
                        : Math.max(lane.nextDue(), lane.spec.frontEnd() ? 0 : step.position);
                if (due >= step.horizon) {
                    openedIn = step.pass;
                    return;
                }
                now = Math.max(now, due);
                openedIn = step.pass;
                lane.cycle.setByClock(timeline.grid(), now);
                now = lane.open(now);
                continue;
            }
            NodeSlot next = Objects.requireNonNull(lane.peek());
            if (openedIn == step.pass && next.id > nodeId) {
                return;
            }
            visit(next, step);
        }
    }

    /** Finishes the walk that is open, as far as it gets before {@code limit}. */
    void finishWalk(long limit, Step step) {
        while (isFreeBefore(limit) && lane.isWalking()) {
            visit(Objects.requireNonNull(lane.peek()), step);
        }
        landBy(limit);
    }

    private void visit(NodeSlot next, Step step) {
        landBy(now);
        clock.set(now);
        if (step.beginNext(lane, next, now) == null) {
            return;
        }
        lane.runner().invoke(next);
        long end = clock.nanos();
        boolean blocks = clock.takeBlocked();
        clock.set(now);
        if (end == now && lane.runner().judge(next, now)) {
            letGo(next);
            lane.released(next, now);
            return;
        }
        long limit = lane.spec.nodes().size() > 1 && !lane.spec.cooperative()
                ? lane.handOverRule.limitFor(next)
                : Timeline.NEVER;
        Flight flight = new Flight(next, end, limit);
        flight.blocks = blocks;
        if (end == now && react(flight)) {
            lane.released(next, now);
        } else {
            lane.runner().setInside(next, false);
            holder = flight;
            serveAlerts();
        }
    }

    /** Frees the lane of its holder if that happens by {@code limit}, and says whether there is time to begin a tick. */
    private boolean isFreeBefore(long limit) {
        for (Flight flight = holder; flight != null; flight = holder) {
            if (Math.min(flight.end, flight.limit) > limit) {
                return false;
            }
            if (flight.end > flight.limit) {
                holder = null;
                now = flight.limit;
                clock.set(now);
                lane.takeOver(flight.node, flight.node.state.token(), now);
                handedOver.add(flight);
            } else if (land(flight)) {
                holder = null;
                now = flight.end;
                lane.released(flight.node, now);
            }
        }
        lane.closeIfDone(now);
        return now < limit;
    }

    /** Ends the ticks that lost the lane and are over by {@code time}. */
    void landBy(long time) {
        for (int i = 0; i < handedOver.size(); i++) {
            Flight flight = handedOver.get(i);
            while (flight.end <= time) {
                if (land(flight)) {
                    handedOver.remove(i--);
                    break;
                }
            }
        }
    }

    /** Ends the call that a tick is in, and says whether it has let go of the node; if not, another call takes time. */
    private boolean land(Flight flight) {
        NodeRunner runner = lane.runner();
        watch(flight, flight.end - 1);
        rounds.catchUp(flight.end - 1);
        clock.set(flight.end);
        runner.setInside(flight.node, true);
        VirtualCall reaction = flight.reaction;
        if (reaction != null) {
            reaction.finish();
        } else {
            if (flight.blocks && flight.node.state.isInterrupted()) {
                runner.fail(flight.node, new InterruptedException());
            }
            if (runner.judge(flight.node, flight.end)) {
                letGo(flight.node);
                return true;
            }
        }
        return react(flight);
    }

    /** Makes the calls that the policies want, up to one that takes time, and says whether it has let go of the node. */
    private boolean react(Flight flight) {
        NodeRunner runner = lane.runner();
        for (Call call = runner.nextCall(flight.node); call != null; call = runner.nextCall(flight.node)) {
            VirtualCall begun = new VirtualCall(call, clock);
            if (begun.end > flight.end) {
                flight.reaction = begun;
                flight.end = begun.end;
                runner.setInside(flight.node, false);
                serveAlerts();
                return false;
            }
            begun.finish();
        }
        letGo(flight.node);
        return true;
    }

    private void letGo(NodeSlot node) {
        lane.runner().letGo(node, clock.nanos());
        serveAlerts();
    }

    private void serveAlerts() {
        if (control.takeAlert()) {
            rounds.settle(Supervisor.Scope.CALLS);
        }
    }

    /** Lets the watchdog act on the running ticks at each time, up to this one, at which it would. */
    void watchUntil(long time) {
        if (holder != null || !handedOver.isEmpty()) {
            flights().forEach(flight -> watch(flight, time));
        }
    }

    private void watch(Flight flight, long until) {
        Guard guard = flight.node.guard();
        long time = watchdog.nextStrike(guard, until);
        for (; time <= until && time < flight.end; time = watchdog.nextStrike(guard, until)) {
            rounds.catchUp(time);
            long before = guard.state.token();
            watchdog.inspect(guard, time);
            if (guard.state.token() == before) {
                return;
            }
            rounds.settle(Supervisor.Scope.CALLS);
            noticeInterrupt(flight, time);
        }
        noticeInterrupt(flight, until);
    }

    private static boolean isInterrupted(Flight flight) {
        VirtualCall reaction = flight.reaction;
        return reaction == null ? flight.blocks && flight.node.state.isInterrupted() : reaction.isInterrupted();
    }

    private static void noticeInterrupt(Flight flight, long time) {
        if (isInterrupted(flight) && flight.end >= Timeline.NEVER) {
            flight.end = time;
        }
    }

    /** Whether a tick that was waiting for an interrupt has had one, and has yet to end. */
    boolean hasInterrupt() {
        return flights().anyMatch(VirtualLane::isInterrupted);
    }

    /** When something next happens on the lane, during a stop. */
    long nextEvent(long after) {
        long next = holder != null ? holder.limit : lane.isWalking() ? now : Timeline.NEVER;
        return flights()
                .mapToLong(flight -> Math.min(flight.end, watchdog.nextStrike(flight.node.guard(), after)))
                .reduce(next, Math::min);
    }

    private Stream<Flight> flights() {
        return Stream.concat(Stream.ofNullable(holder), handedOver.stream());
    }

    /** Keeps the lane from beginning anything before {@code time}. */
    void sleepUntil(long time) {
        now = Math.max(now, time);
    }

    /** Stops the lane, and the ticks that are running, for {@code nanos} from the time {@code from}. */
    void pause(long from, long nanos) {
        now = Math.max(now, from) + nanos;
        flights().forEach(flight -> {
            flight.end = Math.min(Timeline.NEVER, flight.end + nanos);
            flight.limit += nanos;
        });
    }

    /** Makes this node's tick, if it is running, end at {@code time}. */
    void cutShort(int nodeId, long time) {
        flights().filter(flight -> flight.node.id == nodeId).forEach(flight -> flight.end = Math.min(flight.end, time));
    }
}
