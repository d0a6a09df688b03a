package dev.tactus.benchmarks;

import dev.tactus.blackbox.internal.text.Table;
import dev.tactus.blackbox.internal.text.Text;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.List;

/** The time from {@code emergencyStop()} to an idle actuator's {@code enterSafeState}, beside a bare thread's wake-up. */
final class EmergencyStopBenchmark implements Benchmark {
    private static final double TARGET = 2;

    @Override
    public String run(boolean quick) throws Exception {
        Table table = new Table(1, "robot", "stops", "stop p50", "wake-up p50", "stop p99", "wake-up p99", "p99 ratio");
        StringBuilder verdicts = new StringBuilder();
        int trials = quick ? 10 : 1000;
        for (boolean troubled : List.of(false, true)) {
            Samples stops = new Samples(trials);
            Samples wakeUps = new Samples(trials);
            for (int i = 0; i < trials; i++) {
                EmergencyStopTrial.Result result = EmergencyStopTrial.run(troubled);
                stops.add(result.stopNanos());
                wakeUps.add(result.wakeUpNanos());
            }
            String robot = troubled ? "a blocked node of each class, a busy core" : "quiet";
            double ratio = row(table, robot, stops, wakeUps);
            verdicts.append('\n')
                    .append(Benchmark.verdict(ratio <= TARGET, "p99 within 2x of the wake-up: " + robot, ratio));
        }
        firstStops(table, quick ? 2 : 40);
        return table + "\n"
                + (EmergencyStopTrial.isRealTime() ? "Both threads are real-time." : "Neither thread is real-time.")
                + verdicts;
    }

    /** A robot's one emergency stop is the first in its JVM, where only the rehearsal has warmed the code. */
    private static void firstStops(Table table, int jvms) throws IOException, InterruptedException {
        Samples stops = new Samples(jvms);
        Samples wakeUps = new Samples(jvms);
        List<String> flags = ManagementFactory.getRuntimeMXBean().getInputArguments();
        for (int i = 0; i < jvms; i++) {
            List<String> lines = Jvm.outputOf(Jvm.running(flags, EmergencyStopTrial.class))
                    .lines()
                    .toList();
            stops.add(Long.parseLong(lines.get(lines.size() - 2)));
            wakeUps.add(Long.parseLong(lines.get(lines.size() - 1)));
        }
        row(table, "quiet, the first stop in a new JVM", stops, wakeUps);
    }

    private static double row(Table table, String robot, Samples stops, Samples wakeUps) {
        double ratio = (double) stops.percentile(99) / wakeUps.percentile(99);
        table.row(
                robot,
                stops.count(),
                Text.time(stops.percentile(50)),
                Text.time(wakeUps.percentile(50)),
                Text.time(stops.percentile(99)),
                Text.time(wakeUps.percentile(99)),
                Benchmark.fixed(ratio, 2) + "x");
        return ratio;
    }
}
