package dev.tactus.examples.agv;

import dev.tactus.Node;
import dev.tactus.TickContext;
import dev.tactus.examples.Device;
import dev.tactus.examples.Planar;
import dev.tactus.examples.Planar.Pose;

/** The simulated world: four walls, a shelf, and a vehicle on two wheels that cannot change speed at once. */
final class Warehouse implements Node {
    static final double WIDTH = 5;
    static final double DEPTH = 3.5;
    static final double TRACK = 0.3;
    static final double RADIUS = 0.15;
    static final double START_X = 0.7;
    static final double START_Y = 1.3;
    static final double DOCK_X = 4.15;
    static final double DOCK_Y = 1.25;

    private static final double SHELF_LEFT = 2.1;
    private static final double SHELF_RIGHT = 2.6;
    private static final double SHELF_END = 1.7;
    private static final double ACCELERATION = 5;

    /** If the computer stalls for longer, the world stalls with it. */
    private static final double LONGEST_STEP_SECONDS = 0.02;

    private final Device motorBoard;
    private final Pose pose = start();
    private final Bus.Wheels speed = new Bus.Wheels();
    private final Bus.Wheels rolled = new Bus.Wheels();

    Warehouse(Device motorBoard) {
        this.motorBoard = motorBoard;
    }

    static Pose start() {
        Pose start = new Pose();
        start.x = START_X;
        start.y = START_Y;
        return start;
    }

    /** The distance from a point to the nearest wall or shelf. */
    static double clearance(double x, double y) {
        double walls = Math.min(Math.min(x, WIDTH - x), Math.min(y, DEPTH - y));
        double shelf =
                Planar.length(Math.max(0, Math.max(SHELF_LEFT - x, x - SHELF_RIGHT)), Math.max(0, y - SHELF_END));
        return Math.min(walls, shelf);
    }

    @Override
    public void tick(TickContext ctx) {
        double dt = Math.min(ctx.dtSeconds(), LONGEST_STEP_SECONDS);
        speed.left += Planar.clamp(motorBoard.get(Motors.LEFT) - speed.left, ACCELERATION * dt);
        speed.right += Planar.clamp(motorBoard.get(Motors.RIGHT) - speed.right, ACCELERATION * dt);
        pose.advance((speed.left + speed.right) / 2 * dt, (speed.right - speed.left) / TRACK * dt);
        // The wheels slip a little, so the encoders drift from the truth.
        rolled.left += speed.left * dt * (1 + 0.01 * ctx.random().nextGaussian());
        rolled.right += speed.right * dt * (1 + 0.01 * ctx.random().nextGaussian());
        if (clearance(pose.x, pose.y) < RADIUS) {
            ctx.emergencyStop("the bumper was hit");
        }
        ctx.publish(Bus.TRUE_POSE, pose);
        ctx.publish(Bus.TRUE_SPEED, speed);
        ctx.publish(Bus.TRUE_ROLL, rolled);
    }
}
