package dev.tactus.testkit;

import static dev.tactus.Units.hz;
import static dev.tactus.Units.ms;
import static dev.tactus.Units.us;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.tactus.EmergencyStopException;
import dev.tactus.ExecutionClass;
import dev.tactus.FailurePolicy;
import dev.tactus.Miss;
import dev.tactus.Node;
import dev.tactus.NodeBuilder;
import dev.tactus.Scheduler;
import dev.tactus.TickContext;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Random graphs, costs, exceptions, hangs and stops. Whatever happens, the promises to each node hold. */
class ChaosTest {
    private final Queue<String> violations = new ConcurrentLinkedQueue<>();
    private final List<Witness> nodes = new ArrayList<>();

    /** A node that checks how it is called. */
    private final class Witness extends Spy {
        final AtomicBoolean inTick = new AtomicBoolean();
        final Node body;
        volatile boolean up;
        volatile boolean safe;
        long lastTick;
        long lastRelease = -1;
        boolean periodic;

        Witness(Node body) {
            this.body = body;
        }

        void check(boolean holds, String promise) {
            if (!holds) {
                violations.add(promise + " in " + calls);
            }
        }

        @Override
        public void tick(TickContext ctx) throws Exception {
            check(inTick.compareAndSet(false, true), "no overlap");
            check(up, "no tick after shutdown");
            check(ctx.tick() > lastTick && (!periodic || ctx.nowNanos() > lastRelease), "no cycle twice");
            lastTick = ctx.tick();
            lastRelease = ctx.nowNanos();
            try {
                ctx.poll(PULSE);
                body.tick(ctx);
            } finally {
                inTick.set(false);
            }
        }

        @Override
        void note(String call) {
            switch (call) {
                case "init", "shutdown" -> {
                    check(up == call.equals("shutdown"), "one shutdown for each init");
                    up = !up;
                    safe &= !up;
                }
                case "safe" -> safe = true;
                case "unsafe" -> {
                    check(calls.lastIndexOf("safe") > calls.lastIndexOf("unsafe"), "no exit without an entry");
                    safe = false;
                }
                default -> {}
            }
            super.note(call);
        }
    }

