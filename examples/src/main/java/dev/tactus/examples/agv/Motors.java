package dev.tactus.examples.agv;

import dev.tactus.Node;
import dev.tactus.NodeContext;
import dev.tactus.TickContext;
import dev.tactus.examples.Device;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes the wheels' speeds to the motor board. Its safe state is both at zero, and it notes when that cut them. */
final class Motors implements Node {
    static final int LEFT = 0;
    static final int RIGHT = 1;

    private final Device board;
    private volatile @Nullable NodeContext context;
    private volatile boolean driving;
    private volatile long cutAtNanos = -1;

    Motors(Device board) {
        this.board = board;
    }

    @Override
    public void init(NodeContext ctx) {
        context = ctx;
    }

    @Override
    public void tick(TickContext ctx) {
        Bus.Wheels wanted = Objects.requireNonNull(ctx.latest(Bus.DRIVE));
        board.set(LEFT, wanted.left);
        board.set(RIGHT, wanted.right);
        driving = true;
    }

    @Override
    public void enterSafeState() {
        board.zero();
        if (driving) {
            driving = false;
            cutAtNanos = Objects.requireNonNull(context).clockNanos();
        }
    }

    /** When it last went from driving to its safe state; negative if it never has. Any thread. */
    long cutAtNanos() {
        return cutAtNanos;
    }
}
