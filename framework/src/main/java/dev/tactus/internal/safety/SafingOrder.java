package dev.tactus.internal.safety;

import dev.tactus.internal.run.RunControl;
import dev.tactus.internal.run.Services;
import dev.tactus.internal.time.Timeline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * Hands out the calls of {@code enterSafeState} that are due: actuators first, and otherwise in reverse running order. One
 * thread makes them one after another, and another joins it when a call takes long. It takes no lock and does not need the
 * supervisor, so the thread that an emergency stop wakes goes straight to the first actuator. Any thread.
 */
public final class SafingOrder {
    /** How long, in a stop, one node's call may keep the next node waiting. */
    public static final long PATIENCE_NANOS = 10_000_000;

    /** The same while the robot runs, when the order matters less than the time. */
    static final long RUNNING_PATIENCE_NANOS = 500_000;

    private final Guard[] actuators;
    private final Guard[] others;
    private final RunControl control;
    private final Timeline timeline;

    /** When a thread was last sent, or began a call; {@link Long#MIN_VALUE} once it has found nothing to do. */
    private volatile long servedAt = Long.MIN_VALUE;

    SafingOrder(List<Guard> guards, Services services) {
        List<Guard> reversed = new ArrayList<>(guards);
        Collections.reverse(reversed);
        actuators = reversed.stream().filter(guard -> guard.actuator).toArray(Guard[]::new);
        others = reversed.stream().filter(guard -> !guard.actuator).toArray(Guard[]::new);
        control = services.control();
        timeline = services.timeline();
    }

    /** How many of the nodes are actuators. */
    public int actuators() {
        return actuators.length;
    }

    /** A thread is on its way to {@link #take}. */
    public void sent() {
        servedAt = timeline.uptime();
    }

    /** From when another thread is to be sent for this node, whose call can be made. */
    long sendAt(Guard guard) {
        if (control.isRunning()) {
            return servedAt + RUNNING_PATIENCE_NANOS;
        }
        // However many calls are ahead of an actuator, it waits for them only once.
        return guard.actuator
                ? Math.min(
                        servedAt + PATIENCE_NANOS,
                        Math.max(guard.dueSince() + PATIENCE_NANOS, servedAt + RUNNING_PATIENCE_NANOS))
                : servedAt + PATIENCE_NANOS;
    }

    /** Begins the next call as {@code call}, for this thread to make. False if there is none to make just now. */
    public boolean take(Call call) {
        long now = timeline.uptime();
        if (takeFrom(actuators, 0, call, now) || takeFrom(others, 1, call, now)) {
            return true;
        }
        Arrays.fill(call.cursors, 0);
        servedAt = Long.MIN_VALUE;
        return false;
    }

    /** Going on from the last one keeps a stop of thousands of nodes linear. */
    private boolean takeFrom(Guard[] guards, int cursor, Call call, long now) {
        for (int i = 0; i < guards.length; i++) {
            int at = (call.cursors[cursor] + i) % guards.length;
            if (begin(guards[at], call, now)) {
                call.cursors[cursor] = at;
                return true;
            }
        }
        return false;
    }

    private boolean begin(Guard guard, Call call, long now) {
        if (control.isHalted()) {
            guard.add(Reason.EMERGENCY);
        }
        if (!guard.beginEnter(call, now)) {
            return false;
        }
        servedAt = now;
        return true;
    }
}
