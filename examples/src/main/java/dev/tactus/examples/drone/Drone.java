package dev.tactus.examples.drone;

import static dev.tactus.Units.hz;
import static dev.tactus.Units.ms;
import static dev.tactus.Units.us;

import dev.tactus.Scheduler;
import dev.tactus.TickContext;
import dev.tactus.examples.Demo;
import dev.tactus.examples.Device;
import dev.tactus.examples.Fault;
import java.time.Duration;
import java.util.Locale;
import java.util.function.Consumer;

/**
 * The quadcopter, wired up. Sensing, control and mixing share the main lane, so each cycle ends with fresh throttles.
 * Each step requires the one before, so a lost sensor cuts the motors: it flies indoors, where a fall is the lesser harm.
 */
public sealed class Drone implements Demo permits Copter {
    /** Long enough to ride out a desktop's stalls. A flight computer would allow a few periods. */
    static final Duration MAX_AGE = ms(250);

    final Device speedControllers = new Device(Airframe.MOTORS);
    private final Consumer<String> out;
    double gainFactor = 1;

    /** A drone that tells {@code out} of its progress, from threads that may block. */
    public Drone(Consumer<String> out) {
        this.out = out;
    }

    @Override
    public void assemble(Scheduler robot) {
        robot.name("drone").tickRate(hz(1000)).watchdog(ms(400));
        Fault.clear(robot);
        robot.add("airframe", new Airframe(speedControllers))
                .order(0)
                .rate(hz(1000))
                .driver()
                .build();
        robot.add("imu", Fault.mute(new Sensors()::readImu))
                .order(1)
                .rate(hz(1000))
                .build();
        robot.add("mocap", Sensors::readPosition).order(2).rate(hz(200)).build();
        robot.add("position", new PositionController(gainFactor))
                .order(3)
                .rate(hz(200))
                .requires(Bus.FIX, MAX_AGE)
                .build();
        robot.add("attitude", Fault.burden(new AttitudeController(), us(650)))
                .order(4)
                .rate(hz(1000))
                .requires(Bus.ATTITUDE, MAX_AGE)
                .requires(Bus.FORCE, MAX_AGE)
                .critical()
                .build();
        robot.add("mixer", new Mixer())
                .order(5)
                .rate(hz(1000))
                .requires(Bus.EFFORT, MAX_AGE)
                .critical()
                .build();
        robot.add("motors", new Motors(speedControllers))
                .order(6)
                .rate(hz(1000))
                .requires(Bus.THROTTLES, MAX_AGE)
                .actuator()
                .critical()
                .build();
        robot.add("vibration", Sensors::checkVibration)
                .order(40)
                .rate(hz(100))
                .budget(us(450))
                .sheddable()
                .build();
        robot.add("planner", Fault.strike(new Planner()))
                .order(50)
                .rate(hz(25))
                .compute()
                .build();
        addReporters(robot);
    }

    @Override
    public final void mutate() {
        gainFactor = 1.01;
    }

    final void addReporters(Scheduler robot) {
        robot.add("announcer", this::announce).order(60).on(Bus.ARRIVAL).build();
        robot.add("logger", new FlightLog(out))
                .order(200)
                .rate(hz(2))
                .asyncIo()
                .sheddable()
                .build();
    }

    private void announce(TickContext ctx) {
        Bus.Arrival arrival = ctx.poll(Bus.ARRIVAL);
        if (arrival != null) {
            out.accept(String.format(
                    Locale.ROOT, "%5.2f s  reached waypoint %d", arrival.flightSeconds(), arrival.waypoint()));
        }
    }

    private static int reached(Scheduler robot) {
        Bus.Arrival last = robot.latest(Bus.ARRIVAL);
        return last == null ? 0 : last.waypoint();
    }

    @Override
    public boolean isDone(Scheduler robot) {
        return reached(robot) == Planner.WAYPOINTS.size();
    }

    /** How far the drone really is from the waypoint that it is flying to or holding. */
    static double positionError(Scheduler robot) {
        Bus.Fix truth = robot.latest(Bus.TRUE_FIX);
        Bus.Point goal = Planner.WAYPOINTS.get(Math.min(reached(robot), Planner.WAYPOINTS.size() - 1));
        return goal.distanceTo(truth == null ? new Vec3() : truth.position);
    }

    @Override
    public String outcome(Scheduler robot) {
        return String.format(
                Locale.ROOT,
                "reached %d of %d waypoints; position error %.3f m",
                reached(robot),
                Planner.WAYPOINTS.size(),
                positionError(robot));
    }
}
