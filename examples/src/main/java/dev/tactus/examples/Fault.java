package dev.tactus.examples;

import dev.tactus.Node;
import dev.tactus.NodeContext;
import dev.tactus.Scheduler;
import dev.tactus.TickContext;
import dev.tactus.Topic;
import java.time.Duration;
import java.util.Objects;

/** Something that goes wrong in a demo, one second into its run. Each demo chooses the node that it strikes. The fault comes on a topic, so a replay has it too. */
public enum Fault {
    NONE,
    /** A tick spins for ever, deaf to interrupts. */
    HANG,
    /** The ticks of a quarter of a second throw. */
    THROW,
    /** The ticks of one second each take 60 ms more. */
    SLOW,
    /** A control node takes ever more of its cycle for two seconds. */
    OVERLOAD,
    /** The JVM ends inside a tick, with no chance to clean up. */
    CRASH,
    /** A sensor ticks on but sends nothing more, as if its cable were cut. */
    SILENT;

    /** Publish one here after {@link Demo#assemble} and before the start. */
    public static final Topic<Fault> INJECTED = Topic.of("fault", Fault.class).withCapacity(1);

    private static final double BEGINS_AT_SECONDS = 1;

    /** Says that there is no fault, until another is published. */
    public static void clear(Scheduler robot) {
        robot.publish(INJECTED, NONE);
    }

    /** The node, made to hang, throw, crash or be slow if that is the fault. */
    public static Node strike(Node victim) {
        return new WithTick(victim, ctx -> {
            Objects.requireNonNullElse(ctx.latest(INJECTED), NONE).misbehave(ctx);
            victim.tick(ctx);
        });
    }

    /** The sensor, made to fall silent if that is the fault. */
    public static Node mute(Node sensor) {
        return new WithTick(sensor, ctx -> {
            if (!isSilent(ctx)) {
                sensor.tick(ctx);
            }
        });
    }

    /** Whether the sensor that this fault strikes has fallen silent by this tick. */
    public static boolean isSilent(TickContext ctx) {
        return ctx.latest(INJECTED) == SILENT && secondsSinceItBegan(ctx) >= 0;
    }

    /** The node, with up to {@code peak} more to do in each tick if the fault is overload. */
    public static Node burden(Node control, Duration peak) {
        return new WithTick(control, ctx -> {
            double since = secondsSinceItBegan(ctx);
            if (since >= 0 && since < 2 && ctx.latest(INJECTED) == OVERLOAD) {
                burn((long) (peak.toNanos() * Math.min(1, since / 1.5)));
            }
            control.tick(ctx);
        });
    }

    private static double secondsSinceItBegan(TickContext ctx) {
        return ctx.nowNanos() / 1e9 - BEGINS_AT_SECONDS;
    }

    private void misbehave(TickContext ctx) {
        double since = secondsSinceItBegan(ctx);
        if (since < 0) {
            return;
        }
        if (this == CRASH) {
            ctx.note("about to call into a faulty driver");
            Runtime.getRuntime().halt(134);
        } else if (this == HANG) {
            burn(Long.MAX_VALUE);
        } else if (this == THROW && since < 0.25) {
            throw new IllegalStateException("injected fault");
        } else if (this == SLOW && since < 1) {
            burn(60_000_000);
        }
    }

    /** Keeps the processor busy for this long, as a real calculation would. */
    public static void burn(long nanos) {
        long began = System.nanoTime();
        while (System.nanoTime() - began < nanos) {
            Thread.onSpinWait();
        }
    }

    /** A node with another tick in place of its own. */
    private record WithTick(Node node, Node replacement) implements Node {
        @Override
        public void tick(TickContext ctx) throws Exception {
            replacement.tick(ctx);
        }

        @Override
        public void init(NodeContext ctx) throws Exception {
            node.init(ctx);
        }

        @Override
        public void shutdown() throws Exception {
            node.shutdown();
        }

        @Override
        public void enterSafeState() {
            node.enterSafeState();
        }

        @Override
        public void exitSafeState() {
            node.exitSafeState();
        }

        @Override
        public void onError(Throwable error) {
            node.onError(error);
        }
    }
}
