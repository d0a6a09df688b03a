package dev.tactus.examples.drone;

import dev.tactus.Node;
import dev.tactus.TickContext;
import dev.tactus.examples.Device;
import java.util.Objects;

/** Writes the throttles to the speed controllers. Its safe state is all motors off. */
final class Motors implements Node {
    private final Device speedControllers;

    Motors(Device speedControllers) {
        this.speedControllers = speedControllers;
    }

    @Override
    public void tick(TickContext ctx) {
        Bus.Throttles wanted = Objects.requireNonNull(ctx.latest(Bus.THROTTLES));
        for (int i = 0; i < Airframe.MOTORS; i++) {
            speedControllers.set(i, wanted.throttle[i]);
        }
    }

    @Override
    public void enterSafeState() {
        speedControllers.zero();
    }
}