    private static <T> T pick(Random random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private void assemble(Scheduler robot, Random random, Supplier<Node> bodies) {
        violations.clear();
        nodes.clear();
        robot.maxDeadlineMisses(1 + random.nextInt(5));
        if (random.nextBoolean()) {
            robot.watchdog(ms(3 + random.nextInt(20)));
        }
        for (int i = 0, count = 1 + random.nextInt(8); i < count; i++) {
            ExecutionClass type = pick(random, List.of(ExecutionClass.values()));
            Witness node = new Witness(bodies.get());
            node.periodic = type != ExecutionClass.EVENT;
            node.throwsFrom.add(pick(random, List.of("", "", "error", "safe", "unsafe", "shutdown")));
            NodeBuilder builder = node.addTo(robot, "n" + i, type).order(random.nextInt(4));
            if (type == ExecutionClass.RT) {
                builder.rate(hz(pick(random, List.of(10, 50, 100, 330))));
                builder.onMiss(
                        random.nextInt(10) == 0
                                ? Miss.STOP
                                : pick(random, List.of(Miss.WARN, Miss.SKIP, Miss.SAFE_MODE)));
            }
            if (type != ExecutionClass.COMPUTE && type != ExecutionClass.ASYNC_IO && random.nextInt(3) == 0) {
                builder.lane("side");
            }
            switch (random.nextInt(12)) {
                case 0 -> builder.failurePolicy(FailurePolicy.fatal());
                case 1 -> builder.critical();
                case 2 -> builder.sheddable();
                case 3, 4, 5 -> builder.failurePolicy(FailurePolicy.restart(3, ms(2)));
                case 6, 7 -> builder.failurePolicy(FailurePolicy.skip(1, ms(15)));
                default -> {}
            }
            builder.build();
            nodes.add(node);
        }
    }

    private void stopSomehow(Scheduler robot, Random random) {
        if (random.nextBoolean()) {
            robot.emergencyStop("chaos");
        }
        robot.close();
    }

    private void assertPromisesHeld(Scheduler robot, boolean emergencyCameFirst) {
        assertThat(violations).isEmpty();
        assertThat(nodes)
                .allSatisfy(node ->
                        assertThat(node.up).as("up after %s", node.calls).isFalse());
        if (emergencyCameFirst) {
            assertThat(nodes)
                    .allSatisfy(node -> assertThat(node.safe || node.calls.isEmpty())
                            .as("safe after %s", node.calls)
                            .isTrue());
        }
        assertThat(robot.isRunning()).isFalse();
    }

    @Property(seed = "3001", tries = 400)
    void onTheVirtualClock(@ForAll long seed) {
        Random random = new Random(seed);
        try (TestRobot robot = TestRobot.create()) {
            assemble(robot.scheduler(), random, () -> ctx -> {});
            IntStream.range(0, nodes.size()).forEach(i -> robot.allowErrors("n" + i));
            for (int turn = 0; turn < 60 && robot.scheduler().runningFlag().get(); turn++) {
                String name = "n" + random.nextInt(nodes.size());
                switch (random.nextInt(12)) {
                    case 0, 1, 2 ->
                        robot.script(name).takes(us(random.nextInt(40_000))).times(1 + random.nextInt(4));
                    case 3, 4 -> robot.script(name).throwing(new IOException()).times(1 + random.nextInt(2));
                    case 5 -> robot.script(name).hangs().once();
                    case 6 -> robot.unhang(name);
                    case 7 -> robot.scheduler().recover(name);
                    case 8 -> robot.scheduler().setNodeRate(name, hz(1 + random.nextInt(500)));
                    case 9 -> robot.wakeLate(us(random.nextInt(20_000)));
                    default -> {}
                }
                Throwable thrown = catchThrowable(() -> robot.step(1 + random.nextInt(4)));
                assertThat(thrown == null || thrown instanceof EmergencyStopException)
                        .as("%s", thrown)
                        .isTrue();
            }
            stopSomehow(robot.scheduler(), random);
            assertPromisesHeld(
                    robot.scheduler(),
                    robot.scheduler().safetyStats().emergencyStop().isPresent());
        }
    }

    @Property(seed = "3002", tries = 25, shrinking = ShrinkingMode.OFF)
    void onRealThreads(@ForAll long seed) throws Exception {
        Random random = new Random(seed);
        ThreadCensus threads = new ThreadCensus();
        Semaphore hung = new Semaphore(0);
        Scheduler robot = Scheduler.create().seed(seed).stopTimeout(ms(400));
        assemble(robot, random, () -> ctx -> {
            int roll = ctx.random().nextInt(200);
            if (roll == 0) {
                hung.acquireUninterruptibly();
            } else if (roll < 12) {
                throw new IOException();
            } else if (roll < 40) {
                Thread.sleep(roll - 11);
            }
        });
        FutureTask<Throwable> run = new FutureTask<>(() -> catchThrowable(robot::run));
        new Thread(run).start();
        for (int turn = 0; turn < 20 && !run.isDone(); turn++) {
            Thread.sleep(random.nextInt(20));
            robot.recover("n" + random.nextInt(nodes.size()));
        }
        boolean emergency = random.nextBoolean() || !robot.runningFlag().get();
        if (emergency) {
            robot.emergencyStop("chaos");
        }
        robot.close();
        Throwable thrown = run.get();
        hung.release(1000);

        threads.assertNoneLeaked();
        assertThat(thrown == null || thrown instanceof EmergencyStopException)
                .as("%s", thrown)
                .isTrue();
        assertPromisesHeld(robot, emergency);
    }
}
