package dev.tactus.internal.safety;

import dev.tactus.ExecutionClass;
import dev.tactus.internal.plan.LaneSpec;
import dev.tactus.internal.plan.Layout;
import dev.tactus.internal.time.Timeline;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Whether the nodes are doing well enough for outside watchdogs to be fed: every lane moves, and each critical node and
 * each actuator has had a successful tick when it should. Times are logical. For one thread.
 */
public final class Timeliness {
    /** How long past its time a node may be. */
    private static final long SLACK_NANOS = 250_000_000;

    private final Map<String, List<Guard>> lanes = new LinkedHashMap<>();
    private final List<Guard> vital;

    /** For each event node that has work: its count of ticks, and since when it has been seen with that. */
    private final Map<Guard, long[]> waiting = new HashMap<>();

    /** For these nodes, in running order. */
    public Timeliness(Layout layout, List<Guard> guards) {
        layout.lanes().stream()
                .filter(LaneSpec::isControlLane)
                .forEach(lane -> lanes.put(
                        lane.name(), lane.nodes().stream().map(guards::get).toList()));
        vital = guards.stream()
                .filter(guard -> guard.critical || guard.actuator)
                .toList();
    }

    /** Why they must not be fed, or null if they may be. */
    public @Nullable String obstacle(long now) {
        for (Map.Entry<String, List<Guard>> lane : lanes.entrySet()) {
            if (!moves(lane.getValue(), now)) {
                return "lane '" + lane.getKey() + "' stands still";
            }
        }
        for (Guard guard : vital) {
            if (now - dueAt(guard, now) >= SLACK_NANOS) {
                return "node '" + guard.spec.name() + "' has had no successful tick in time";
            }
        }
        return null;
    }

    private static boolean isPeriodic(Guard guard) {
        return guard.spec.executionClass() != ExecutionClass.EVENT;
    }

    private static boolean isParked(Guard guard) {
        return guard.actuator && guard.state.has(Reason.ISOLATED) && guard.isSafe();
    }

    /** An event node that is idle shows nothing, so it speaks only for a lane that has no other kind. */
    private static boolean moves(List<Guard> lane, long now) {
        boolean periodic = lane.stream().anyMatch(Timeliness::isPeriodic);
        return lane.stream().anyMatch(guard -> isPeriodic(guard) == periodic && isMoving(guard, now))
                || lane.stream().allMatch(Timeliness::isParked);
    }

    /** Whether the node has had its turn as lately as it should have, or has had no reason to. */
    private static boolean isMoving(Guard guard, long now) {
        long allowed = guard.node.pace().period().nanos() + SLACK_NANOS;
        if (guard.state.has(Reason.ISOLATED) && !isParked(guard)) {
            return false;
        }
        if (guard.state.isTicking() && !isParked(guard)) {
            return now - guard.tick.start() < allowed;
        }
        long passed = guard.holds.isHeld() || isParked(guard) || !guard.turns.isActive() ? guard.turns.passedAt() : 0;
        return !isPeriodic(guard) || now - Math.max(Math.max(guard.tick.end(), passed), backAt(guard)) < allowed;
    }

    /** When its last rest, hold or restart was over. */
    private static long backAt(Guard guard) {
        return Math.max(guard.reactions.restUntil(), guard.turns.resumedAt());
    }

    /** When the successful tick that it has not had yet was due, or {@link Timeline#NEVER} if none is. */
    private long dueAt(Guard guard, long now) {
        NodeState state = guard.state;
        if (isParked(guard)
                || guard.holds.isHeld()
                || !guard.turns.isActive()
                || (guard.blocking && state.isTicking())) {
            return Timeline.NEVER;
        }
        long period = guard.node.pace().period().nanos();
        long failing = guard.reactions.failingSince();
        long due;
        if (isPeriodic(guard)) {
            due = Math.min(failing, guard.tick.end() + period);
        } else if (state.isTicking()) {
            due = Math.min(failing, guard.tick.start());
        } else {
            due = Math.min(
                    now - guard.tick.end() < SLACK_NANOS ? failing : Timeline.NEVER, waitingSince(guard, now) + period);
        }
        return Math.max(due, backAt(guard) + period);
    }

    private long waitingSince(Guard guard, long now) {
        if (!guard.node.hasUnread() && !guard.state.has(Reason.RESTARTING)) {
            waiting.remove(guard);
            return Timeline.NEVER;
        }
        long ticks = guard.tick.number();
        return waiting.merge(guard, new long[] {ticks, now}, (seen, fresh) -> seen[0] == ticks ? seen : fresh)[1];
    }
}
