package dev.tactus.examples.agv;

import dev.tactus.Node;
import dev.tactus.TickContext;
import dev.tactus.examples.Planar;
import dev.tactus.examples.Planar.Pose;
import java.util.Objects;

/** Steers at the planner's target. It only turns while the way is blocked, and stands still at the dock. */
final class Steering implements Node {
    private static final double TOP_SPEED = 1.1;
    private static final double TURN_GAIN = 4;

    private final Bus.Wheels drive = new Bus.Wheels();
    private final Bus.Wheels stopped = new Bus.Wheels();
    private final double turnGain;

    Steering(double gainFactor) {
        turnGain = TURN_GAIN * gainFactor;
    }

    @Override
    public void tick(TickContext ctx) {
        Pose pose = Objects.requireNonNull(ctx.latest(Bus.POSE));
        Pose target = Objects.requireNonNull(ctx.latest(Bus.TARGET));
        if (Agv.isDocked(pose)) {
            ctx.publish(Bus.DRIVE, stopped);
            return;
        }
        double bearing = pose.bearingTo(target.x, target.y);
        boolean clear = Boolean.FALSE.equals(ctx.latest(Bus.BLOCKED));
        double speed =
                Math.min(TOP_SPEED, 3 * pose.distanceTo(target.x, target.y)) * Math.max(0, 1 - Math.abs(bearing));
        double turn = Planar.clamp(turnGain * bearing, 3) * Warehouse.TRACK / 2;
        drive.left = (clear ? speed : 0) - turn;
        drive.right = (clear ? speed : 0) + turn;
        ctx.publish(Bus.DRIVE, drive);
        ctx.recordValue("speed", (drive.left + drive.right) / 2);
    }
}
