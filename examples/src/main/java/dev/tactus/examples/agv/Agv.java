package dev.tactus.examples.agv;

import static dev.tactus.Units.hz;
import static dev.tactus.Units.ms;

import dev.tactus.FailurePolicy;
import dev.tactus.Miss;
import dev.tactus.Scheduler;
import dev.tactus.TickContext;
import dev.tactus.examples.Demo;
import dev.tactus.examples.Device;
import dev.tactus.examples.Fault;
import dev.tactus.examples.Planar.Pose;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * The vehicle, wired up. The planner comes before the motors and takes three of their periods; they lose none. The motors
 * require the steering, that the pose, and that the encoders, so one age after the encoders fall silent all three are held.
 */
public final class Agv implements Demo {
    /** Long enough to ride out a desktop's stalls. At top speed the vehicle covers 22 cm in it. */
    static final Duration MAX_AGE = ms(200);

    /** The planner sends only every 100 ms, and takes a while over it. */
    private static final Duration MAX_TARGET_AGE = ms(350);

    final Device motorBoard = new Device(2);
    private final Motors motors = new Motors(motorBoard);
    private final Sensing.Encoders encoders = new Sensing.Encoders();
    private final Consumer<String> out;
    private final Duration planningTime;
    private double gainFactor = 1;

    /** A vehicle that tells {@code out} of its progress, from a thread that may block. */
    public Agv(Consumer<String> out) {
        this(out, ms(30));
    }

    Agv(Consumer<String> out, Duration planningTime) {
        this.out = out;
        this.planningTime = planningTime;
    }

    @Override
    public void assemble(Scheduler robot) {
        robot.name("agv").tickRate(hz(100)).watchdog(ms(400));
        Fault.clear(robot);
        robot.add("warehouse", new Warehouse(motorBoard))
                .order(-2)
                .rate(hz(100))
                .driver()
                .build();
        robot.add("encoders", Fault.mute(encoders)).order(-1).rate(hz(100)).build();
        // A miss here stops the vehicle, so the deadline is what safety needs and no tighter.
        robot.add("stop-monitor", Sensing::monitor)
                .order(0)
                .rate(hz(100))
                .deadline(ms(300))
                .onMiss(Miss.STOP)
                .critical()
                .build();
        robot.add("odometry", Fault.burden(new Sensing.Odometry(), ms(6)))
                .order(1)
                .rate(hz(100))
                .requires(Bus.ENCODERS, MAX_AGE)
                .build();
        robot.add("lidar", new Sensing.Lidar()).order(2).rate(hz(50)).build();
        robot.add("mapping", new Sensing.Mapping())
                .order(10)
                .rate(hz(10))
                .compute()
                .build();
        robot.add("planner", Fault.strike(new Planner(planningTime)))
                .order(20)
                .rate(hz(10))
                .failurePolicy(FailurePolicy.restart(3, ms(100)))
                .build();
        robot.add("steering", new Steering(gainFactor))
                .order(25)
                .rate(hz(100))
                .requires(Bus.POSE, MAX_AGE)
                .requires(Bus.SCAN, MAX_AGE)
                .requires(Bus.BLOCKED, MAX_AGE)
                .requires(Bus.TARGET, MAX_TARGET_AGE)
                .critical()
                .build();
        robot.add("motors", motors)
                .order(30)
                .rate(hz(100))
                .budget(ms(5))
                .onMiss(Miss.SKIP)
                .requires(Bus.DRIVE, MAX_AGE)
                .actuator()
                .critical()
                .build();
        robot.add("logger", this::log)
                .order(200)
                .rate(hz(1))
                .asyncIo()
                .sheddable()
                .build();
    }

    @Override
    public void mutate() {
        gainFactor = 1.01;
    }

    private void log(TickContext ctx) {
        Pose pose = ctx.latest(Bus.POSE);
        if (pose != null) {
            out.accept(String.format(Locale.ROOT, "%5.2f s  at (%.2f, %.2f) m", ctx.nowNanos() / 1e9, pose.x, pose.y));
        }
    }

    static boolean isDocked(Pose pose) {
        return pose.distanceTo(Warehouse.DOCK_X, Warehouse.DOCK_Y) < 0.08;
    }

    @Override
    public boolean isDone(Scheduler robot) {
        Pose pose = robot.latest(Bus.POSE);
        return pose != null && isDocked(pose);
    }

    @Override
    public String outcome(Scheduler robot) {
        Pose truth = Objects.requireNonNullElse(robot.latest(Bus.TRUE_POSE), Warehouse.start());
        String mission = String.format(
                Locale.ROOT,
                "%s; %.2f m from the dock",
                isDone(robot) ? "docked" : "not docked",
                truth.distanceTo(Warehouse.DOCK_X, Warehouse.DOCK_Y));
        boolean silent = robot.latest(Fault.INJECTED) == Fault.SILENT;
        return silent && motors.cutAtNanos() >= 0 ? mission + "\n" + howItStopped(robot) : mission;
    }

    private String howItStopped(Scheduler robot) {
        return String.format(
                Locale.ROOT,
                "The encoders' last message was at %.3f s, and the drive was made safe at %.3f s.\n"
                        + "That is %.1f ms later; the declared age is %d ms. The speed at the end is %.2f m/s.",
                encoders.sentAtNanos() / 1e9,
                motors.cutAtNanos() / 1e9,
                (motors.cutAtNanos() - encoders.sentAtNanos()) / 1e6,
                MAX_AGE.toMillis(),
                speed(robot));
    }

    /** How fast the faster wheel really moves, so that a vehicle that spins on the spot is not at rest. */
    static double speed(Scheduler robot) {
        Bus.Wheels wheels = robot.latest(Bus.TRUE_SPEED);
        return wheels == null ? 0 : Math.max(Math.abs(wheels.left), Math.abs(wheels.right));
    }
}
