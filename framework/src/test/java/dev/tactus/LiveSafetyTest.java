package dev.tactus;

import static dev.tactus.Robots.eventually;
import static dev.tactus.Robots.metrics;
import static dev.tactus.Units.hz;
import static dev.tactus.Units.ms;
import static dev.tactus.Units.secs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tactus.Robots.Mode;
import dev.tactus.internal.util.Threads;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Hand-over, the watchdog and bounded stops on real threads. */
class LiveSafetyTest {
    @RegisterExtension
    final Logs logs = new Logs();

    private final Semaphore gate = new Semaphore(0);
    private final Scheduler robot = Mode.LIVE.create().name("safety").stopTimeout(ms(300));

    @AfterEach
    void close() {
        gate.release(1000);
        robot.close();
    }

    static Stream<Arguments> everyClassOnTheRealClock() {
        return Robots.everyClassAndMode().filter(row -> row.get()[1] != Mode.VIRTUAL);
    }

    private void waitDeaf() {
        gate.acquireUninterruptibly();
    }

    private void awaitMoreTicks(String name) {
        long before = metrics(robot, name).totalTicks();
        eventually(() -> metrics(robot, name).totalTicks() > before + 5);
    }

    @ParameterizedTest
    @EnumSource
    void aDeafHangIsNamedAndSafedOthersRunAndTheStopIsBounded(ExecutionClass type) {
        Probe hung = new Probe(ctx -> waitDeaf());
        Robots.add(robot, "hung", hung, type).order(0).watchdog(ms(30)).build();
        Robots.add(robot, "other", ctx -> {}, type).build();
        CompletableFuture<Void> run = Robots.runInBackground(robot);

        eventually(() -> hung.calls.contains("safe"));
        awaitMoreTicks("other");
        assertThat(metrics(robot, "hung").health()).isEqualTo(Health.ISOLATED);
        robot.stop();

        assertThat(run).succeedsWithin(secs(30));
        assertThat(hung.calls).containsExactly("init", "safe", "shutdown");
        eventually(() -> logs.text().contains("waitDeaf") && logs.text().contains("node 'hung' is isolated"));
    }

    @ParameterizedTest
    @MethodSource("everyClassOnTheRealClock")
    void theWatchdogInterruptsABlockedTickAndNoOther(ExecutionClass type, Mode mode) {
        Probe blocked =
                new Probe(ctx -> {
                    if (ctx.tick() == 1) {
                        gate.acquire();
                    }
                }) {
                    @Override
                    public void onError(Throwable error) {
                        calls.add(error.getClass().getSimpleName());
                        robot.stop();
                    }
                };
        Robots.add(robot, "blocked", blocked, type).watchdog(ms(30)).build();
        robot.add("next", ctx -> Thread.sleep(1)).build();
        mode.run(robot);

        assertThat(blocked.calls).contains("InterruptedException");
        assertThat(metrics(robot, "next").errorsCount()).isZero();
        assertThat(Thread.interrupted()).isFalse();
    }

    @Test
    void aCriticalHangUnderTickOnceSafesTheOthersWhileTheCallerIsStuck() {
        Probe motor = new Probe() {
            @Override
            public void enterSafeState() {
                gate.release();
            }
        };
        robot.add("hung", ctx -> waitDeaf())
                .critical()
                .watchdog(ms(20))
                .build()
                .add("motor", motor)
                .build();
        assertThatThrownBy(robot::tickOnce).hasMessageContainingAll("'hung'", "watchdog");
        assertThat(motor.ticks).isEmpty();
    }

    @Test
    void aLaneGoesOnWithoutManyStuckNodesOnBoundedThreadsAndTheyRejoin() {
        List<Probe> stuck = Stream.generate(() -> new Probe(ctx -> {
                    if (ctx.tick() == 2) {
                        waitDeaf();
                    }
                }))
                .limit(6)
                .toList();
        stuck.forEach(node -> robot.add(node).order(0).build());
        robot.add("motor", ctx -> {}).rate(hz(100)).build();
        Robots.runInBackground(robot);

        eventually(() -> gate.getQueueLength() == 6);
        awaitMoreTicks("motor");
        assertThat(stuck).allMatch(node -> node.ticks.size() == 2);
        gate.release(6);
        eventually(() -> stuck.stream().allMatch(node -> node.ticks.size() > 10));
        assertThat(Thread.getAllStackTraces().keySet())
                .filteredOn(thread -> thread.getName().startsWith("safety-main"))
                .hasSize(7);
    }

    @Test
    void stuckComputeNodesDoNotUseUpThePool() {
        for (int i = 0; i < Runtime.getRuntime().availableProcessors() + 1; i++) {
            robot.add(ctx -> waitDeaf()).order(0).compute().watchdog(ms(20)).build();
        }
        robot.add("planner", ctx -> {}).compute().build();
        Robots.runInBackground(robot);
        eventually(() -> metrics(robot, "planner").totalTicks() > 5);
    }

    @Test
    void aStuckTickThatReturnsCannotUndoTheSafeStateAndIsRecovered() {
        Topic<String> command = Topic.of("command", String.class);
        Probe motor =
                new Probe(ctx -> {
                    if (ctx.tick() == 1) {
                        waitDeaf();
                    }
                    ctx.publish(command, "go");
                }) {
                    @Override
                    public void enterSafeState() {
                        robot.publish(command, "off");
                    }
                };
        robot.add("motor", motor).watchdog(ms(20)).build();
        Robots.runInBackground(robot);
        eventually(() -> robot.latest(command) != null);
        gate.release();
        eventually(() -> metrics(robot, "motor").totalTicks() == 1);

        assertThat(robot.latest(command)).isEqualTo("off");
        assertThat(robot.recover("motor")).isTrue();
        eventually(() -> robot.latest(command).equals("go"));
    }

