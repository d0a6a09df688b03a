package dev.tactus.examples.snippets;

import static dev.tactus.Units.hz;
import static dev.tactus.Units.ms;

import dev.tactus.Node;
import dev.tactus.Scheduler;
import dev.tactus.TickContext;
import dev.tactus.Topic;
import java.util.Objects;

/** A rover under remote control, whose motors stop when anything between them and the joystick does. */
final class SafeDrive {
    record Stick(double forward, double turn) {}

    record Power(double left, double right) {}

    /** The hardware. It must bear calls from two threads at once, without making one wait for the other. */
    interface MotorBoard {
        void write(double left, double right);
    }

    static final Topic<Stick> STICK = Topic.of("stick", Stick.class);
    static final Topic<Power> POWER = Topic.of("power", Power.class);

    record Motors(MotorBoard board) implements Node {
        @Override
        public void tick(TickContext ctx) {
            Power power = Objects.requireNonNull(ctx.latest(POWER));
            board.write(power.left(), power.right());
        }

        @Override
        public void enterSafeState() {
            board.write(0, 0);
        }
    }

    private SafeDrive() {}

    static void assemble(Scheduler robot, Node joystick, MotorBoard board) {
        robot.add("joystick", joystick)
                .asyncIo()
                .blocking()
                .driver()
                .writes(STICK)
                .build();
        robot.add("mixer", SafeDrive::mix)
                .rate(hz(100))
                .requires(STICK, ms(250))
                .writes(POWER)
                .build();
        robot.add("motors", new Motors(board))
                .rate(hz(100))
                .requires(POWER, ms(40))
                .actuator()
                .critical()
                .build();
    }

    private static void mix(TickContext ctx) {
        Stick stick = Objects.requireNonNull(ctx.latest(STICK));
        ctx.publish(POWER, new Power(stick.forward() - stick.turn(), stick.forward() + stick.turn()));
    }
}
