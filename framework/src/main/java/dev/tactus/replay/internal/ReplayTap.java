package dev.tactus.replay.internal;

import dev.tactus.Topic;
import dev.tactus.blackbox.internal.text.Text;
import dev.tactus.internal.codec.Trees;
import dev.tactus.internal.event.Callback;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.node.Tap;
import dev.tactus.internal.record.Call;
import dev.tactus.internal.record.Op;
import dev.tactus.internal.time.Timeline;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * One node's context in a replay. It answers each question as it was answered then. Code that has changed may ask others:
 * for those it gives the newest that the recording knows.
 */
final class ReplayTap implements Tap {
    final NodeSlot node;
    private final Player player;
    private final Map<String, Translator<?>> translators = new HashMap<>();
    private final Map<String, Call.Message> lastRead = new HashMap<>();
    private final BitSet used = new BitSet();
    private Call call = new Call(Callback.INIT, 0, false, 0, 0, 0, List.of(), "");
    private boolean safe;

    /** The last tick beside which a helper thread called the node. */
    private long racedTick = -1;

    /** Whether {@code init} has returned since the last {@code shutdown}. */
    boolean up;

    ReplayTap(NodeSlot node, Player player) {
        this.node = node;
        this.player = player;
    }

    void expect(Call next) {
        call = next;
        racedTick = next.owned() ? racedTick : next.tick();
    }

    @Override
    public void before(Callback callback, boolean owned) {
        used.clear();
        safe = callback == Callback.ENTER_SAFE_STATE || (safe && callback != Callback.EXIT_SAFE_STATE);
    }

    @Override
    public void after(Callback callback, boolean owned, @Nullable Throwable failure) {
        up = callback == Callback.INIT ? failure == null : up && callback != Callback.SHUTDOWN;
        String thrown = failure == null ? "" : failure.getClass().getName().replaceAll("[^\\x00-\\x7F]", "?");
        if (!thrown.equals(call.thrown())) {
            differs(
                    "",
                    "(exception)",
                    call.thrown().isEmpty() ? "none" : call.thrown(),
                    failure == null ? "none" : Text.describe(failure));
        }
        for (int i = used.nextClearBit(0); i < call.steps().size(); i = used.nextClearBit(i + 1)) {
            Call.Step missed = call.steps().get(i);
            Call.Message message = missed.message();
            if (missed.op() == Op.PUBLISH && message != null) {
                differs(
                        message.topic().name(),
                        "(message)",
                        message.bytes() == null ? "one" : Trees.shown(message.decode()),
                        "none");
            } else if (missed.op() == Op.EMERGENCY_STOP) {
                differs("", "(emergency stop)", "one", "none");
            }
        }
    }

    private void differs(String topic, String field, String recorded, String replayed) {
        Outcome.Found found =
                new Outcome.Found(nodeName(), call.tick(), call.nowNanos(), topic, field, recorded, replayed);
        if (call.owned() && (call.tick() == racedTick || call.thrown().equals(InterruptedException.class.getName()))) {
            player.giveUp(
                    "a stuck tick was interrupted or made safe part way, which cannot be repeated (" + found + ")");
        } else if (call.owned()) {
            player.found(found);
        }
    }

    /** Takes this call's next recorded operation of a kind on a topic. */
    private Call.@Nullable Step take(Op op, @Nullable Topic<?> topic) {
        for (int i = used.nextClearBit(0); i < call.steps().size(); i = used.nextClearBit(i + 1)) {
            Call.Step step = call.steps().get(i);
            if (step.op() == op
                    && (topic == null
                            || (step.topic() != null && step.topic().name().equals(topic.name())))) {
                used.set(i);
                return step;
            }
        }
        return null;
    }

    @SuppressWarnings("unchecked") // The scheduler has checked that a name has one type.
    private <T> Translator<T> translator(Topic<T> topic) {
        Translator<?> known = translators.get(topic.name());
        if (known == null) {
            player.topics.ring(topic);
            known = player.guarded(() -> new Translator<>(topic, player.settings));
            translators.put(topic.name(), known);
        }
        return (Translator<T>) known;
    }

    private <T> @Nullable T give(Topic<T> topic, Call.@Nullable Message message, boolean queued) {
        if (message == null) {
            return null;
        }
        player.require(message);
        lastRead.put(topic.name(), message);
        Translator<T> translator = translator(topic);
        return player.guarded(() -> translator.read(message, queued));
    }

