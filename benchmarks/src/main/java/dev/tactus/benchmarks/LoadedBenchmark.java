package dev.tactus.benchmarks;

import static dev.tactus.benchmarks.Contest.EXECUTOR;
import static dev.tactus.benchmarks.Contest.HYBRID;
import static dev.tactus.benchmarks.Contest.IHMC;

import dev.tactus.Scheduler;
import dev.tactus.Units;
import java.time.Duration;
import java.util.List;

/** Lateness beside garbage and a busy core, at 1 and 10 kHz, in a JVM for each collector. */
final class LoadedBenchmark implements Benchmark {

    /** One collector's half. The load is a second scheduler, so that every ticker meets the same. */
    static final class Trial {
        private Trial() {}

        public static void main(String[] args) throws Exception {
            boolean quick = Boolean.parseBoolean(args[0]);
            byte[][] kept = new byte[20_000][];
            Scheduler load = Scheduler.create().name("load").verbose(false);
            load.add("garbage", ctx -> {
                        for (int i = 0; i < 2000; i++) {
                            kept[ctx.random().nextInt(kept.length)] = new byte[1000];
                        }
                    })
                    .rate(Units.hz(100))
                    .compute()
                    .build();
            load.add("busy", ctx -> Benchmark.spinUntil(System.nanoTime() + 10_000_000))
                    .rate(Units.hz(10_000))
                    .asyncIo()
                    .build();
            Background run = new Background(load, Duration.ZERO);
            for (long period : quick ? new long[] {100_000} : new long[] {100_000, 1_000_000}) {
                Contest contest = new Contest(
                        period, quick ? 1 : 10, Duration.ofMillis(quick ? 300 : 1200), HYBRID, EXECUTOR, IHMC);
                double ratio = contest.ratio(HYBRID, 99.9, EXECUTOR, IHMC);
                System.out.println(contest + Benchmark.verdict(ratio < 1, "p99.9 ahead of both Java peers", ratio));
            }
            run.stop();
        }
    }

    @Override
    public String run(boolean quick) throws Exception {
        StringBuilder text = new StringBuilder("200 MB of garbage a second, and a thread that never rests");
        for (String collector : List.of("ZGC", "G1GC")) {
            text.append("\n\n" + collector + "\n")
                    .append(Jvm.outputOf(Jvm.running(List.of("-Xmx512m", "-XX:+Use" + collector), Trial.class, quick))
                            .strip());
        }
        return text.toString();
    }
}
