package dev.tactus.examples.formation;

import static dev.tactus.Units.ms;

import dev.tactus.examples.Device;
import dev.tactus.examples.Fault;
import dev.tactus.examples.Planar;
import dev.tactus.groups.Component;
import dev.tactus.groups.ComponentSetup;
import dev.tactus.groups.StepContext;
import java.time.Duration;
import java.util.function.BiFunction;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;

/** The five types of component that an aircraft is made of. Each does the same along x and along y. */
final class Aircraft {
    private static final double LEADER_TURN_RATE = 0.05;

    /** A fix comes every 100 ms. */
    static final Duration MAX_FIX_AGE = ms(400);

    private static final Duration MAX_AGE = ms(250);

    private Aircraft() {}

    /** One component out of a half for each axis. */
    private static Component alongBothAxes(BiFunction<String, Integer, Component> half) {
        Component x = half.apply("x", 0);
        Component y = half.apply("y", 1);
        return ctx -> {
            x.step(ctx);
            y.step(ctx);
        };
    }

    private static Component sensor(ComponentSetup setup, String truth, String measured, double noise) {
        DoubleSupplier in = setup.input(truth);
        DoubleConsumer out = setup.output(measured);
        return ctx -> out.accept(in.getAsDouble() + noise * ctx.node().random().nextGaussian());
    }

    static Component imu(ComponentSetup setup) {
        return alongBothAxes((axis, index) -> sensor(setup, "v" + axis, "measured_v" + axis, 0.02));
    }

    static Component gps(ComponentSetup setup) {
        Component receiver = alongBothAxes((axis, index) -> sensor(setup, axis, "fix_" + axis, setup.scalar("noise")));
        return ctx -> {
            if (!Fault.isSilent(ctx.node())) {
                receiver.step(ctx);
            }
        };
    }

    /** Writes the acceleration that guidance wants to the controls. Its safe state centres them, to fly straight on. */
    static Component servos(ComponentSetup setup, Device controls) {
        DoubleSupplier ax = setup.requiredInput("ax", MAX_AGE);
        DoubleSupplier ay = setup.requiredInput("ay", MAX_AGE);
        return new Component() {
            @Override
            public void step(StepContext ctx) {
                controls.set(0, ax.getAsDouble());
                controls.set(1, ay.getAsDouble());
            }

            @Override
            public void enterSafeState() {
                controls.zero();
            }
        };
    }

    /** A mass whose acceleration lags what its controls are set to. */
    static Component pointMass(ComponentSetup setup, Device controls) {
        double lag = setup.scalar("lag");
        return alongBothAxes((axis, index) -> {
            DoubleConsumer position = setup.output(axis);
            DoubleConsumer velocity = setup.output("v" + axis);
            double[] state = {setup.numbers("start", 0, 0)[index], 0, 0};
            return ctx -> {
                state[2] += (controls.get(index) - state[2]) * ctx.dtSeconds() / lag;
                state[1] += state[2] * ctx.dtSeconds();
                state[0] += state[1] * ctx.dtSeconds();
                position.accept(state[0]);
                velocity.accept(state[1]);
            };
        });
    }

    /** Reckons its position between fixes, and steers at its goal; or, given a speed, flies a wide circle. */
    static Component guidance(ComponentSetup setup, double gain) {
        double speed = setup.scalar("speed", 0);
        return alongBothAxes((axis, index) -> {
            DoubleSupplier velocity = setup.requiredInput("v" + axis, MAX_AGE);
            DoubleSupplier fix = setup.requiredInput("fix_" + axis, MAX_FIX_AGE);
            DoubleSupplier goal = speed > 0 ? () -> 0 : setup.input("goal_" + axis);
            DoubleSupplier goalVelocity = speed > 0 ? () -> 0 : setup.input("goal_v" + axis);
            DoubleConsumer position = setup.output(axis);
            DoubleConsumer acceleration = setup.output("a" + axis);
            double[] reckonedAndLastFix = new double[2];
            return ctx -> {
                double reckoned = reckonedAndLastFix[0] + velocity.getAsDouble() * ctx.dtSeconds();
                if (fix.getAsDouble() != reckonedAndLastFix[1]) {
                    reckonedAndLastFix[1] = fix.getAsDouble();
                    reckoned += 0.5 * (reckonedAndLastFix[1] - reckoned);
                }
                reckonedAndLastFix[0] = reckoned;
                double wanted = speed > 0
                        ? speed * Planar.cos(LEADER_TURN_RATE * ctx.timeSeconds() - index * Math.PI / 2)
                        : goalVelocity.getAsDouble() + Planar.clamp(gain * (goal.getAsDouble() - reckoned), 8);
                position.accept(reckoned);
                acceleration.accept(Planar.clamp(4 * (wanted - velocity.getAsDouble()), 10));
            };
        });
    }
}
