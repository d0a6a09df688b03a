package dev.tactus.internal.node;

import dev.tactus.TickContext;
import dev.tactus.Topic;
import dev.tactus.blackbox.EventKind;
import dev.tactus.internal.config.Setting;
import dev.tactus.internal.config.Settings;
import dev.tactus.internal.run.Services;
import dev.tactus.internal.safety.SafeState;
import dev.tactus.internal.stats.Counter;
import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.topic.Channel;
import dev.tactus.internal.topic.Origins;
import dev.tactus.internal.topic.Port;
import dev.tactus.internal.topic.Ports;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** A node's {@link TickContext}, which it keeps for its whole life. A {@link Tap} may stand in front of it. */
public final class Context implements TickContext, Origins {
    private final NodeSlot node;
    private final Tick tick;
    private final Ports ports;
    private final Services services;
    private final RandomGenerator random;

    Context(NodeSlot node, RandomGenerator random, Services services) {
        this.node = node;
        this.services = services;
        tick = node.tick;
        ports = node.ports;
        this.random = random;
    }

    /** Seeded by name, so that adding a node changes no other node's numbers. */
    static RandomGenerator randomFor(String name, Settings settings) {
        long seed = settings.get(Setting.SEED);
        for (int i = 0; i < name.length(); i++) {
            seed = new SplittableRandom(seed).nextLong() + name.charAt(i);
        }
        return new SplittableRandom(seed);
    }

    @Override
    public long tick() {
        return tick.number;
    }

    @Override
    public long nowNanos() {
        return Math.max(0, tick.logical);
    }

    @Override
    public double dtSeconds() {
        return tick.dtNanos / 1e9;
    }

    @Override
    public long remainingBudgetNanos() {
        long budget = tick.pace.budgetNanos();
        return budget == Timeline.NEVER
                ? Long.MAX_VALUE
                : Math.max(0, budget - (services.timeline().now() - tick.start));
    }

    @Override
    public boolean inSafeState() {
        return node.state.safeState() != SafeState.ACTIVE;
    }

    @Override
    public String nodeName() {
        return node.spec.name();
    }

    @Override
    public RandomGenerator random() {
        return random;
    }

    @Override
    public void warn(String message) {
        node.stats.add(Counter.WARNINGS, 1);
        node.report(EventKind.WARNING, 0, 0, message);
    }

    @Override
    public void warn(String message, double value) {
        node.stats.add(Counter.WARNINGS, 1);
        node.report(EventKind.WARNING, Double.doubleToRawLongBits(value), 1, message);
    }

    @Override
    public void note(String text) {
        node.report(EventKind.NOTE, 0, 0, text);
    }

    @Override
    public void recordValue(String name, double value) {
        services.sink()
                .value(
                        node.id,
                        Objects.requireNonNull(name, "name"),
                        isOwnThread() ? tick.start : services.timeline().now(),
                        value);
    }

    @Override
    public void emergencyStop(String reason) {
        services.control().halt(reason, nodeName(), null);
    }

    @Override
    public long clockNanos() {
        long now = services.timeline().logicalNow();
        return isOwnThread() ? Math.max(now, nowNanos()) : now;
    }

    @Override
    public <T> void publish(Topic<T> topic, T message) {
        send(topic, message, stampNanos());
    }

    /** The timestamp of a message that is given none. */
    public long stampNanos() {
        return isOwnThread() && !node.blocking ? nowNanos() : clockNanos();
    }

    @Override
    public <T> void publish(Topic<T> topic, T message, long timestampNanos) {
        send(topic, message, timestampNanos);
    }

    /** Publishes, and returns the message's number; 0 if it was muted or came from another thread. */
    public <T> long send(Topic<T> topic, T message, long timestampNanos) {
        if (!isOwnThread()) {
            Channel channel = ports.channel(topic.name());
            if (inSafeState() || node.spec.wiring().writes().contains(topic)) {
                channel.publishAside(topic, message, timestampNanos, clockNanos());
            } else {
                channel.publish(topic, message, timestampNanos, clockNanos());
            }
            return 0;
        }
        long arrival = timestampNanos <= nowNanos() ? timestampNanos : clockNanos();
        return node.state.isOvertaken() ? 0 : ports.of(topic).publish(message, timestampNanos, arrival);
    }

    @Override
    public <T> @Nullable T latest(Topic<T> topic) {
        return reader(topic).latest(tick.number);
    }

    @Override
    public <T> @Nullable T poll(Topic<T> topic) {
        Port<T> port = reader(topic);
        long before = port.dropped();
        T message = port.poll(tick.number);
        if (port.dropped() != before) {
            node.report(EventKind.DROPPED, port.dropped() - before, topic.capacity(), topic.name());
        }
        return message;
    }

    @Override
    public long sequence(Topic<?> topic) {
        return reader(topic).sequence(tick.number);
    }

    @Override
    public long timestampNanos(Topic<?> topic) {
        return reader(topic).timestampNanos(tick.number);
    }

    @Override
    public long ageNanos(Topic<?> topic) {
        return Origins.age(nowNanos(), originNanos(topic));
    }

    @Override
    public long originNanos(Topic<?> topic) {
        return reader(topic).originNanos(tick.number);
    }

    @Override
    public long dropped(Topic<?> topic) {
        return reader(topic).dropped();
    }

    /** Whether the calling thread is in one of the node's own calls. */
    public boolean isOwnThread() {
        return node.thread == Thread.currentThread();
    }

    private <T> Port<T> reader(Topic<T> topic) {
        if (!isOwnThread()) {
            throw new IllegalStateException("node '" + nodeName() + "' read topic '" + topic.name()
                    + "' outside its init, tick and shutdown. Use Scheduler.latest there");
        }
        return ports.of(topic);
    }
}
