package dev.tactus.examples.drone;

import static dev.tactus.Units.ms;
import static dev.tactus.Units.us;

import dev.tactus.Scheduler;
import dev.tactus.ardupilot.ApScheduler;
import dev.tactus.ardupilot.TaskTable;
import dev.tactus.examples.Fault;
import java.util.function.Consumer;

/** The same quadcopter, flown from an ArduPilot-style task table at 400 Hz, with two native nodes beside it. */
public final class Copter extends Drone {
    private final Consumer<String> out;

    /** A copter that tells {@code out} of its progress, from threads that may block. */
    public Copter(Consumer<String> out) {
        super(out);
        this.out = out;
    }

    @Override
    public void assemble(Scheduler robot) {
        robot.name("copter").watchdog(ms(400));
        Fault.clear(robot);
        ApScheduler ap = ApScheduler.on(robot).setParameter("SCHED_DEBUG", 1).console(out);
        TaskTable table = TaskTable.create()
                .fast("airframe", new Airframe(speedControllers))
                .fast("imu", Fault.mute(new Sensors()::readImu))
                .fast("attitude", Fault.burden(new AttitudeController(), us(2200)))
                .fast("mixer", new Mixer())
                .fast("motors", new Motors(speedControllers))
                .task("mocap", Sensors::readPosition, 200, 100, 6)
                .task("position", new PositionController(gainFactor), 200, 150, 9)
                .task("planner", Fault.strike(new Planner()), 25, 900, 30)
                .task("vibration", Sensors::checkVibration, 50, 500, 60)
                .task("update_logging", ap::updateLogging, 1, 75, 120);
        ap.init(table);
        robot.drivers("airframe*")
                .requires("position", Bus.FIX, MAX_AGE)
                .requires("attitude*", Bus.ATTITUDE, MAX_AGE)
                .requires("attitude*", Bus.FORCE, MAX_AGE)
                .requires("mixer*", Bus.EFFORT, MAX_AGE);
        robot.actuators("motors*").requires("motors*", Bus.THROTTLES, MAX_AGE).addCriticalNode("motors*", ms(400));
        addReporters(robot);
    }
}
