package dev.tactus.examples.drone;

import dev.tactus.Node;
import dev.tactus.TickContext;
import java.util.Objects;

/** Turns the planned leg and the measured position into the force that the rotors should make. */
final class PositionController implements Node {
    private static final double POSITION_GAIN = 18;
    private static final double VELOCITY_GAIN = 7;

    /** The attitude takes about this long to follow, so the planned acceleration is asked for this much early. */
    private static final double LEAD_SECONDS = 0.07;

    private final Vec3 position = new Vec3();
    private final Vec3 velocity = new Vec3();
    private final Vec3 unused = new Vec3();
    private final Bus.Force force = new Bus.Force();

    private final double positionGain;

    PositionController(double gainFactor) {
        positionGain = POSITION_GAIN * gainFactor;
    }

    @Override
    public void tick(TickContext ctx) {
        Bus.Fix fix = Objects.requireNonNull(ctx.latest(Bus.FIX));
        Leg leg = ctx.latest(Bus.LEG);
        if (leg == null) {
            return;
        }
        Vec3 wanted = force.newtons;
        leg.sample(fix.flightSeconds + LEAD_SECONDS, position, velocity, wanted);
        leg.sample(fix.flightSeconds, position, velocity, unused);
        wanted.add(position.add(fix.position, -1), positionGain).add(velocity.add(fix.velocity, -1), VELOCITY_GAIN);
        wanted.z = Math.max(wanted.z + Airframe.GRAVITY, 2);
        // No more than 45 degrees of tilt.
        double sideways = Math.sqrt(wanted.x * wanted.x + wanted.y * wanted.y);
        double limit = sideways > wanted.z ? wanted.z / sideways : 1;
        wanted.set(wanted.x * limit, wanted.y * limit, wanted.z).scale(Airframe.MASS);
        ctx.publish(Bus.FORCE, force);
        ctx.recordValue("altitude", fix.position.z);
        ctx.recordValue("tracking error", position.length());
    }
}
