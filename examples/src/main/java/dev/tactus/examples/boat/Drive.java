package dev.tactus.examples.boat;

import dev.tactus.Node;
import dev.tactus.TickContext;
import dev.tactus.examples.Device;
import java.util.Objects;

/** Writes the helm to the motor and the rudder's servo. Its safe state is adrift, with the rudder amidships. */
final class Drive implements Node {
    static final int THROTTLE = 0;
    static final int RUDDER = 1;

    private final Device board;

    Drive(Device board) {
        this.board = board;
    }

    @Override
    public void tick(TickContext ctx) {
        Bus.Helm helm = Objects.requireNonNull(ctx.latest(Bus.HELM));
        board.set(THROTTLE, helm.throttle);
        board.set(RUDDER, helm.rudder);
    }

    @Override
    public void enterSafeState() {
        board.zero();
    }
}
