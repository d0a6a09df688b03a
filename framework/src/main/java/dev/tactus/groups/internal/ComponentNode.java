package dev.tactus.groups.internal;

import dev.tactus.Node;
import dev.tactus.NodeContext;
import dev.tactus.TickContext;
import dev.tactus.Topic;
import dev.tactus.groups.Component;
import dev.tactus.groups.StepContext;
import dev.tactus.internal.config.Wrapper;
import dev.tactus.internal.time.Period;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** A component as a node, with the context that it steps in and the ends of its routes. */
final class ComponentNode implements Node, StepContext, Wrapper {
    /** The phase that the latest frame began in. It is a topic so that a recording has it. */
    static final Topic<Integer> PHASE = Topic.of("groups/phase", Integer.class).withCapacity(1);

    private final Period frame;
    private final double dtSeconds;
    private Component component = ctx -> {};
    private @Nullable NodeContext context;
    private @Nullable TickContext tick;

    ComponentNode(Period frame, long divisor) {
        this.frame = frame;
        dtSeconds = divisor / frame.rate().hertz();
    }

    void become(Component made) {
        component = made;
    }

    @Override
    public Object wrapped() {
        return component;
    }

    @Override
    public Class<?> contract() {
        return Component.class;
    }

    private NodeContext context() {
        if (context == null) {
            throw new IllegalStateException("a signal was used before its component's init. Use it from init on");
        }
        return context;
    }

    /** An output that publishes on each of these topics. */
    DoubleConsumer output(List<Topic<Signal>> topics) {
        Topic<Signal> newest = topics.get(0);
        List<Topic<Signal>> delayed = List.copyOf(topics.subList(1, topics.size()));
        Signal signal = new Signal();
        return value -> {
            signal.value = value;
            context().publish(newest, signal);
            for (int i = 0; i < delayed.size(); i++) {
                context().publish(delayed.get(i), signal);
            }
        };
    }

    /** The input at the end of a route. */
    DoubleSupplier input(Topic<Signal> topic, Declared.Route route) {
        if (route.delayNanos() > 0) {
            return new Delayed(topic, route);
        }
        double gain = route.gain();
        double offset = route.offset();
        return () -> {
            Signal signal = context().latest(topic);
            return signal == null ? 0 : gain * signal.value + offset;
        };
    }

    /** Reads a queue as far as the messages that are old enough, and holds the last of those. */
    private final class Delayed implements DoubleSupplier {
        private final Topic<Signal> topic;
        private final Declared.Route route;
        private @Nullable Signal next;
        private long nextTime;
        private double held;

        Delayed(Topic<Signal> topic, Declared.Route route) {
            this.topic = topic;
            this.route = route;
        }

        @Override
        public double getAsDouble() {
            // Frame times are rounded down to a nanosecond, so a delay of whole frames can be one short.
            long until = (tick == null ? 0 : tick.nowNanos()) - route.delayNanos() + 1;
            while (true) {
                if (next == null) {
                    next = context().poll(topic);
                    nextTime = next == null ? 0 : context().timestampNanos(topic);
                }
                if (next == null || nextTime > until) {
                    return held;
                }
                held = route.gain() * next.value + route.offset();
                next = null;
            }
        }
    }

    @Override
    public void init(NodeContext ctx) throws Exception {
        context = ctx;
        component.init(ctx);
    }

    @Override
    public void tick(TickContext ctx) throws Exception {
        if (tick == null) {
            tick = ctx; // It is the same in every tick.
        }
        component.preStep(this);
        component.step(this);
        component.postStep(this);
    }

    @Override
    public void shutdown() throws Exception {
        component.shutdown();
    }

    @Override
    public void enterSafeState() {
        component.enterSafeState();
    }

    @Override
    public void exitSafeState() {
        component.exitSafeState();
    }

    @Override
    public double dtSeconds() {
        return dtSeconds;
    }

    @Override
    public double timeSeconds() {
        return frame() / frame.rate().hertz();
    }

    @Override
    public long frame() {
        return frame.countWithin(node().nowNanos());
    }

    @Override
    public int phase() {
        return Objects.requireNonNull(node().latest(PHASE));
    }

    @Override
    public TickContext node() {
        return Objects.requireNonNull(tick);
    }
}
