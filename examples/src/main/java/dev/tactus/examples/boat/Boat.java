package dev.tactus.examples.boat;

import static dev.tactus.Units.hz;
import static dev.tactus.Units.ms;
import static dev.tactus.Units.secs;

import dev.tactus.FailurePolicy;
import dev.tactus.Node;
import dev.tactus.Scheduler;
import dev.tactus.Topic;
import dev.tactus.examples.Demo;
import dev.tactus.examples.Device;
import dev.tactus.examples.Fault;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * The boat, wired up. What telemetry and logging do on the main lane is sheddable, and logging has the higher order, so
 * under overload logs go first, then telemetry, and control never. Control goes on estimating without its sensors, for
 * the shore's sake, so it is the drive that requires them.
 */
public final class Boat implements Demo {
    final Device board = new Device(2);
    private final Consumer<String> shore;
    private final Path logs;
    private double gainFactor = 1;

    /** A boat that sends its telemetry to {@code shore}, from threads that may block, and logs under {@code logs}. */
    public Boat(Consumer<String> shore, Path logs) {
        this.shore = shore;
        this.logs = logs;
    }

    @Override
    public void assemble(Scheduler robot) {
        Radio radio = new Radio(shore);
        robot.name("boat").tickRate(hz(100)).watchdog(ms(400));
        Fault.clear(robot);
        robot.add("lake", new Lake(board)).order(0).rate(hz(100)).driver().build();
        robot.add("sensor-io", Fault.mute(new SensorIo()))
                .order(1)
                .rate(hz(50))
                .asyncIo()
                .build();
        robot.add("control", Fault.burden(new Control(gainFactor), ms(8.3)))
                .order(10)
                .rate(hz(100))
                .budget(ms(9))
                .critical()
                .build();
        robot.add("drive", new Drive(board))
                .order(11)
                .rate(hz(100))
                .requires(Bus.HELM, ms(250))
                .requires(Bus.COMPASS, ms(500))
                .requires(Bus.GPS, ms(500))
                .actuator()
                .critical()
                .build();
        robot.add("alerts", radio::sendAlert).order(20).on(Bus.ALERTS).build();
        robot.add("telemetry", Fault.strike(copyEstimateTo(Bus.SNAPSHOTS)))
                .order(50)
                .rate(hz(10))
                .budget(ms(2))
                .sheddable()
                .failurePolicy(FailurePolicy.skip(2, ms(500)))
                .build();
        robot.add("radio", radio::sendSnapshots)
                .order(51)
                .rate(hz(10))
                .asyncIo()
                .build();
        robot.add("housekeeping", new Housekeeping(robot))
                .driver()
                .order(60)
                .rate(hz(2))
                .asyncIo()
                .build();
        robot.add("log-sampler", copyEstimateTo(Bus.LOG))
                .order(90)
                .rate(hz(100))
                .budget(ms(4))
                .sheddable()
                .build();
        robot.add("logbook", new Logbook(logs))
                .driver()
                .order(91)
                .rate(hz(2))
                .asyncIo()
                .sheddable()
                .watchdog(secs(10))
                .build();
    }

    @Override
    public void mutate() {
        gainFactor = 1.01;
    }

    private static Node copyEstimateTo(Topic<Bus.State> queue) {
        return ctx -> {
            Bus.State estimate = ctx.latest(Bus.ESTIMATE);
            if (estimate != null) {
                ctx.publish(queue, estimate);
            }
        };
    }

    private static int reached(Scheduler robot) {
        Bus.State estimate = robot.latest(Bus.ESTIMATE);
        return estimate == null ? 0 : estimate.waypointsReached;
    }

    @Override
    public boolean isDone(Scheduler robot) {
        return reached(robot) == Control.COURSE.size();
    }

    @Override
    public String outcome(Scheduler robot) {
        return "rounded " + reached(robot) + " of " + Control.COURSE.size() + " buoys; the track is under " + logs;
    }
}
