package dev.tactus;

import static dev.tactus.Robots.metrics;
import static dev.tactus.Robots.step;
import static dev.tactus.Units.hz;
import static dev.tactus.Units.ms;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class TopicTest {
    private static final Topic<Integer> NUMBERS =
            Topic.of("numbers", Integer.class).withCapacity(16);
    private static final Topic<Integer> OTHERS = Topic.of("others", Integer.class);
    private static final Topic<Wide> WIDE =
            Topic.preallocated("wide", Wide.class, Wide::new).withCapacity(4);

    /** Torn if its values differ. */
    static final class Wide implements MutableMessage<Wide> {
        final long[] values = new long[32];

        Wide fill(long value) {
            Arrays.fill(values, value);
            return this;
        }

        @Override
        public void copyFrom(Wide source) {
            System.arraycopy(source.values, 0, values, 0, values.length);
        }
    }

    private final Scheduler robot = Robots.virtual();
    private final List<Object> seen = new ArrayList<>();

    @AfterEach
    void close() {
        robot.close();
    }

    private static Node draining(List<Object> into) {
        return ctx -> {
            for (Integer number = ctx.poll(NUMBERS); number != null; number = ctx.poll(NUMBERS)) {
                into.add(number);
            }
        };
    }

    @ParameterizedTest
    @EnumSource
    void theOldestGiveWayAndAreCountedForEachReader(ExecutionClass type) {
        List<Object> second = new ArrayList<>();
        Robots.add(robot, "a", draining(seen), type)
                .build()
                .add("b", draining(second))
                .build();
        IntStream.rangeClosed(1, 66).forEach(number -> robot.publish(NUMBERS, number));
        robot.tickOnce();

        assertThat(seen)
                .isEqualTo(IntStream.rangeClosed(51, 66).boxed().toList())
                .isEqualTo(second);
        assertThat(metrics(robot, "a").droppedMessages()).isEqualTo(50);
        assertThat(metrics(robot, "a").messagesReceived()).isEqualTo(16);
        assertThat(metrics(robot, "b").inputs().get(0).highWaterMark()).isEqualTo(16);
    }

    @Test
    void aCapacityNeedNotBeAPowerOfTwo() {
        Topic<Integer> three = Topic.of("three", Integer.class).withCapacity(3);
        robot.add("n", ctx -> Collections.addAll(seen, ctx.poll(three), ctx.dropped(three)))
                .build();
        IntStream.rangeClosed(1, 10).forEach(number -> robot.publish(three, number));
        robot.tickOnce();
        assertThat(seen).containsExactly(8, 7L);
    }

    @Test
    void aMailboxHoldsItsValueAndKnowsItsAge() {
        robot.add(
                        "reader",
                        ctx -> seen.add(
                                ctx.ageNanos(NUMBERS) + " " + ctx.latest(NUMBERS) + " #" + ctx.sequence(NUMBERS)))
                .build();
        robot.add("writer", ctx -> ctx.publish(NUMBERS, (int) ctx.tick() * 7))
                .rate(hz(50))
                .build();
        step(robot, 4);

        assertThat(seen)
                .containsExactly(Long.MAX_VALUE + " null #0", "10000000 7 #1", "20000000 7 #1", "10000000 14 #2");
        assertThat(metrics(robot, "reader").messagesReceived()).isEqualTo(2);
        assertThat(metrics(robot, "writer").messagesSent()).isEqualTo(2);
        assertThat(robot.latest(NUMBERS)).isEqualTo(14);
    }

    @Test
    void askingForTheNewestTimestampLeavesTheMessageInHandAlone() {
        List<Wide> held = new ArrayList<>();
        robot.add("reader", ctx -> {
                    if (ctx.tick() == 1) {
                        held.add(ctx.latest(WIDE));
                    }
                    seen.add(ctx.timestampNanos(WIDE));
                })
                .build();
        robot.publish(WIDE, new Wide().fill(1), 10);
        robot.tickOnce();
        robot.publish(WIDE, new Wide().fill(2), 20);
        robot.tickOnce();

        assertThat(seen).containsExactly(10L, 20L);
        assertThat(held.get(0).values).containsOnly(1);
    }

    @Test
    void aDeclaredUseMakesItsMessagesBeforeTheFirstTickAndTheOtherUseStillWorks() {
        AtomicInteger made = new AtomicInteger();
        Topic<Wide> counted = Topic.preallocated("counted", Wide.class, () -> new Wide().fill(made.incrementAndGet()));
        Node writer = ctx -> ctx.publish(counted, new Wide().fill(-ctx.tick()));
        Node reader = ctx -> seen.add(ctx.latest(counted).values[0] + ctx.poll(counted).values[0]);
        robot.add("start", ctx -> seen.add(made.get())).build();
        robot.add("writer", writer).writes(counted).build();
        robot.add("reader", reader).reads(counted).build();
        robot.add("end", ctx -> seen.add(made.get())).build();
        robot.add("reader that writes", writer).reads(counted).build();
        robot.add("writer that reads", reader).writes(counted).build();
        robot.tickOnce();

        int ringAndDeclared = counted.capacity() + 2 * (1 + 2);
        assertThat(seen).containsExactly(ringAndDeclared, -2L, ringAndDeclared, -2L);
        assertThat(made).hasValue(ringAndDeclared + 1 + 2);
    }

    @Test
    void aNodeWithManyTopicsKeepsItsPlaceInEachWhateverKeyItUses() {
        List<String> names = IntStream.range(10, 30).mapToObj(i -> "t" + i).toList();
        robot.add("reader", ctx -> names.forEach(name -> seen.add(ctx.poll(Topic.of(name, String.class)))))
                .build();
        names.forEach(name -> robot.publish(Topic.of(name, String.class), name));
        robot.tickOnce();
        assertThat(seen).isEqualTo(names);

        seen.clear();
        robot.tickOnce();
        assertThat(seen).hasSize(names.size()).containsOnlyNulls();
        assertThat(metrics(robot, "reader").inputs().stream().map(NodeMetrics.Input::topic))
                .containsExactlyElementsOf(names);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 8})
    void theHighWaterMarkAndLossesFollowEveryBacklog(int capacity) {
        Topic<Integer> topic = NUMBERS.withCapacity(capacity);
        robot.add("reader", ctx -> {
                    while (ctx.poll(topic) != null) {
                        seen.add(ctx.sequence(topic));
                    }
                })
                .build();
        int longest = 0;
        long lost = 0;
        for (int backlog : new int[] {1, 0, 2, 1, 3, 4, 2, 5, 9, 8, 20, 1}) {
            seen.clear();
            IntStream.range(0, backlog).forEach(number -> robot.publish(topic, number));
            robot.tickOnce();
            longest = Math.max(longest, backlog);
            lost += Math.max(0, backlog - capacity);

            NodeMetrics.Input input = metrics(robot, "reader").inputs().get(0);
            assertThat(seen).hasSize(Math.min(backlog, capacity));
            assertThat(input.highWaterMark()).isEqualTo(Math.min(longest, capacity));
            assertThat(input.dropped()).isEqualTo(lost);
        }
    }

    @Test
    void aPolledMessageBringsItsOwnTimestamp() {
        robot.add("n", ctx -> Collections.addAll(seen, ctx.poll(NUMBERS), ctx.timestampNanos(NUMBERS)))
                .build();
        robot.publish(NUMBERS, 1, 111);
        robot.publish(NUMBERS, 2, 222);
        step(robot, 2);
        assertThat(seen).containsExactly(1, 111L, 2, 222L);
    }

    @Test
    void oneNameWithTwoTypesIsAnErrorButSchedulersShareNothing() {
        robot.publish(NUMBERS, 1);
        assertThatThrownBy(() -> robot.latest(Topic.of("numbers", String.class)))
                .isInstanceOf(ConfigurationException.class)
                .hasMessageContainingAll("'numbers'", "Integer", "String");
        assertThatThrownBy(() -> robot.publish(NUMBERS, null)).hasMessageContaining("cannot carry null");
        assertThat(Robots.virtual().latest(NUMBERS)).isNull();
    }

    @Test
    void aPreallocatedMessageIsCopiedInAndOut() {
        Wide message = new Wide().fill(1);
        robot.publish(WIDE, message);
        message.fill(2);
        robot.latest(WIDE).fill(3);
        assertThat(robot.latest(WIDE).values).containsOnly(1);
    }

    @Test
    void twoEventNodesOnOneTopicBothTickInThatCycleAndOnlyThen() {
        robot.add("before", ctx -> seen.add("before@" + ctx.nowNanos()))
                .order(0)
                .on(NUMBERS)
                .build();
        robot.add("writer", ctx -> ctx.publish(NUMBERS, 1))
                .order(1)
                .rate(hz(10))
                .build();
        robot.add("after", ctx -> seen.add("after@" + ctx.nowNanos()))
                .order(2)
                .on("numbers")
                .build();
        step(robot, 11);
        assertThat(seen).containsExactly("after@0", "before@0", "after@100000000", "before@100000000");
    }

    @Test
    void anEventNodeTicksUntilItHasReadEverything() {
        Node oneAtATime = ctx -> {
            Integer number = ctx.poll(NUMBERS);
            seen.add(number != null ? number : ctx.poll(OTHERS));
        };
        robot.add("n", oneAtATime).on(NUMBERS, OTHERS).build();
        robot.publish(OTHERS, 3);
        robot.publish(NUMBERS, 1);
        robot.publish(NUMBERS, 2);
        step(robot, 3);
        assertThat(seen).containsExactly(1, 2, 3);
    }

    @Test
    void aRateLimitsAnEventNode() {
        Probe node = new Probe(ctx -> ctx.latest(Robots.PULSE));
        Robots.add(robot, "n", node, ExecutionClass.EVENT).rate(hz(40)).build().runFor(ms(100));
        assertThat(node.timesMs()).containsExactly(0L, 25L, 50L, 75L);
    }

    @Test
    void anEventNodeThatWakesItselfDoesNotHangTheStep() {
        robot.add("n", ctx -> ctx.publish(NUMBERS, ctx.poll(NUMBERS) + 1))
                .on(NUMBERS)
                .build();
        robot.publish(NUMBERS, 0);
        robot.tickOnce();
        assertThat(robot.latest(NUMBERS)).isBetween(1000, 20_000);
    }

    @Test
    void racingWritersTearNothingAndEveryMessageIsReadOrCounted() {
        int each = 100_000;
        long[] lastOfWriter = {-1, -1, -1};
        Node checker = ctx -> {
            for (Wide wide = ctx.poll(WIDE); wide != null; wide = ctx.poll(WIDE)) {
                long value = wide.values[0];
                if (Arrays.stream(wide.values).anyMatch(other -> other != value)
                        || value <= lastOfWriter[(int) (value % 3)]) {
                    seen.add(Arrays.toString(wide.values));
                }
                lastOfWriter[(int) (value % 3)] = value;
            }
        };
        robot.add("reader", checker).build();
        List<Thread> writers = IntStream.range(0, 3)
                .mapToObj(writer -> new Thread(() -> {
                    Wide message = new Wide();
                    IntStream.range(0, each).forEach(i -> robot.publish(WIDE, message.fill(i * 3L + writer)));
                }))
                .toList();
        writers.forEach(Thread::start);
        while (writers.stream().anyMatch(Thread::isAlive)) {
            robot.tickOnce();
        }
        robot.tickOnce();

        NodeMetrics reader = metrics(robot, "reader");
        assertThat(seen).isEmpty();
        assertThat(reader.errorsCount()).isZero();
        assertThat(reader.messagesReceived() + reader.droppedMessages()).isEqualTo(3L * each);
    }

    @Test
    void aKeptContextPublishesFromAnyThreadAndDrainsInShutdown() {
        AtomicReference<NodeContext> kept = new AtomicReference<>();
        robot.add(new Probe(kept::set) {
                    @Override
                    public void shutdown() {
                        seen.add(kept.get().poll(NUMBERS));
                    }
                })
                .build()
                .tickOnce();
        kept.get().publish(NUMBERS, 5);
        assertThatThrownBy(() -> kept.get().poll(NUMBERS)).hasMessageContaining("outside its init, tick and shutdown");
        robot.close();
        assertThat(seen).containsExactly(5);
    }
}
