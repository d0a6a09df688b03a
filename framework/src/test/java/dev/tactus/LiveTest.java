package dev.tactus;

import static dev.tactus.Robots.eventually;
import static dev.tactus.Robots.metrics;
import static dev.tactus.Robots.timing;
import static dev.tactus.Units.hz;
import static dev.tactus.Units.ms;
import static dev.tactus.Units.secs;
import static dev.tactus.Units.us;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tactus.Robots.Mode;
import dev.tactus.internal.engine.DefaultScheduler;
import dev.tactus.internal.live.Platform;
import dev.tactus.rt.internal.Clock;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Real threads on the real clock. Nothing here depends on how fast the machine is. */
class LiveTest {
    private Scheduler robot = Mode.LIVE.create();

    @AfterEach
    void close() {
        robot.close();
    }

    private Probe stoppingAt(long tick) {
        return new Probe(ctx -> {
            if (ctx.tick() >= tick) {
                robot.stop();
            }
        });
    }

    @ParameterizedTest
    @EnumSource
    void dtIsTheTrueIntervalInEveryClass(ExecutionClass type) {
        Probe node = stoppingAt(10);
        Robots.add(robot, "n", node, type).build().run();

        for (int i = 1; i < 10; i++) {
            long interval = node.ticks.get(i).now() - node.ticks.get(i - 1).now();
            assertThat(node.ticks.get(i).dt()).isPositive().isEqualTo(interval / 1e9);
            assertThat(type == ExecutionClass.EVENT || interval % 10_000_000 == 0)
                    .isTrue();
        }
        assertThat(node.ticks).noneMatch(seen -> seen.thread() == Thread.currentThread());
    }

    @Test
    void runForRunsNoCycleBeyondItsEnd() {
        Probe node = new Probe();
        robot.add("n", node).rate(hz(2)).build().runFor(secs(1));
        assertThat(node.ticks).isNotEmpty().hasSizeLessThanOrEqualTo(2);
        assertThat(robot.nowNanos()).isGreaterThanOrEqualTo(1_000_000_000);
    }

    @Test
    void releasesKeepClearOfTheKernelsTick() {
        AtomicLong lastReading = new AtomicLong();
        AtomicLong phase = new AtomicLong();
        AtomicReference<Thread> asking = new AtomicReference<>();
        Clock clock = () -> {
            long now = System.nanoTime();
            if (asking.get() == Thread.currentThread()) {
                lastReading.set(now);
            }
            return now;
        };
        robot = new DefaultScheduler(new Platform(clock, wanted -> new ShiftedOs(new AtomicLong()), name -> null));
        Node node = ctx -> {
            asking.set(Thread.currentThread());
            long now = robot.nowNanos();
            phase.set(Math.floorMod(lastReading.get() - now + ctx.nowNanos(), 1_000_000));
            robot.stop();
        };
        robot.verbose(false).add("n", node).build().run();

        assertThat(phase).hasValue(340_000);
    }

    @Test
    void theClockMayOverflow() {
        long offset = Long.MAX_VALUE - System.nanoTime();
        AtomicLong shift = new AtomicLong(offset - secs(3600).toNanos());
        Clock clock = () -> System.nanoTime() + shift.get();
        robot = new DefaultScheduler(new Platform(clock, wanted -> new ShiftedOs(shift), name -> null)).verbose(false);
        Probe node =
                new Probe(ctx -> {
                    if (ctx.nowNanos() > 200_000_000 && ctx.tick() > 5) {
                        robot.stop();
                    }
                }) {
                    @Override
                    public void init(NodeContext ctx) {
                        shift.set(Long.MAX_VALUE - System.nanoTime() - 100_000_000);
                    }
                };
        robot.add("n", node).rate(hz(100)).build().run();

        assertThat(clock.nanos()).isNegative();
        assertThat(node.ticks)
                .allMatch(seen -> seen.now() % 10_000_000 == 0 && seen.now() < secs(60).toNanos() && seen.dt() > 0);
    }

