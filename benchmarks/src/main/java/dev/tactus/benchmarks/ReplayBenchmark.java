package dev.tactus.benchmarks;

import dev.tactus.Scheduler;
import dev.tactus.blackbox.internal.text.Table;
import dev.tactus.examples.drone.Drone;
import dev.tactus.replay.Replay;
import dev.tactus.replay.ReplayResult;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;

/** The drone demo: how fast it replays, what recording it allocates on the lane, and how memory grows with its length. */
final class ReplayBenchmark implements Benchmark {
    /** Less than a byte for each tick that the longer recording adds. */
    private static final long FLAT_BYTES_A_SECOND = 4000;

    /** Records a flight on the virtual clock and replays it. Prints the heap in use at the last tick of each. */
    static final class Memory {
        private Memory() {}

        public static void main(String[] args) {
            Path file = Path.of(args[0]);
            long lastTick = Long.parseLong(args[1]) * 1000;
            try (Scheduler robot = drone().deterministic(true).withRecording(file)) {
                for (long tick = 0; tick < lastTick; tick++) {
                    robot.tickOnce();
                }
                System.out.println(heap());
            }
            try (Scheduler robot = drone();
                    Replay replay = Replay.of(file, robot)) {
                if (!replay.stepTo("imu", lastTick)) {
                    throw new IllegalStateException("the replay ended early: " + replay.run());
                }
                System.out.println(heap());
                requireIdentical(replay.run());
            }
        }

        private static long heap() {
            ManagementFactory.getMemoryMXBean().gc();
            return ManagementFactory.getMemoryPoolMXBeans().stream()
                    .filter(pool -> pool.getCollectionUsage() != null)
                    .mapToLong(pool -> pool.getCollectionUsage().getUsed())
                    .sum();
        }
    }

    private static Scheduler drone() {
        Scheduler robot = Scheduler.create().verbose(false);
        new Drone(line -> {}).assemble(robot);
        return robot;
    }

    private static void requireIdentical(ReplayResult result) {
        if (!result.isIdentical()) {
            throw new IllegalStateException("the drone's replay is " + result);
        }
    }

    @Override
    public String run(boolean quick) throws Exception {
        try (TempFolder folder = TempFolder.create()) {
            return speed(folder.path().resolve("speed.trec"), quick ? 20 : 60, quick ? 3 : 7) + "\n\n"
                    + allocation(folder.path().resolve("live.trec"), Duration.ofMillis(quick ? 500 : 5000)) + "\n\n"
                    + memory(folder.path(), quick ? 2 : 20);
        }
    }

    private static String speed(Path file, int seconds, int rounds) throws IOException {
        try (Scheduler robot = drone().deterministic(true).withRecording(file)) {
            robot.runFor(Duration.ofSeconds(seconds));
        }
        long first = replayNanos(file);
        Samples later = new Samples(rounds);
        for (int round = 0; round < rounds; round++) {
            later.add(replayNanos(file));
        }
        double flight = seconds * 1e9;
        return "replay of a " + seconds + " s flight (" + Benchmark.fixed(Files.size(file) / 1e6, 1) + " MB): "
                + Benchmark.fixed(flight / later.percentile(50), 0) + "x real time ("
                + Benchmark.fixed(flight / later.percentile(100), 0) + " to "
                + Benchmark.fixed(flight / later.percentile(0), 0) + "); the first in this JVM, "
                + Benchmark.fixed(flight / first, 0) + "x\n"
                + Benchmark.verdict(flight / later.percentile(50) >= 100, "100x real time or more");
    }

    private static long replayNanos(Path file) {
        try (Scheduler robot = drone()) {
            long began = System.nanoTime();
            requireIdentical(Replay.of(file, robot).run());
            return System.nanoTime() - began;
        }
    }

    private static String allocation(Path file, Duration length) throws InterruptedException, ExecutionException {
        Table table = new Table(1, "main lane, on the real clock", "cycles", "bytes");
        long bytes = laneBytes("recording", drone().withRecording(file), length, table);
        // A recording that had stopped would allocate nothing too.
        replayNanos(file);
        return table + "\n" + Benchmark.verdict(bytes == 0, "recording allocates 0 bytes on the lane");
    }

    private static long laneBytes(String name, Scheduler drone, Duration length, Table table)
            throws InterruptedException, ExecutionException {
        try (Scheduler robot = drone.preferRt()) {
            Background run = new Background(robot, Duration.ofSeconds(3));
            Background.Allocation lane = run.allocationDuring(length);
            run.stop();
            table.row(name, lane.cycles(), lane.bytes());
            return lane.bytes();
        }
    }

    private static String memory(Path folder, int seconds) throws IOException, InterruptedException {
        Table table = new Table(1, "heap after a collection, in kB", "file", "recording", "replay");
        long[] shorter = heaps(folder, seconds, table);
        long[] longer = heaps(folder, 10 * seconds, table);
        long growth = Math.max(longer[0] - shorter[0], longer[1] - shorter[1]);
        return table + "\n"
                + Benchmark.verdict(
                        growth < FLAT_BYTES_A_SECOND * 9 * seconds,
                        "flat over ten times the length, under a byte a tick (" + growth / 1000 + " kB more)");
    }

    /** The serial collector counts the heap to the byte, where ZGC counts pages of 2 MB. */
    private static long[] heaps(Path folder, int seconds, Table table) throws IOException, InterruptedException {
        Path file = folder.resolve(seconds + ".trec");
        List<String> flags = List.of("-Xmx128m", "-XX:+UseSerialGC", "-XX:MarkSweepAlwaysCompactCount=1");
        long[] bytes = Jvm.outputOf(Jvm.running(flags, Memory.class, file, seconds))
                .lines()
                .filter(line -> line.matches("\\d+"))
                .mapToLong(Long::parseLong)
                .toArray();
        table.row(seconds + " s flight", Files.size(file) / 1000, bytes[0] / 1000, bytes[1] / 1000);
        return bytes;
    }
}
