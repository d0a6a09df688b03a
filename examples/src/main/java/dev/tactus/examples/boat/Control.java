package dev.tactus.examples.boat;

import static dev.tactus.Units.ms;

import dev.tactus.MergedReader;
import dev.tactus.Node;
import dev.tactus.TickContext;
import dev.tactus.examples.Planar;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Predicts, applies the measurements in the order in which they were taken, guides and steers. It never blocks. */
final class Control implements Node {
    static final List<Buoy> COURSE = List.of(new Buoy(5, 0), new Buoy(9, 4), new Buoy(6, 9));

    private static final double ARRIVED_METRES = 1.2;
    private static final double RUDDER_GAIN = 2.5;
    private static final long LONGEST_GUESS_NANOS = 500_000_000;

    record Buoy(double x, double y) {}

    private final MergedReader measurements = MergedReader.of(ms(60), Bus.COMPASS, Bus.GPS);

    /** The estimate as of the last measurement applied, which lags the present by the reader's hold-back. */
    private final Bus.State filtered = new Bus.State();

    private long filteredAt;
    private final Bus.State present = new Bus.State();
    private final Bus.Helm helm = new Bus.Helm();
    private final Bus.Helm adrift = new Bus.Helm();

    private final double rudderGain;

    Control(double gainFactor) {
        rudderGain = RUDDER_GAIN * gainFactor;
    }

    @Override
    public void tick(TickContext ctx) {
        while (measurements.next(ctx)) {
            predict(filtered, measurements.timestampNanos() - filteredAt);
            filteredAt = measurements.timestampNanos();
            correct(measurements.from(Bus.COMPASS), measurements.from(Bus.GPS));
        }
        present.copyFrom(filtered);
        predict(present, Math.min(LONGEST_GUESS_NANOS, ctx.nowNanos() - filteredAt));
        boolean underway = filtered.waypointsReached < COURSE.size();
        if (underway) {
            steer(ctx, COURSE.get(filtered.waypointsReached));
        }
        ctx.publish(Bus.HELM, underway ? helm : adrift);
        ctx.publish(Bus.ESTIMATE, present);
    }

    private static void predict(Bus.State state, long nanos) {
        state.pose.advance(state.speed * nanos / 1e9, state.turnRate * nanos / 1e9);
    }

    private void correct(Bus.@Nullable Compass compass, Bus.@Nullable Gps gps) {
        if (compass != null) {
            filtered.pose.heading += 0.3 * Planar.wrap(compass.heading() - filtered.pose.heading);
            filtered.turnRate = compass.turnRate();
        }
        if (gps != null) {
            filtered.pose.x += 0.4 * (gps.x() - filtered.pose.x);
            filtered.pose.y += 0.4 * (gps.y() - filtered.pose.y);
            filtered.speed += 0.7 * (gps.speed() - filtered.speed);
        }
    }

    private void steer(TickContext ctx, Buoy buoy) {
        double bearing = present.pose.bearingTo(buoy.x(), buoy.y());
        helm.rudder = Planar.clamp(rudderGain * bearing - 0.3 * present.turnRate, 1);
        ctx.recordValue("rudder", helm.rudder);
        helm.throttle = Math.abs(bearing) > 0.5 ? 0.6 : 1;
        if (present.pose.distanceTo(buoy.x(), buoy.y()) < ARRIVED_METRES) {
            filtered.waypointsReached++;
            ctx.publish(Bus.ALERTS, Bus.Alert.WAYPOINT_REACHED);
        }
    }
}
