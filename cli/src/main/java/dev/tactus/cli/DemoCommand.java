package dev.tactus.cli;

import dev.tactus.EmergencyStopException;
import dev.tactus.Node;
import dev.tactus.Scheduler;
import dev.tactus.Units;
import dev.tactus.blackbox.internal.text.Text;
import dev.tactus.examples.Demo;
import dev.tactus.examples.Fault;
import dev.tactus.examples.agv.Agv;
import dev.tactus.examples.boat.Boat;
import dev.tactus.examples.drone.Copter;
import dev.tactus.examples.drone.Drone;
import dev.tactus.examples.formation.Formation;
import dev.tactus.internal.record.RecordingFile;
import dev.tactus.replay.Replay;
import dev.tactus.replay.ReplayResult;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code tactus demo}. */
@Command(name = "demo", description = "Runs a simulated robot.")
final class DemoCommand extends Subcommand {
    /** A mission takes a few seconds. Even a machine that gives it a tenth of its cycles is done by now. */
    private static final Duration GIVE_UP = Duration.ofSeconds(90);

    /** A fault may well keep the mission from ending. This is long enough to see what comes of it. */
    private static final Duration WITH_FAULT = Duration.ofSeconds(4);

    /** Time for the JIT compiler, during which a miss says nothing of the robot. */
    private static final Duration WARMUP = Duration.ofMillis(300);

    private static final Map<String, Function<Consumer<String>, Demo>> ROBOTS = new TreeMap<>(Map.of(
            "drone",
            Drone::new,
            "copter",
            Copter::new,
            "formation",
            Formation::new,
            "agv",
            Agv::new,
            "boat",
            out -> new Boat(out, Path.of("boat-logs"))));

    @Parameters(
            arity = "0..1",
            paramLabel = "ROBOT",
            description = "drone (the default), copter, agv, boat or formation.")
    private @Nullable String name;

    @Option(
            names = "--for",
            paramLabel = "TIME",
            description = "Run this long, such as 5s, not until the mission ends.")
    private @Nullable Duration duration;

    @Option(
            names = "--fault",
            paramLabel = "KIND",
            description = "What goes wrong after one second: hang, throw, slow, overload, crash or silent (a sensor).")
    private Fault fault = Fault.NONE;

    @Option(
            names = "--blackbox",
            paramLabel = "DIR",
            description = "The blackbox's folder; ./blackbox-runs by default.")
    private Path blackbox = BlackboxCommand.DEMO_FOLDER;

    @Option(names = "--record", paramLabel = "FILE", description = "Record the run, for --replay.")
    private @Nullable Path record;

    @Option(
            names = "--replay",
            paramLabel = "FILE",
            description = "Replay a recording in place of running; exits 0 only if it is identical.")
    private @Nullable Path replay;

    @Option(names = "--mutate", description = "Raise one controller's gain by 1%%, for --replay to find.")
    private boolean mutate;

    @Option(
            names = "--metrics",
            paramLabel = "PORT",
            description = "Serve Prometheus metrics on this port of the loopback address; 0 picks one.")
    private @Nullable Integer metricsPort;

    @Option(names = "--log-misses", description = "Log misses as they happen; the closing table counts them anyway.")
    private boolean logMisses;

    @Override
    public Integer call() throws IOException {
        if (duration != null && duration.isZero()) {
            throw mistake("--for needs a time above zero");
        }
        if (metricsPort != null && (metricsPort < 0 || metricsPort > 0xFFFF)) {
            throw mistake("--metrics is " + metricsPort + "; give a port from 0 to 65535");
        }
        if (replay != null) {
            return replay(replay);
        }
        if (!logMisses) {
            System.setProperty("org.slf4j.simpleLogger.log.dev.tactus.Scheduler.timing", "error");
        }
        Demo demo = demo("drone", out()::println);
        try (Scheduler robot = Scheduler.create()
                        .preferRt()
                        .verbose(false)
                        .warmup(WARMUP)
                        .blackbox(64, blackbox);
                MetricsServer metrics = metricsPort == null ? null : new MetricsServer(metricsPort, robot)) {
            demo.assemble(record == null ? robot : robot.withRecording(record));
            if (metrics != null) {
                out().println("Metrics are at " + metrics.address());
            }
            String folder = Text.oneLine(blackbox.toString());
            out().println("The blackbox is in " + folder + "; read it with 'tactus blackbox dump " + folder + "'.");
            return run(demo, robot);
        }
    }

    private Demo demo(String otherwise, Consumer<String> progress) {
        String chosen = name == null ? otherwise : name;
        Function<Consumer<String>, Demo> maker = ROBOTS.get(chosen.toLowerCase(Locale.ROOT));
        if (maker == null) {
            throw mistake("there is no demo '" + chosen + "'; choose " + String.join(", ", ROBOTS.keySet()));
        }
        Demo demo = maker.apply(progress);
        if (mutate) {
            demo.mutate();
        }
        return demo;
    }

    private int run(Demo demo, Scheduler robot) {
        Duration length = duration;
        if (fault != Fault.NONE) {
            // A fault takes real time, which a virtual clock would not see.
            robot.deterministic(false).publish(Fault.INJECTED, fault);
            length = length == null ? WITH_FAULT : length;
        }
        if (length == null) {
            Node stopWhenDone = ctx -> {
                if (demo.isDone(robot)) {
                    robot.stop();
                }
            };
            robot.add("mission", stopWhenDone)
                    .order(Integer.MAX_VALUE)
                    .rate(Units.hz(2))
                    .asyncIo()
                    .driver()
                    .build();
        }
        try {
            robot.runFor(length == null ? GIVE_UP : length);
        } catch (EmergencyStopException stop) {
            report(demo, robot, out());
            throw stop;
        }
        report(demo, robot, out());
        return length != null || demo.isDone(robot) ? 0 : 1;
    }

    private int replay(Path file) throws IOException {
        if (record != null || duration != null || metricsPort != null || fault != Fault.NONE) {
            throw mistake("--replay plays a whole recording, and takes no --record, --for, --fault or --metrics");
        }
        String recordedName;
        try (RecordingFile recording = new RecordingFile(file)) {
            recordedName = recording.info.name();
        }
        if (name == null && !ROBOTS.containsKey(recordedName)) {
            throw new IOException(file + " is a recording of '" + recordedName
                    + "', which is no demo. Replay it through its own nodes, with Replay.of");
        }
        try (Scheduler robot = Scheduler.create().verbose(false)) {
            demo(recordedName, line -> {}).assemble(robot);
            ReplayResult result = Replay.of(file, robot).run();
            out().println(result);
            return result.isIdentical() ? 0 : 1;
        }
    }

    private static void report(Demo demo, Scheduler robot, PrintWriter out) {
        out.println("\n" + robot.status() + "\n\n" + robot.schedulerName() + ": " + demo.outcome(robot));
    }
}