    private Call.@Nullable Message known(Topic<?> topic) {
        Call.Message last = lastRead.get(topic.name());
        return last != null ? last : player.file.newest(topic.name()).orElse(null);
    }

    @Override
    public <T> @Nullable T latest(Topic<T> topic) {
        Call.Step step = take(Op.LATEST, topic);
        boolean askedAgain = step == null
                && call.steps().stream()
                        .anyMatch(other ->
                                other.topic() != null && other.topic().name().equals(topic.name()));
        return give(
                topic,
                step != null
                        ? step.message()
                        : askedAgain
                                ? lastRead.get(topic.name())
                                : player.file.newest(topic.name()).orElse(null),
                false);
    }

    @Override
    public <T> @Nullable T poll(Topic<T> topic) {
        Call.Step step = take(Op.POLL, topic);
        return give(topic, step == null ? null : step.message(), true);
    }

    @Override
    public <T> void publish(Topic<T> topic, T message) {
        publish(topic, message, nowNanos());
    }

    @Override
    public <T> void publish(Topic<T> topic, T message, long timestampNanos) {
        // So that the scheduler's latest() shows what the replayed code has sent.
        player.topics.channel(topic.name()).publish(topic, message, timestampNanos, timestampNanos);
        if (!player.isCalling(this)) {
            return; // From a thread of the node's own, which the recording has as coming from outside.
        }
        Call.Step step = take(Op.PUBLISH, topic);
        Call.Message recorded = step == null ? null : step.message();
        if (recorded == null) {
            differs(topic.name(), "(message)", "none", Trees.shown(message));
            return;
        }
        player.require(recorded);
        Translator<T> translator = translator(topic);
        player.guarded(() -> translator.compare(recorded, message))
                .ifPresent(where -> differs(topic.name(), where.field(), where.first(), where.second()));
        if (recorded.sequence() != 0 && timestampNanos != recorded.timestampNanos()) {
            differs(
                    topic.name(),
                    "(timestamp)",
                    Long.toString(recorded.timestampNanos()),
                    Long.toString(timestampNanos));
        }
    }

    @Override
    public long sequence(Topic<?> topic) {
        Call.Step step = take(Op.SEQUENCE, topic);
        Call.Message message = step == null ? known(topic) : null;
        return step != null ? step.number() : message == null ? 0 : message.sequence();
    }

    @Override
    public long timestampNanos(Topic<?> topic) {
        Call.Step step = take(Op.TIMESTAMP, topic);
        Call.Message message = step == null ? known(topic) : null;
        return step != null ? step.number() : message == null ? Long.MIN_VALUE : message.timestampNanos();
    }

    @Override
    public long originNanos(Topic<?> topic) {
        return timestampNanos(topic); // A recording holds either answer as the same operation.
    }

    @Override
    public long clockNanos() {
        return player.isCalling(this) ? answer(Op.CLOCK, null, nowNanos()) : nowNanos();
    }

    @Override
    public long fromNanoTime(long nanoTime) {
        return clockNanos();
    }

    private long answer(Op op, @Nullable Topic<?> topic, long otherwise) {
        Call.Step step = take(op, topic);
        return step == null ? otherwise : step.number();
    }

    @Override
    public long dropped(Topic<?> topic) {
        return answer(Op.DROPPED, topic, 0);
    }

    @Override
    public long remainingBudgetNanos() {
        return answer(
                Op.REMAINING_BUDGET,
                null,
                node.pace().budgetNanos() == Timeline.NEVER
                        ? Long.MAX_VALUE
                        : node.pace().budgetNanos());
    }

    @Override
    public boolean inSafeState() {
        return answer(Op.IN_SAFE_STATE, null, safe ? 1 : 0) == 1;
    }

    @Override
    public void emergencyStop(String reason) {
        if (take(Op.EMERGENCY_STOP, null) == null) {
            differs("", "(emergency stop)", "none", Trees.shown(reason));
        }
    }

    @Override
    public long tick() {
        return call.tick();
    }

    @Override
    public long nowNanos() {
        return call.nowNanos();
    }

    @Override
    public double dtSeconds() {
        return call.dtNanos() / 1e9;
    }

    @Override
    public String nodeName() {
        return node.spec.name();
    }

    @Override
    public RandomGenerator random() {
        return node.context.random();
    }

    // A replay has no log and no blackbox.

    @Override
    public void warn(String message) {}

    @Override
    public void warn(String message, double value) {}

    @Override
    public void note(String text) {}

    @Override
    public void recordValue(String name, double value) {}
}