    @Test
    void aSlowFirstTickIsWarmUpAndFiresNoPolicy() {
        robot.add("loader", ctx -> Thread.sleep(400))
                .rate(hz(1))
                .deadline(ms(100))
                .onMiss(Miss.STOP)
                .build();
        robot.add("next", ctx -> robot.stop())
                .rate(hz(1))
                .deadline(us(1))
                .onMiss(Miss.STOP)
                .build();
        robot.run();

        assertThat(timing(robot, "loader").warmupMisses()).isEqualTo(1);
        assertThat(timing(robot, "next").warmupMisses()).isEqualTo(1);
        assertThat(timing(robot, "loader").deadlineMisses()
                        + timing(robot, "loader").budgetViolations())
                .isZero();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void warmupWidensThat(boolean widened) {
        robot.warmup(secs(widened ? 100 : 0))
                .add("n", stoppingAt(5))
                .deadline(Duration.ofNanos(1))
                .build()
                .run();
        assertThat(timing(robot, "n").warmupMisses()).isEqualTo(widened ? 5 : 1);
        assertThat(timing(robot, "n").deadlineMisses()).isEqualTo(widened ? 0 : 4);
    }

    @ParameterizedTest
    @EnumSource(names = {"COMPUTE", "ASYNC_IO", "EVENT"})
    void aBlockedNodeOffTheLaneDelaysNoOther(ExecutionClass type) {
        CountDownLatch release = new CountDownLatch(1);
        Probe blocked = new Probe(ctx -> release.await());
        Robots.add(robot, "blocked", blocked, type).order(0).build();
        for (ExecutionClass other : ExecutionClass.values()) {
            Robots.add(robot, other.name(), ctx -> {}, other).build();
        }
        Robots.runInBackground(robot);

        eventually(() ->
                robot.metrics().stream().allMatch(node -> node.name().equals("blocked") || node.totalTicks() > 10));
        assertThat(blocked.ticks).as("it does not overlap itself").hasSize(1);
        release.countDown();
        eventually(() -> metrics(robot, "blocked").totalTicks() > 2);
    }

    @Test
    void slowComputeNodesStarveNoOtherAndThePoolIsBounded() {
        int count = Runtime.getRuntime().availableProcessors() + 6;
        Set<Thread> threads = ConcurrentHashMap.newKeySet();
        for (int i = 0; i < count; i++) {
            robot.add("n" + i, ctx -> {
                        threads.add(Thread.currentThread());
                        Thread.sleep(15);
                    })
                    .order(i)
                    .compute()
                    .build();
        }
        Robots.runInBackground(robot);

        eventually(() -> robot.metrics().stream().allMatch(node -> node.totalTicks() >= 3));
        assertThat(threads).hasSizeLessThanOrEqualTo(Math.max(2, count - 7));
    }

    @Test
    void aPublishWakesAChainOfEventNodesOnOneLane() {
        Topic<Long> middle = Topic.of("middle", Long.class);
        BlockingQueue<Long> results = new LinkedBlockingQueue<>();
        Probe first = new Probe(ctx -> ctx.publish(middle, ctx.poll(Robots.PULSE) * 2));
        Probe second = new Probe(ctx -> results.add(ctx.poll(middle)));
        robot.tickRate(hz(0.001));
        robot.add("first", first).on(Robots.PULSE).lane("chain").build();
        robot.add("second", second).on(middle).lane("chain").build();
        Robots.runInBackground(robot);
        for (long i = 1; i <= 200; i++) {
            robot.publish(Robots.PULSE, i);
            eventually(() -> !results.isEmpty());
            assertThat(results.remove()).isEqualTo(2 * i);
        }
        assertThat(second.ticks)
                .hasSize(200)
                .allMatch(seen -> seen.thread().getName().startsWith("Scheduler-chain"));
    }

    @Test
    void raisingARateWakesALaneThatSleeps() {
        robot.tickRate(hz(10)).add("n", ctx -> {}).rate(hz(0.001)).build();
        Robots.runInBackground(robot);
        eventually(() -> metrics(robot, "n").totalTicks() == 1);
        robot.setNodeRate("n", hz(500));
        eventually(() -> metrics(robot, "n").totalTicks() > 20);
        assertThat(robot.plan().cycleRate()).isEqualTo(hz(500));
    }

    @Test
    void aPacingSourceReleasesEachCycle() {
        Semaphore samples = new Semaphore(8);
        robot.pacedBy(samples::acquire)
                .add("every", ctx -> {})
                .build()
                .add("quarter", ctx -> {})
                .rate(hz(25))
                .build();
        CompletableFuture<Void> run = Robots.runInBackground(robot);
        eventually(() -> samples.availablePermits() == 0 && samples.hasQueuedThreads());
        robot.close();

        assertThat(run).succeedsWithin(secs(30));
        assertThat(robot.metrics()).extracting(NodeMetrics::totalTicks).containsExactly(8L, 2L);
    }

    @Test
    void aPacingSourceThatFailsIsAnEmergencyAndOneTooSlowIsAnError() {
        IOException gone = new IOException("IMU unplugged");
        robot.pacedBy(() -> {
            throw gone;
        });
        robot.add("n", ctx -> {}).rate(hz(200)).build();
        assertThatThrownBy(robot::run).hasMessageContainingAll("'n'", "200 Hz", "100 Hz");
        robot.tickRate(hz(200));
        assertThatThrownBy(robot::run)
                .isInstanceOf(EmergencyStopException.class)
                .hasCause(gone);
    }

    @Test
    void ticksGoOnAndTheStopEndsWhileTheLogIsBlocked() {
        PrintStream original = System.err;
        Semaphore never = new Semaphore(0);
        System.setErr(new PrintStream(new OutputStream() {
            @Override
            public void write(int b) {
                never.acquireUninterruptibly();
            }
        }));
        try {
            robot.verbose(true)
                    .stopTimeout(ms(200))
                    .add("n", ctx -> ctx.warn("chatter"))
                    .rate(hz(1000))
                    .build();
            CompletableFuture<Void> run = Robots.runInBackground(robot);
            eventually(never::hasQueuedThreads);
            long before = metrics(robot, "n").totalTicks();
            eventually(() -> metrics(robot, "n").totalTicks() > before + 200);
            robot.stop();
            assertThat(run).succeedsWithin(secs(30));
        } finally {
            never.release(Integer.MAX_VALUE);
            System.setErr(original);
        }
    }

    @Test
    void aReaderSeesConsistentSnapshotsAndCannotBlockATick() {
        robot.add("n", ctx -> {
                    ctx.publish(Robots.PULSE, 1L);
                    ctx.publish(Robots.PULSE, 2L);
                })
                .rate(hz(5000))
                .build();
        Robots.runInBackground(robot);
        eventually(robot::isRunning);
        synchronized (robot) {
            NodeMetrics snapshot;
            do {
                snapshot = metrics(robot, "n");
                assertThat(snapshot.messagesSent()).isEqualTo(2 * snapshot.totalTicks());
            } while (snapshot.totalTicks() < 1000);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aLaneAllocatesNothingEvenWhenItMisses(boolean nativeWait) {
        com.sun.management.ThreadMXBean meter = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        Topic<TopicTest.Wide> wide = Topic.preallocated("wide", TopicTest.Wide.class, TopicTest.Wide::new);
        TopicTest.Wide message = new TopicTest.Wide();
        long[] allocatingCycles = new long[2];
        Node node = ctx -> {
            ctx.publish(wide, message);
            ctx.latest(wide);
            ctx.poll(wide);
            ctx.warn("reading", ctx.ageNanos(wide));
            long bytes = meter.getCurrentThreadAllocatedBytes();
            allocatingCycles[0] += ctx.tick() > 200 && bytes != allocatingCycles[1] ? 1 : 0;
            allocatingCycles[1] = bytes;
            if (ctx.tick() == 1200) {
                robot.stop();
            }
        };
        (nativeWait ? robot.prefaultStack(4096) : robot).tickRate(hz(2000)).maxDeadlineMisses(Integer.MAX_VALUE);
        robot.add("n", node)
                .deadline(Duration.ofNanos(1))
                .onMiss(Miss.SAFE_MODE)
                .lane("own")
                .build();
        robot.add("woken", ctx -> {}).on(wide).build().run();

        assertThat(timing(robot, "n").deadlineMisses()).isGreaterThan(1000);
        // The JVM itself allocates a few times on any thread, when it hands a method to its compiler.
        assertThat(allocatingCycles[0]).isLessThan(20);
    }
}
