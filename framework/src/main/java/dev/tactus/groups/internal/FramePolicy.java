package dev.tactus.groups.internal;

import dev.tactus.PacingSource;
import dev.tactus.Scheduler;
import dev.tactus.internal.config.Role;
import dev.tactus.internal.lane.Cycle;
import dev.tactus.internal.lane.FrontEnd;
import dev.tactus.internal.lane.LanePolicy;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.run.Services;
import dev.tactus.internal.safety.Guard;
import dev.tactus.internal.stats.Counter;
import dev.tactus.internal.time.Period;
import dev.tactus.internal.time.Timeline;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;

/** Rate groups as a lane's policy: a walk is a frame, and a component is due when its divisor divides that. */
final class FramePolicy implements FrontEnd, LanePolicy {
    private final Period frame;
    private final List<Schedule.Step> steps;
    private final long[] divisors;
    private final boolean[] active;
    private final AtomicReference<Integer> wantedPhase;
    private final Scheduler scheduler;
    private List<Guard> guards = List.of();

    // The lane's own. A walk stands for every frame from the first that has not run to the latest that is due.
    private long first;
    private long latest = -1;
    private long release;
    private int phase;

    FramePolicy(Period frame, List<Schedule.Step> steps, AtomicReference<Integer> wantedPhase, Scheduler scheduler) {
        this.frame = frame;
        this.steps = steps;
        this.wantedPhase = wantedPhase;
        this.scheduler = scheduler;
        divisors = steps.stream().mapToLong(Schedule.Step::divisor).toArray();
        active = new boolean[steps.size()];
    }

    private Integer wanted() {
        return Objects.requireNonNull(wantedPhase.get());
    }

    private void enter(Integer next) {
        phase = next;
        for (int i = 0; i < active.length; i++) {
            active[i] = steps.get(i).runsIn(next);
            guards.get(i).turns.setActive(active[i]);
        }
        scheduler.publish(ComponentNode.PHASE, next);
    }

    @Override
    public LanePolicy policy(NodeSlot[] slots, Services services) {

        guards = NodeSlot.guardsOf(List.of(slots));
        enter(wanted());
        return this;
    }

    @Override
    public Optional<PacingSource> source() {
        return Optional.empty();
    }

    @Override
    public Period period() {
        return frame;
    }

    @Override
    public Role roleOf(int index) {
        return new Role(
                steps.get(index).runsIn(wanted()) ? 0 : Timeline.NEVER,
                steps.get(index).budgetNanos());
    }

    @Override
    public long nextDue() {
        return frame.times(latest + 1);
    }

    @Override
    public long opened(Cycle cycle, long now) {
        first = latest + 1;
        latest = Math.max(latest, frame.countWithin(cycle.isByClock() ? now : cycle.nextPosition() - 1));
        release = cycle.isByClock() ? frame.times(latest) : cycle.release();
        if (cycle.isByClock()) {
            cycle.tell(release);
        }
        Integer next = wanted();
        if (next != phase) {
            enter(next);
        }
        return now;
    }

    @Override
    public long admit(NodeSlot node, int index, Cycle cycle, long now) {
        long divisor = divisors[index];
        if (!active[index] || latest < first) {
            if (index == 0) {
                node.guard().turns.passed(release); // So that a lane with every group out of phase is seen to move.
            }
            return NO;
        }
        if (latest == first) {
            return divisor == 1 || latest % divisor == 0 ? release : NO;
        }
        // After a stall, a group whose frame was lost runs now, once.
        long turns = latest / divisor - Math.floorDiv(first - 1, divisor);
        if (turns > 1) {
            node.stats.add(Counter.LOST_PERIODS, turns - 1);
        }
        return turns == 0 ? NO : release;
    }

    @Override
    public void closed(Cycle cycle, long now) {
        // A frame leaves nothing to settle.
    }
}
