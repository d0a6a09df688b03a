package dev.tactus.testkit;

import com.sun.management.ThreadMXBean;
import dev.tactus.Node;
import dev.tactus.NodeContext;
import dev.tactus.TickContext;
import dev.tactus.internal.config.Wrapper;
import dev.tactus.internal.event.Callback;
import dev.tactus.internal.step.Faulty;
import dev.tactus.internal.time.VirtualClock;
import java.lang.management.ManagementFactory;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Stands between the scheduler and a user's node: plays its scripts, and measures what its ticks allocate. */
final class ScriptedNode implements Node, Faulty, Wrapper {
    private final Node node;
    private final List<Script> scripts;
    private final VirtualClock clock;
    private @Nullable ThreadMXBean meter;
    private long allocatedBytes;
    private long ticks;
    private volatile boolean drivenSinceSafe;
    private final long[] calls = new long[Callback.values().length];

    ScriptedNode(Node node, List<Script> scripts, VirtualClock clock) {
        this.node = node;
        this.scripts = scripts;
        this.clock = clock;
    }

    @Override
    public void tick(TickContext ctx) throws Exception {
        ticks++;
        drivenSinceSafe = true;
        Throwable error = play(Callback.TICK, ctx.tick());
        if (error != null) {
            ScriptedNode.<RuntimeException>rethrow(error);
        }
        ThreadMXBean on = meter;
        long before = on == null ? 0 : on.getCurrentThreadAllocatedBytes();
        try {
            node.tick(ctx);
        } finally {
            allocatedBytes += on == null ? 0 : on.getCurrentThreadAllocatedBytes() - before;
        }
    }

    @Override
    public @Nullable Throwable before(Callback callback) {
        return play(callback, ++calls[callback.ordinal()]);
    }

    private @Nullable Throwable play(Callback callback, long number) {
        Throwable error = null;
        for (Script script : scripts) {
            if (script.take(callback, number)) {
                clock.spend(script.costNanos);
                if (script.blocks) {
                    clock.block();
                }
                error = script.error == null ? error : script.error;
            }
        }
        return error;
    }

    @Override
    public Object wrapped() {
        return node;
    }

    @SuppressWarnings("unchecked") // The scheduler catches any throwable.
    private static <T extends Throwable> void rethrow(Throwable error) throws T {
        throw (T) error;
    }

    /** Whether a tick has begun since {@code enterSafeState} last returned, as a limping node's do. */
    boolean hasDrivenSinceSafe() {
        return drivenSinceSafe;
    }

    /** Ticks begun so far. */
    long ticks() {
        return ticks;
    }

    /** The bytes that the node's own code allocates in its ticks while {@code work} runs. */
    long bytesDuring(Runnable work) {
        if (!(ManagementFactory.getThreadMXBean() instanceof ThreadMXBean bean)
                || !bean.isThreadAllocatedMemoryEnabled()) {
            throw new UnsupportedOperationException("this JVM does not count the bytes that a thread allocates");
        }
        meter = bean;
        allocatedBytes = 0;
        try {
            work.run();
        } finally {
            meter = null;
        }
        return allocatedBytes;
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
        drivenSinceSafe = false;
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
