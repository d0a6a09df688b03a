package dev.tactus.examples.drone;

import dev.tactus.Node;
import dev.tactus.TickContext;
import java.util.Objects;

/** Points the rotors along the wanted force and holds the heading: an angle loop around a rate loop. */
final class AttitudeController implements Node {
    private static final double ANGLE_GAIN = 16;
    private static final double HEADING_GAIN = 3;
    private static final double RATE_GAIN = 55;

    private final Vec3 direction = new Vec3();
    private final Bus.Effort effort = new Bus.Effort();

    @Override
    public void tick(TickContext ctx) {
        Bus.Attitude attitude = Objects.requireNonNull(ctx.latest(Bus.ATTITUDE));
        Bus.Force force = Objects.requireNonNull(ctx.latest(Bus.FORCE));
        attitude.rotation.toBody(direction.set(force.newtons));
        effort.thrust = Math.max(0, direction.z);
        direction.scale(1 / direction.length());
        double heading = 2 * attitude.rotation.z * attitude.rotation.w;
        Vec3 spinUp = effort.torque
                .set(-direction.y * ANGLE_GAIN, direction.x * ANGLE_GAIN, -heading * HEADING_GAIN)
                .add(attitude.rate, -1)
                .scale(RATE_GAIN);
        spinUp.set(spinUp.x * Airframe.TILT_INERTIA, spinUp.y * Airframe.TILT_INERTIA, spinUp.z * Airframe.YAW_INERTIA);
        ctx.publish(Bus.EFFORT, effort);
    }
}
