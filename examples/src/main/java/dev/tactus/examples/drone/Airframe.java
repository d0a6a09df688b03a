package dev.tactus.examples.drone;

import dev.tactus.Node;
import dev.tactus.TickContext;
import dev.tactus.examples.Device;

/** The simulated world: a rigid body with four lagging rotors in an X, under gravity and drag, above the ground. */
final class Airframe implements Node {
    static final int MOTORS = 4;
    static final double GRAVITY = 9.81;
    static final double MASS = 0.8;
    static final double TILT_INERTIA = 0.004;
    static final double YAW_INERTIA = 0.007;
    static final double ARM = 0.12;
    static final double MAX_THRUST = 6;
    static final double TORQUE_PER_THRUST = 0.02;

    private static final double MOTOR_LAG_SECONDS = 0.012;
    private static final double DRAG = 0.08;

    /** If the computer stalls for longer, the world stalls with it: a laptop's hiccup should not crash the drone. */
    private static final double LONGEST_STEP_SECONDS = 0.005;

    private final Device speedControllers;
    private final Bus.Attitude attitude = new Bus.Attitude();
    private final Bus.Fix fix = new Bus.Fix();
    private final double[] thrust = new double[MOTORS];
    private final Vec3 torque = new Vec3();
    private final Vec3 force = new Vec3();

    Airframe(Device speedControllers) {
        this.speedControllers = speedControllers;
    }

    /** The sign of a motor's torque about the x, y and z axes. */
    static int roll(int motor) {
        return motor < 2 ? 1 : -1;
    }

    static int pitch(int motor) {
        return motor % 2 == 0 ? 1 : -1;
    }

    static int yaw(int motor) {
        return roll(motor) * pitch(motor);
    }

    @Override
    public void tick(TickContext ctx) {
        double dt = Math.min(ctx.dtSeconds(), LONGEST_STEP_SECONDS);
        double lift = 0;
        torque.set(0, 0, 0);
        for (int i = 0; i < MOTORS; i++) {
            double wanted = speedControllers.get(i) * MAX_THRUST;
            thrust[i] += (wanted - thrust[i]) * dt / (MOTOR_LAG_SECONDS + dt);
            lift += thrust[i];
            torque.add(force.set(roll(i) * ARM, pitch(i) * ARM, yaw(i) * TORQUE_PER_THRUST), thrust[i]);
        }
        spin(dt);
        move(lift, dt);
        ctx.publish(Bus.TRUE_ATTITUDE, attitude);
        ctx.publish(Bus.TRUE_FIX, fix);
    }

    /** Euler's equations for a body that is symmetric about z. */
    private void spin(double dt) {
        Vec3 rate = attitude.rate;
        double coupling = (YAW_INERTIA - TILT_INERTIA) * rate.z;
        rate.set(
                rate.x + (torque.x - coupling * rate.y) / TILT_INERTIA * dt,
                rate.y + (torque.y + coupling * rate.x) / TILT_INERTIA * dt,
                rate.z + torque.z / YAW_INERTIA * dt);
        attitude.rotation.turn(rate, dt);
    }

    private void move(double lift, double dt) {
        attitude.rotation.toWorld(force.set(0, 0, lift)).add(fix.velocity, -DRAG);
        force.z -= MASS * GRAVITY;
        fix.position.add(fix.velocity.add(force, dt / MASS), dt);
        if (fix.position.z <= 0) {
            fix.position.z = 0;
            fix.velocity.set(0, 0, 0);
            attitude.rate.set(0, 0, 0);
        }
        fix.flightSeconds += dt;
    }
}
