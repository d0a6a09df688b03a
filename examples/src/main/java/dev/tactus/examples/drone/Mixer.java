package dev.tactus.examples.drone;

import dev.tactus.Node;
import dev.tactus.TickContext;
import java.util.Objects;

/** Shares thrust and torque out among the motors. */
final class Mixer implements Node {
    private final Bus.Throttles motors = new Bus.Throttles();

    @Override
    public void tick(TickContext ctx) {
        Bus.Effort effort = Objects.requireNonNull(ctx.latest(Bus.EFFORT));
        for (int i = 0; i < Airframe.MOTORS; i++) {
            double newtons = effort.thrust
                    + (Airframe.roll(i) * effort.torque.x + Airframe.pitch(i) * effort.torque.y) / Airframe.ARM
                    + Airframe.yaw(i) * effort.torque.z / Airframe.TORQUE_PER_THRUST;
            motors.throttle[i] = Math.max(0, Math.min(1, newtons / Airframe.MOTORS / Airframe.MAX_THRUST));
        }
        ctx.publish(Bus.THROTTLES, motors);
    }
}