    private static int recurse(int depth) {
        return depth < 0 ? 0 : recurse(depth + 1) + 1;
    }

    @ParameterizedTest
    @EnumSource
    void aRealStackOverflowRestartsTheNodeOffItsThread(ExecutionClass type) {
        List<Thread> initThreads = new CopyOnWriteArrayList<>();
        Probe node = new Probe(ctx -> recurse(ctx.tick() == 2 ? 0 : -1)) {
            @Override
            public void init(NodeContext ctx) {
                initThreads.add(Thread.currentThread());
            }
        };
        Robots.add(robot, "n", node, type)
                .failurePolicy(FailurePolicy.restart(1, ms(5)))
                .build();
        Robots.runInBackground(robot);

        eventually(() -> node.ticks.size() > 5);
        assertThat(node.calls).containsExactly("error", "shutdown");
        assertThat(initThreads).hasSize(2).doesNotContain(node.ticks.get(1).thread());
    }

    @ParameterizedTest
    @EnumSource
    void callbacksThatHangHoldUpNoOtherNode(Mode mode) {
        Scheduler other = mode.create().stopTimeout(ms(300));
        Probe first = new Probe(ctx -> ctx.emergencyStop("test"));
        other.add("first", first).build();
        other.add("hangs", new Probe() {
                    @Override
                    public void enterSafeState() {
                        waitDeaf();
                    }

                    @Override
                    public void shutdown() {
                        waitDeaf();
                    }
                })
                .build();

        assertThatThrownBy(() -> mode.run(other)).isInstanceOf(EmergencyStopException.class);
        eventually(() -> first.calls.equals(List.of("init", "safe", "shutdown")));
        eventually(() -> logs.text().contains("'hangs' has not returned from enterSafeState")
                && logs.text().contains("'hangs' has not returned from shutdown"));
    }

    @Test
    void aPacingSourceThatFallsSilentTripsTheWatchdog() {
        robot.pacedBy(gate::acquire).watchdog(ms(20)).add("n", ctx -> {}).build();
        assertThatThrownBy(robot::run).hasMessageContaining("pacing source gave no sample");
        assertThat(robot.safetyStats().watchdogExpirations()).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void anInitThatAnEmergencyOvertakesIsFollowedByTheSafeState(int blockedInit) {
        AtomicInteger inits = new AtomicInteger();
        Probe motor = new Probe(ctx -> Integer.parseInt("x")) {
            @Override
            public void init(NodeContext ctx) throws Exception {
                if (inits.incrementAndGet() == blockedInit) {
                    waitDeaf();
                }
                super.init(ctx);
            }
        };
        robot.add("motor", motor).failurePolicy(FailurePolicy.restart(5, ms(1))).build();
        Robots.runInBackground(robot);
        eventually(gate::hasQueuedThreads);
        robot.emergencyStop("test");
        eventually(() -> blockedInit == 1 || motor.calls.contains("safe"));
        gate.release();
        eventually(() -> String.join(" ", List.copyOf(motor.calls)).endsWith("init safe shutdown"));
    }

    @Test
    void anEmergencyDoesNotWaitBehindAnotherNodesShutdown() {
        Probe motor = new Probe();
        robot.stopTimeout(secs(100)).add("motor", motor).build();
        robot.add(new Probe(ctx -> robot.stop()) {
                    @Override
                    public void shutdown() {
                        waitDeaf();
                    }
                })
                .build();
        Robots.runInBackground(robot);
        eventually(gate::hasQueuedThreads);
        robot.emergencyStop("test");
        eventually(() -> motor.calls.contains("safe"));
    }

    @Test
    void aStuckTickIsMutedEvenIfItsNodeWasSafeAlready() {
        Node node = ctx -> {
            if (ctx.inSafeState()) {
                waitDeaf();
                ctx.publish(Robots.PULSE, 1L);
            }
        };
        robot.add("n", node)
                .deadline(Duration.ofNanos(1))
                .onMiss(Miss.SAFE_MODE)
                .watchdog(ms(50))
                .build();
        Robots.runInBackground(robot);
        eventually(() -> metrics(robot, "n").health() == Health.ISOLATED && gate.hasQueuedThreads());
        long ticks = metrics(robot, "n").totalTicks();
        gate.release();
        eventually(() -> metrics(robot, "n").totalTicks() > ticks);
        assertThat(robot.latest(Robots.PULSE)).isNull();
    }

    @Test
    void shutdownWaitsForAnIsolatedNodesSafeState() {
        Semaphore tick = new Semaphore(0);
        Probe node = new Probe(ctx -> tick.acquireUninterruptibly()) {
            @Override
            public void enterSafeState() {
                tick.release();
                robot.stop();
                Threads.await(ms(200).toNanos(), () -> calls.contains("shutdown"));
                super.enterSafeState();
            }
        };
        robot.stopTimeout(secs(100)).add("n", node).watchdog(ms(20)).build().run();
        // The tick returned during the first call, and so may have undone it.
        assertThat(node.calls).containsExactly("init", "safe", "safe", "shutdown");
    }

    @Test
    void aHangUnderTickOnceIsLoggedWhileItLasts() {
        robot.add("hung", ctx -> eventually(() -> logs.text().contains("node 'hung' is isolated")))
                .watchdog(ms(20))
                .build()
                .tickOnce();
        assertThat(metrics(robot, "hung").errorsCount()).isZero();
    }
}
