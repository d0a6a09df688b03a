package dev.tactus.examples.boat;

import dev.tactus.Node;
import dev.tactus.TickContext;
import dev.tactus.examples.Device;

/** The simulated world: a hull with quadratic drag and a lagging turn, in a current, on a battery that runs down. */
final class Lake implements Node {
    private static final double THRUST = 8;
    private static final double DRAG = 0.5;
    private static final double TURN_PER_METRE = 0.7;
    private static final double TURN_LAG_SECONDS = 0.2;
    private static final double CURRENT = 0.2;

    /** If the computer stalls for longer, the world stalls with it. */
    private static final double LONGEST_STEP_SECONDS = 0.05;

    private final Device board;
    private final Bus.State boat = new Bus.State();
    private double charge = 1;

    Lake(Device board) {
        this.board = board;
    }

    @Override
    public void tick(TickContext ctx) {
        double dt = Math.min(ctx.dtSeconds(), LONGEST_STEP_SECONDS);
        double throttle = board.get(Drive.THROTTLE);
        double rudder = board.get(Drive.RUDDER);
        boat.speed += (THRUST * throttle - DRAG * boat.speed * boat.speed) * dt;
        boat.turnRate += (TURN_PER_METRE * boat.speed * rudder - boat.turnRate) * dt / TURN_LAG_SECONDS;
        boat.pose.advance(boat.speed * dt, boat.turnRate * dt);
        boat.pose.y -= CURRENT * dt;
        charge = Math.max(0, charge - (0.002 + 0.02 * throttle) * dt);
        boat.volts = 10.2 + 2.4 * charge - 0.3 * throttle;
        ctx.publish(Bus.TRUTH, boat);
    }
}
