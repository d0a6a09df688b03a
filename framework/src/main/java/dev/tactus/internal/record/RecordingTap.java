package dev.tactus.internal.record;

import dev.tactus.Topic;
import dev.tactus.internal.event.Callback;
import dev.tactus.internal.node.Context;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.node.Tap;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReference;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Notes all that one node is told and all that it sends. It is used by the thread that holds the node. */
final class RecordingTap implements Tap {
    private final NodeSlot node;
    private final Context real;
    private final Recording recording;
    private final Draft draft = new Draft();

    /** By topic id, the number of the message that {@link #latest} last wrote out in full. */
    private long[] lastRead = new long[16];

    /** How many of the node's own calls are open. */
    private int depth;

    /** The helper thread that is in one of the node's calls, and that call's record. */
    private final AtomicReference<@Nullable Thread> helper = new AtomicReference<>();

    private volatile Draft aside = draft;

    RecordingTap(NodeSlot node, Recording recording) {
        this.node = node;
        this.recording = recording;
        real = node.context;
    }

    private void begin(Draft into, Callback callback, boolean owned) {
        into.begin(callback, owned, node.id, real.tick(), real.nowNanos(), node.tick.dtNanos());
    }

    @Override
    public void before(Callback callback, boolean owned) {
        if (owned) {
            begin(draft, callback, true);
            depth++;
        } else {
            // A helper thread. Beside a stuck call its call cannot be repeated, so only the fact of it is noted.
            Draft own = recording.borrowDraft();
            boolean alone = node.thread() == null
                    && !node.state.isTicking()
                    && helper.compareAndSet(null, Thread.currentThread());
            begin(own, callback, alone);
            if (alone) {
                aside = own;
            } else {
                own.submit(recording, null);
                recording.giveBack(own);
            }
        }
    }

    @Override
    public void after(Callback callback, boolean owned, @Nullable Throwable failure) {
        if (owned) {
            depth--;
            if (!draft.submit(recording, failure)) {
                Arrays.fill(lastRead, 0);
            }
        } else if (helper.get() == Thread.currentThread()) {
            Draft own = aside;
            helper.set(null);
            own.submit(recording, failure);
            recording.giveBack(own);
        }
    }

    /** The record of the call that this thread is in, if it is in one. */
    private @Nullable Draft open() {
        if (real.isOwnThread()) {
            return depth > 0 ? draft : null;
        }
        return helper.get() == Thread.currentThread() ? aside : null;
    }

    private long noted(Op op, @Nullable Topic<?> topic, long answer) {
        Draft open = open();
        if (open != null) {
            open.add(op, topic == null ? Op.NO_TOPIC : recording.streamOf(topic).id(), answer);
        }
        return answer;
    }

    private <T> @Nullable T notedRead(Op op, Topic<T> topic, @Nullable T message) {
        if (message == null) {
            noted(op, topic, 0);
            return null;
        }
        Recording.Track stream = recording.streamOf(topic);
        if (stream.id() >= lastRead.length) {
            lastRead = Arrays.copyOf(lastRead, 2 * stream.id());
        }
        long sequence = real.sequence(topic);
        draft.add(op, stream, sequence, real.timestampNanos(topic), lastRead[stream.id()] == sequence ? null : message);
        lastRead[stream.id()] = sequence;
        return message;
    }

    @Override
    public <T> @Nullable T latest(Topic<T> topic) {
        return notedRead(Op.LATEST, topic, real.latest(topic));
    }

    @Override
    public <T> @Nullable T poll(Topic<T> topic) {
        return notedRead(Op.POLL, topic, real.poll(topic));
    }

    @Override
    public <T> void publish(Topic<T> topic, T message) {
        publish(topic, message, real.stampNanos());
    }

    @Override
    public <T> void publish(Topic<T> topic, T message, long timestampNanos) {
        long sequence = real.send(topic, message, timestampNanos);
        // A helper's message has the number 0 here, and is also recorded as coming from outside.
        Draft open = open();
        if (open != null) {
            open.add(Op.PUBLISH, recording.streamOf(topic), sequence, timestampNanos, message);
        }
    }

    @Override
    public long sequence(Topic<?> topic) {
        return noted(Op.SEQUENCE, topic, real.sequence(topic));
    }

    @Override
    public long timestampNanos(Topic<?> topic) {
        return noted(Op.TIMESTAMP, topic, real.timestampNanos(topic));
    }

    @Override
    public long originNanos(Topic<?> topic) {
        return noted(Op.TIMESTAMP, topic, real.originNanos(topic));
    }

    @Override
    public long clockNanos() {
        return noted(Op.CLOCK, null, real.clockNanos());
    }

    @Override
    public long fromNanoTime(long nanoTime) {
        return noted(Op.CLOCK, null, real.fromNanoTime(nanoTime));
    }

    @Override
    public long dropped(Topic<?> topic) {
        return noted(Op.DROPPED, topic, real.dropped(topic));
    }

    @Override
    public long remainingBudgetNanos() {
        return noted(Op.REMAINING_BUDGET, null, real.remainingBudgetNanos());
    }

    @Override
    public boolean inSafeState() {
        return noted(Op.IN_SAFE_STATE, null, real.inSafeState() ? 1 : 0) == 1;
    }

    @Override
    public void emergencyStop(String reason) {
        real.emergencyStop(reason);
        noted(Op.EMERGENCY_STOP, null, 0);
    }

    @Override
    public long tick() {
        return real.tick();
    }

    @Override
    public long nowNanos() {
        return real.nowNanos();
    }

    @Override
    public double dtSeconds() {
        return real.dtSeconds();
    }

    @Override
    public String nodeName() {
        return real.nodeName();
    }

    @Override
    public RandomGenerator random() {
        return real.random();
    }

    @Override
    public void warn(String message) {
        real.warn(message);
    }

    @Override
    public void warn(String message, double value) {
        real.warn(message, value);
    }

    @Override
    public void note(String text) {
        real.note(text);
    }

    @Override
    public void recordValue(String name, double value) {
        real.recordValue(name, value);
    }
}
