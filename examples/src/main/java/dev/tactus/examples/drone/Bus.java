package dev.tactus.examples.drone;

import dev.tactus.MutableMessage;
import dev.tactus.Topic;

/** Everything that the drone's nodes say to each other. */
final class Bus {
    static final Topic<Attitude> TRUE_ATTITUDE = Topic.preallocated("true-attitude", Attitude.class, Attitude::new);
    static final Topic<Fix> TRUE_FIX = Topic.preallocated("true-fix", Fix.class, Fix::new);
    static final Topic<Attitude> ATTITUDE = Topic.preallocated("attitude", Attitude.class, Attitude::new);
    static final Topic<Fix> FIX = Topic.preallocated("fix", Fix.class, Fix::new).withCapacity(1024);
    static final Topic<Leg> LEG = Topic.of("leg", Leg.class);
    static final Topic<Force> FORCE = Topic.preallocated("force", Force.class, Force::new);
    static final Topic<Effort> EFFORT = Topic.preallocated("effort", Effort.class, Effort::new);
    static final Topic<Throttles> THROTTLES = Topic.preallocated("throttles", Throttles.class, Throttles::new);
    static final Topic<Arrival> ARRIVAL = Topic.of("arrival", Arrival.class);

    private Bus() {}

    /** A place. */
    record Point(double x, double y, double z) {
        double distanceTo(Vec3 other) {
            return Math.sqrt(
                    (x - other.x) * (x - other.x) + (y - other.y) * (y - other.y) + (z - other.z) * (z - other.z));
        }
    }

    /** A waypoint, counted from 1, has been reached. */
    record Arrival(int waypoint, double flightSeconds) {}

    /** How the body is turned, and how fast it turns about its own axes. */
    static final class Attitude implements MutableMessage<Attitude> {
        final Rotation rotation = new Rotation();
        final Vec3 rate = new Vec3();

        @Override
        public void copyFrom(Attitude source) {
            rotation.set(source.rotation);
            rate.set(source.rate);
        }
    }

    /** Where the body is and how it moves, at a time in the simulated world. */
    static final class Fix implements MutableMessage<Fix> {
        final Vec3 position = new Vec3();
        final Vec3 velocity = new Vec3();
        double flightSeconds;

        @Override
        public void copyFrom(Fix source) {
            position.set(source.position);
            velocity.set(source.velocity);
            flightSeconds = source.flightSeconds;
        }
    }

    /** The force wanted of the rotors, in world axes. */
    static final class Force implements MutableMessage<Force> {
        final Vec3 newtons = new Vec3();

        @Override
        public void copyFrom(Force source) {
            newtons.set(source.newtons);
        }
    }

    /** The thrust and torque wanted, in body axes. */
    static final class Effort implements MutableMessage<Effort> {
        final Vec3 torque = new Vec3();
        double thrust;

        @Override
        public void copyFrom(Effort source) {
            torque.set(source.torque);
            thrust = source.thrust;
        }
    }

    /** Each motor's throttle, from 0 to 1. */
    static final class Throttles implements MutableMessage<Throttles> {
        final double[] throttle = new double[Airframe.MOTORS];

        @Override
        public void copyFrom(Throttles source) {
            System.arraycopy(source.throttle, 0, throttle, 0, throttle.length);
        }
    }
}
