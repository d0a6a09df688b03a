package dev.tactus.benchmarks;

import dev.tactus.Node;
import dev.tactus.Scheduler;
import dev.tactus.Units;
import dev.tactus.rt.WaitStrategy;
import java.time.Duration;

/** One node on the main lane, under {@code preferRt()}. As in each peer, the first thing that it does is read the clock. */
record TactusTicker(WaitStrategy strategy) implements Ticker {

    @Override
    public Round measure(long periodNanos, Duration length) throws Exception {
        Samples lateness = new Samples((int) (length.toNanos() / periodNanos));
        long[] unserved = {0};
        // The least that the scheduler's clock has been ahead of a reading just before it, which errs towards late.
        long[] offset = {Long.MAX_VALUE};
        try (Scheduler robot =
                Scheduler.create().preferRt().waitStrategy(strategy).verbose(false)) {
            Node node = ctx -> {
                long entered = System.nanoTime();
                offset[0] = Math.min(offset[0], robot.nowNanos() - entered);
                long late = entered + offset[0] - unserved[0];
                if (unserved[0] >= SETTLE.toNanos()) {
                    lateness.add(late);
                }
                unserved[0] = ctx.nowNanos() + periodNanos;
            };
            robot.add("probe", node).rate(Units.hz(1e9 / periodNanos)).build();
            Background run = new Background(robot, SETTLE);
            double cores = Ticker.coresDuring(ProcessHandle.current(), length);
            run.stop();
            return new Round(lateness, cores);
        }
    }
}
