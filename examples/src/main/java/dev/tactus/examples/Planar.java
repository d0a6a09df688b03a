package dev.tactus.examples;

import dev.tactus.MutableMessage;

/** Geometry on flat ground. It gives the same bits on every machine, which a replay needs, and does not allocate. */
public final class Planar {
    private Planar() {}

    /** The same angle, from minus to plus half a turn. */
    public static double wrap(double radians) {
        return radians - 2 * Math.PI * Math.rint(radians / (2 * Math.PI));
    }

    /** The sine, by its series. {@link StrictMath#sin} allocates on JDK 25. */
    public static double sin(double radians) {
        double wrapped = wrap(radians);
        double x = Math.abs(wrapped) > Math.PI / 2 ? Math.copySign(Math.PI, wrapped) - wrapped : wrapped;
        double sum = 1;
        for (int power = 19; power > 1; power -= 2) {
            sum = 1 - sum * x * x / (power * (power - 1));
        }
        return x * sum;
    }

    /** The cosine. */
    public static double cos(double radians) {
        return sin(radians + Math.PI / 2);
    }

    /** The length of a vector. */
    public static double length(double x, double y) {
        return Math.sqrt(x * x + y * y);
    }

    /** The value, but no further from zero than the limit. */
    public static double clamp(double value, double limit) {
        return Math.max(-limit, Math.min(limit, value));
    }

    /** A place and a heading, as a message. */
    public static final class Pose implements MutableMessage<Pose> {
        public double x;
        public double y;
        public double heading;

        /** Moves forward and turns. */
        public void advance(double metres, double radians) {
            x += metres * cos(heading + radians / 2);
            y += metres * sin(heading + radians / 2);
            heading = wrap(heading + radians);
        }

        /** The distance to a point. */
        public double distanceTo(double toX, double toY) {
            return length(toX - x, toY - y);
        }

        /** How far to turn left in order to face a point. */
        public double bearingTo(double toX, double toY) {
            return wrap(StrictMath.atan2(toY - y, toX - x) - heading);
        }

        @Override
        public void copyFrom(Pose source) {
            x = source.x;
            y = source.y;
            heading = source.heading;
        }
    }
}
