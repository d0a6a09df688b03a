package dev.tactus.benchmarks.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.safety.NodeState;
import dev.tactus.internal.safety.Reason;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IIII_Result;
import org.openjdk.jcstress.infra.results.ZZI_Result;

/** Races on a node's state word. */
public final class HandOverStress {
    private HandOverStress() {}

    /** The result is the threads left with the lane, the two nodes' ticks, and the overlaps. */
    @JCStressTest
    @Outcome(id = "1, 2, 2, 0", expect = ACCEPTABLE, desc = "Both nodes ran in both cycles.")
    @Outcome(
            id = {"1, 1, 2, 0", "1, 2, 1, 0"},
            expect = ACCEPTABLE,
            desc = "The node that lost the lane was still running in the next cycle.")
    @Outcome(expect = FORBIDDEN, desc = "The lane was lost or doubled, a cycle ran twice, or a node overlapped itself.")
    @State
    public static class OneThreadGoesOn {
        private final int[] ticks = new int[2];
        private final AtomicIntegerArray inside = new AtomicIntegerArray(2);
        private final AtomicInteger overlaps = new AtomicInteger();
        private final AtomicInteger leaders = new AtomicInteger();
        private final Stage stage = new Stage(ctx -> tick(0), ctx -> tick(1));
        private volatile boolean firstWalkOver;

        private void tick(int node) {
            overlaps.addAndGet(inside.getAndIncrement(node));
            ticks[node]++;
            inside.decrementAndGet(node);
        }

        @Actor
        public void leader() {
            boolean kept = stage.walk(0);
            firstWalkOver = true;
            if (kept && stage.walk(1)) {
                leaders.incrementAndGet();
            }
        }

        @Actor
        public void standby() {
            // It keeps trying, or it would seldom meet a tick at all.
            while (true) {
                NodeSlot holder = stage.lane.likelyHolder();
                long token = holder.state.token();
                if (firstWalkOver) {
                    return;
                }
                if (stage.lane.takeOver(holder, token, 0)) {
                    break;
                }
            }
            if (stage.lane.walk(0) && stage.walk(1)) {
                leaders.incrementAndGet();
            }
        }

        @Arbiter
        public void outcome(IIII_Result result) {
            result.r1 = leaders.get();
            result.r2 = ticks[0];
            result.r3 = ticks[1];
            result.r4 = overlaps.get();
        }
    }

    /** The result is whether the watchdog acted, whether the tick ended while it did, and the ticks that followed. */
    @JCStressTest
    @Outcome(id = "false, false, 1", expect = ACCEPTABLE, desc = "The tick ended first.")
    @Outcome(id = "true, false, 0", expect = ACCEPTABLE, desc = "The node was isolated, and ticked no more.")
    @Outcome(expect = FORBIDDEN, desc = "The interrupt could have landed in a later tick, or an isolated node ran.")
    @State
    public static class TheWatchdogActsOnOneTick {
        private final Stage stage = new Stage(ctx -> {});
        private final NodeSlot node = stage.nodes.get(0);
        private volatile boolean ended;

        @Actor
        public void lane(ZZI_Result result) {
            stage.walk(0);
            ended = true;
            stage.walk(1);
            result.r3 = (int) node.tick.number() - 1;
        }

        @Actor
        public void watchdog(ZZI_Result result) {
            long token;
            do {
                token = node.state.token();
            } while (token == NodeState.NO_TICK && !ended);
            result.r1 = token != NodeState.NO_TICK && !ended && node.state.strike(token);
            if (result.r1) {
                node.state.add(Reason.ISOLATED, true);
                result.r2 = ended;
                node.state.struck();
            }
        }
    }
}
