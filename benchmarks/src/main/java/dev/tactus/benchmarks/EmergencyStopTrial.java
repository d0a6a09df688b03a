package dev.tactus.benchmarks;

import dev.tactus.ExecutionClass;
import dev.tactus.Node;
import dev.tactus.Scheduler;
import dev.tactus.TickContext;
import dev.tactus.Topic;
import dev.tactus.Units;
import dev.tactus.internal.util.Threads;
import dev.tactus.rt.internal.Os;
import dev.tactus.rt.internal.Priorities;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;

/** One robot's life. While it runs, the same thread first wakes a parked one, and then asks for the emergency stop. */
final class EmergencyStopTrial {
    /** That of the threads that call {@code enterSafeState} under {@code preferRt()}. */
    private static final int PRIORITY = Priorities.MAIN_LANE + 1;

    private static final Topic<String> WAKE = Topic.of("wake", String.class);

    record Result(long stopNanos, long wakeUpNanos) {}

    private final Semaphore blocked = new Semaphore(0);
    private volatile boolean called;
    private volatile boolean over;
    private volatile long wokeAt;
    private volatile long safeAt;

    private EmergencyStopTrial() {}

    /** Prints the two times of one trial. */
    public static void main(String[] args) throws Exception {
        Result result = run(false);
        System.out.println(result.stopNanos() + "\n" + result.wakeUpNanos());
    }

    static Result run(boolean troubled) throws Exception {
        return new EmergencyStopTrial().measure(troubled);
    }

    /** Whether this process may have the priority. */
    static boolean isRealTime() throws InterruptedException, ExecutionException {
        FutureTask<Boolean> attempt =
                new FutureTask<>(() -> Os.load().makeRealTime(PRIORITY).isEmpty());
        new Thread(attempt).start();
        return attempt.get();
    }

    private Result measure(boolean troubled) throws Exception {
        Thread parked = new Thread(this::awaitCall, "bench-parked");
        Thread busy = new Thread(this::spin, "bench-busy");
        parked.setDaemon(true);
        busy.setDaemon(true);
        parked.start();
        try (Scheduler robot = Scheduler.create().preferRt().verbose(false)) {
            assemble(robot, troubled);
            Background run = new Background(robot, Duration.ZERO);
            if (troubled) {
                busy.start();
                Threads.await(
                        Units.secs(10).toNanos(), () -> blocked.getQueueLength() == ExecutionClass.values().length);
            }
            pause();
            long wakeUp = -System.nanoTime();
            called = true;
            LockSupport.unpark(parked);
            pause();
            long stop = -System.nanoTime();
            robot.emergencyStop("benchmark");
            pause();
            Threads.await(Units.secs(10).toNanos(), () -> safeAt != 0 && wokeAt != 0);
            over = true;
            blocked.release(ExecutionClass.values().length);
            run.awaitEmergencyStop();
            return new Result(stop + safeAt, wakeUp + wokeAt);
        } finally {
            over = true;
        }
    }

    /** To any point of the cycle, and long enough for a core to go idle. */
    private static void pause() {
        LockSupport.parkNanos(ThreadLocalRandom.current().nextLong(3_000_000, 13_000_000));
    }

    private void assemble(Scheduler robot, boolean troubled) {
        robot.add("motor", new Node() {
                    @Override
                    public void tick(TickContext ctx) {}

                    @Override
                    public void enterSafeState() {
                        safeAt = System.nanoTime();
                    }
                })
                .rate(Units.hz(100))
                .actuator()
                .build();
        if (troubled) {
            Node block = ctx -> blocked.acquireUninterruptibly(over ? 0 : 1);
            robot.add("rt", block).rate(Units.hz(100)).lane("rt").build();
            robot.add("best effort", block).lane("best effort").build();
            robot.add("compute", block).compute().build();
            robot.add("io", block).asyncIo().build();
            robot.add("event", block).on(WAKE).build();
            robot.publish(WAKE, "now");
        }
    }

    private void awaitCall() {
        Os.load().makeRealTime(PRIORITY); // If this is refused, so is the robot's.
        while (!called) {
            LockSupport.park();
        }
        wokeAt = System.nanoTime();
        while (!over) {
            LockSupport.parkNanos(50_000_000); // A thread's end is work that the stop should not meet.
        }
    }

    private void spin() {
        while (!over) {
            // An ordinary thread, which the trial's end stops.
        }
    }
}
