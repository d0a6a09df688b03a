package dev.tactus.examples.agv;

import dev.tactus.Node;
import dev.tactus.TickContext;
import dev.tactus.examples.Planar;
import dev.tactus.examples.Planar.Pose;
import java.util.Objects;

/** The vehicle's nodes that only observe. */
final class Sensing {
    private Sensing() {}

    /** Reports the wheels' turns. */
    static final class Encoders implements Node {
        private volatile long sentAtNanos;

        @Override
        public void tick(TickContext ctx) {
            Bus.Wheels rolled = ctx.latest(Bus.TRUE_ROLL);
            if (rolled != null) {
                ctx.publish(Bus.ENCODERS, rolled);
                sentAtNanos = ctx.nowNanos();
            }
        }

        /** The stamp of its last message. Any thread. */
        long sentAtNanos() {
            return sentAtNanos;
        }
    }

    /** Adds up the wheels' turns. */
    static final class Odometry implements Node {
        private final Pose pose = Warehouse.start();
        private final Bus.Wheels before = new Bus.Wheels();

        @Override
        public void tick(TickContext ctx) {
            Bus.Wheels now = Objects.requireNonNull(ctx.latest(Bus.ENCODERS));
            double left = now.left - before.left;
            double right = now.right - before.right;
            pose.advance((left + right) / 2, (right - left) / Warehouse.TRACK);
            before.copyFrom(now);
            ctx.publish(Bus.POSE, pose);
        }
    }

    /** Walks each beam out until it meets something. */
    static final class Lidar implements Node {
        private final Bus.Scan scan = new Bus.Scan();

        @Override
        public void tick(TickContext ctx) {
            Pose truth = ctx.latest(Bus.TRUE_POSE);
            Pose believed = ctx.latest(Bus.POSE);
            if (truth == null || believed == null) {
                return;
            }
            for (int beam = 0; beam < Bus.Scan.BEAMS; beam++) {
                double dx = Planar.cos(truth.heading + Bus.Scan.angleOf(beam));
                double dy = Planar.sin(truth.heading + Bus.Scan.angleOf(beam));
                double range = 0;
                double free;
                do {
                    free = Warehouse.clearance(truth.x + dx * range, truth.y + dy * range);
                    range += free;
                } while (free > 0.005);
                scan.metres[beam] = range + 0.005 * ctx.random().nextGaussian();
            }
            scan.from.copyFrom(believed);
            ctx.publish(Bus.SCAN, scan);
        }
    }

    /** Forbids driving forward while something is close ahead, or while the lidar is silent. */
    static void monitor(TickContext ctx) {
        Bus.Scan scan = ctx.latest(Bus.SCAN);
        boolean blocked = scan == null || ctx.ageNanos(Bus.SCAN) > 150_000_000;
        for (int beam = -10; scan != null && beam <= 10; beam++) {
            blocked |= scan.metres[Math.floorMod(beam, Bus.Scan.BEAMS)] < Warehouse.RADIUS + 0.2;
        }
        ctx.publish(Bus.BLOCKED, blocked);
    }

    /** Marks the floor round each of the lidar's hits. */
    static final class Mapping implements Node {
        private static final int MARGIN_CELLS = 4;

        private final Bus.FloorMap map = new Bus.FloorMap();

        @Override
        public void tick(TickContext ctx) {
            Bus.Scan scan = ctx.latest(Bus.SCAN);
            if (scan == null) {
                return;
            }
            for (int beam = 0; beam < Bus.Scan.BEAMS; beam++) {
                double angle = scan.from.heading + Bus.Scan.angleOf(beam);
                mark(
                        scan.from.x + scan.metres[beam] * Planar.cos(angle),
                        scan.from.y + scan.metres[beam] * Planar.sin(angle));
            }
            ctx.publish(Bus.MAP, map);
        }

        private void mark(double x, double y) {
            for (int i = -MARGIN_CELLS; i <= MARGIN_CELLS; i++) {
                for (int j = -MARGIN_CELLS; j <= MARGIN_CELLS; j++) {
                    if (i * i + j * j <= MARGIN_CELLS * MARGIN_CELLS + 1) {
                        map.keepOut[Bus.FloorMap.cellAt(x + i * Bus.FloorMap.CELL, y + j * Bus.FloorMap.CELL)] = true;
                    }
                }
            }
        }
    }
}
