package dev.tactus.examples.agv;

import dev.tactus.MutableMessage;
import dev.tactus.Topic;
import dev.tactus.examples.Planar.Pose;

/** Everything that the vehicle's nodes say to each other. */
final class Bus {
    static final Topic<Pose> TRUE_POSE = Topic.preallocated("true-pose", Pose.class, Pose::new);

    /** How fast each wheel really moves over the floor, in metres a second. */
    static final Topic<Wheels> TRUE_SPEED = Topic.preallocated("true-speed", Wheels.class, Wheels::new);

    /** The metres that each wheel has turned through in all, slip included. */
    static final Topic<Wheels> TRUE_ROLL = Topic.preallocated("true-roll", Wheels.class, Wheels::new);

    /** The same, as the encoders report it. */
    static final Topic<Wheels> ENCODERS = Topic.preallocated("encoders", Wheels.class, Wheels::new);

    static final Topic<Pose> POSE = Topic.preallocated("pose", Pose.class, Pose::new);
    static final Topic<Scan> SCAN = Topic.preallocated("scan", Scan.class, Scan::new);
    static final Topic<Boolean> BLOCKED = Topic.of("blocked", Boolean.class);
    static final Topic<FloorMap> MAP =
            Topic.preallocated("map", FloorMap.class, FloorMap::new).withCapacity(1);

    /** The point to drive at. Its heading means nothing. */
    static final Topic<Pose> TARGET = Topic.preallocated("target", Pose.class, Pose::new);

    /** The speed wanted of each wheel. */
    static final Topic<Wheels> DRIVE = Topic.preallocated("drive", Wheels.class, Wheels::new);

    private Bus() {}

    /** A number for each wheel. */
    static final class Wheels implements MutableMessage<Wheels> {
        double left;
        double right;

        @Override
        public void copyFrom(Wheels source) {
            left = source.left;
            right = source.right;
        }
    }

    /** Ranges all round, the first straight ahead, with where odometry thought the vehicle was. */
    static final class Scan implements MutableMessage<Scan> {
        static final int BEAMS = 120;

        final double[] metres = new double[BEAMS];
        final Pose from = new Pose();

        static double angleOf(int beam) {
            return 2 * Math.PI * beam / BEAMS;
        }

        @Override
        public void copyFrom(Scan source) {
            System.arraycopy(source.metres, 0, metres, 0, BEAMS);
            from.copyFrom(source.from);
        }
    }

    /** The cells of the floor that are too near something for the vehicle's centre to be in. */
    static final class FloorMap implements MutableMessage<FloorMap> {
        static final double CELL = 0.1;
        static final int COLUMNS = (int) Math.round(Warehouse.WIDTH / CELL);
        static final int ROWS = (int) Math.round(Warehouse.DEPTH / CELL);

        final boolean[] keepOut = new boolean[COLUMNS * ROWS];

        static int cellAt(double x, double y) {
            return Math.max(0, Math.min(ROWS - 1, (int) (y / CELL))) * COLUMNS
                    + Math.max(0, Math.min(COLUMNS - 1, (int) (x / CELL)));
        }

        @Override
        public void copyFrom(FloorMap source) {
            System.arraycopy(source.keepOut, 0, keepOut, 0, keepOut.length);
        }
    }
}
