package dev.tactus.testkit;

import static dev.tactus.Units.hz;
import static dev.tactus.Units.ms;
import static dev.tactus.Units.secs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectMethod;

import dev.tactus.Health;
import dev.tactus.Miss;
import dev.tactus.MissCause;
import dev.tactus.Topic;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.testkit.engine.EngineTestKit;

/** That each check of the kit can fail, and says why. */
class TestkitTest {
    private static volatile Object garbage;

    /** Run by the tests below. */
    @ExtendWith(TactusExtension.class)
    static class Samples {
        static final Semaphore RELEASE = new Semaphore(0);

        @Test
        void leaks(TestRobot robot) {
            new Thread(RELEASE::acquireUninterruptibly, "serial-reader").start();
        }

        @Test
        void throwsUnexpectedly(TestRobot robot) {
            robot.add("n", ctx -> Integer.parseInt("x")).build().tickOnce();
        }
    }

    private static Throwable failureOf(String sample) {
        return EngineTestKit.engine("junit-jupiter")
                .selectors(selectMethod(Samples.class, sample, TestRobot.class.getName()))
                .execute()
                .testEvents()
                .failed()
                .stream()
                .map(event -> event.getRequiredPayload(TestExecutionResult.class)
                        .getThrowable()
                        .orElseThrow())
                .findFirst()
                .orElseThrow();
    }

    @Test
    void aLeakedThreadFailsTheTest() {
        assertThat(failureOf("leaks")).hasMessageContaining("serial-reader");
        Samples.RELEASE.release();
    }

    @Test
    void anUnexpectedErrorFailsTheTest() {
        assertThat(failureOf("throwsUnexpectedly"))
                .hasMessageContaining("node 'n' threw")
                .hasCauseInstanceOf(NumberFormatException.class);
    }

    private static Arguments check(Consumer<TestRobot> check, String message) {
        return Arguments.of(check, message);
    }

    static Stream<Arguments> falseClaims() {
        return Stream.of(
                check(robot -> robot.assertOrder("b", "a"), "came after it"),
                check(robot -> robot.assertOrder("a", "never"), "never ran in one cycle"),
                check(TestRobot::assertNoMisses, "there were 1"),
                check(robot -> robot.stepUntil(() -> false, ms(10)), "did not hold within 10 ms"),
                check(robot -> robot.expectEmergencyStop(ms(10)), "no emergency stop"),
                check(robot -> robot.node("a").assertTicks(3), "found 10"),
                check(robot -> robot.node("a").assertRate(hz(50)), "10 ticks in 0.1 s"),
                check(robot -> robot.node("a").assertMisses(0), "not RT"),
                check(robot -> robot.node("b").assertMisses(0), "found 1"),
                check(robot -> robot.node("b").assertMisses(1, MissCause.PAUSE), "found 0"),
                check(robot -> robot.node("a").assertSafe(), "safe state"),
                check(robot -> robot.node("b").assertNotSafe(), "safe state"),
                check(robot -> robot.node("b").assertHealth(Health.ISOLATED), "found HEALTHY"),
                check(robot -> robot.node("a").assertAllocatesNothing(), "bytes in 1000 ticks"));
    }

    @ParameterizedTest
    @MethodSource("falseClaims")
    void aFalseClaimFailsWithTheSchedule(Consumer<TestRobot> claim, String message) {
        try (TestRobot robot = TestRobot.create()) {
            robot.add("a", ctx -> garbage = ctx.tick() % 500 == 0 ? new Object() : null)
                    .build();
            robot.add("b", ctx -> {}).budget(ms(1)).onMiss(Miss.SAFE_MODE).build();
            robot.add("never", ctx -> {}).on("silence").build();
            robot.script("b").takes(ms(2)).onTick(9);
            robot.step(10);

            assertThatThrownBy(() -> claim.accept(robot))
                    .isInstanceOf(AssertionError.class)
                    .hasMessageContainingAll(message, "The recent schedule", "b #");
        }
    }

    @Test
    void probesAndFeedersKeepEveryMessageAndItsTime() {
        Topic<Long> out = Topic.of("out", Long.class).withCapacity(1);
        try (TestRobot robot = TestRobot.create()) {
            robot.add("double", ctx -> ctx.publish(out, 2 * ctx.poll(Spy.PULSE)))
                    .on(Spy.PULSE)
                    .build();
            TopicProbe<Long> probe = robot.probe(out);
            TopicFeeder feeder = robot.feed(Spy.PULSE, hz(1000), time -> time / 1_000_000);

            assertThat(robot.stepUntil(() -> probe.messages().size() > 15, secs(1)))
                    .isEqualTo(ms(30));
            feeder.stop();
            robot.step(5);
            assertThat(probe.messages())
                    .isEqualTo(LongStream.rangeClosed(0, 20)
                            .map(i -> 2 * i)
                            .boxed()
                            .toList());
            assertThat(probe.timestampsNanos()).startsWith(0L, 10_000_000L);

            LongStream.range(0, 9).forEach(i -> robot.scheduler().publish(out, i));
            assertThatThrownBy(probe::messages).hasMessageContaining("missed 7 messages");
            assertThat(probe.last()).isEqualTo(8);
        }
    }
}
