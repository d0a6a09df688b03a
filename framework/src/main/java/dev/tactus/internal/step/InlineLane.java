package dev.tactus.internal.step;

import dev.tactus.internal.lane.Lane;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.run.RunControl;
import dev.tactus.internal.run.Services;
import dev.tactus.internal.safety.Rounds;
import dev.tactus.internal.safety.Supervisor;
import dev.tactus.internal.time.Timeline;

/** A lane stepped by the real clock: ticks are measured as they happen, from the moment of the call. */
final class InlineLane implements SteppedLane {
    private final Lane lane;
    private final Timeline timeline;
    private final RunControl control;
    private final Rounds rounds;
    private long openedIn = -1;

    InlineLane(Lane lane, Services services, Rounds rounds) {
        this.rounds = rounds;
        control = services.control();
        this.lane = lane;
        timeline = services.timeline();
    }

    @Override
    public void advanceThrough(int nodeId, Step step) {
        long now = timeline.now();
        if (openedIn != step.pass) {
            openedIn = step.pass;
            lane.cycle.setByCount(step.position, step.horizon, step.position, step.calledAt);
            now = lane.open(now);
        }
        for (NodeSlot next = lane.peek(); next != null && next.id <= nodeId; next = lane.peek()) {
            if (step.beginNext(lane, next, now) != null) {
                lane.runner().invoke(next);
                now = lane.runner().finish(next, timeline.now());
                lane.released(next, now);
                if (control.takeAlert()) {
                    rounds.settle(Supervisor.Scope.CALLS);
                    now = timeline.now();
                }
            }
        }
        lane.closeIfDone(now);
    }
}
