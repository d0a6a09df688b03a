package dev.tactus;

import dev.tactus.internal.engine.DefaultScheduler;
import dev.tactus.rt.Degradation;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Runs a robot. Configure it and add nodes from one thread, start it once, and close it.
 *
 * <pre>{@code
 * try (Scheduler robot = Scheduler.create().tickRate(hz(1000)).preferRt()) {
 *     robot.add(new Imu()).order(0).rate(hz(1000)).build();
 *     robot.add(new Controller()).order(1).rate(hz(1000)).onMiss(Miss.SAFE_MODE).build();
 *     robot.run();
 * }
 * }</pre>
 *
 * <p>Methods marked "any thread" may be called at any time, from a node too. Snapshots among them allocate, but never
 * delay a tick on another thread.
 */
public interface Scheduler extends SchedulerSettings<Scheduler>, AutoCloseable {

    /** A scheduler with no nodes. This touches no thread, file or native library. */
    static Scheduler create() {
        return new DefaultScheduler();
    }

    /** Takes over every setting that was made on {@code config}, and keeps the others. */
    Scheduler applyConfig(SchedulerConfig config);

    /** Begins to add a node under its own {@link Node#name}. A lambda has none, and is called {@code node-1} and so on. */
    NodeBuilder add(Node node);

    /** Begins to add a node under this name. It is added by {@link NodeBuilder#build}. */
    NodeBuilder add(String name, Node node);

    /**
     * Initialises the nodes and runs them until {@link #stop}, SIGINT, SIGTERM or an interrupt of the calling thread,
     * then shuts them down and logs the timing report.
     *
     * @throws EmergencyStopException after an emergency stop
     * @throws StartException if the robot could not start
     */
    void run();

    /** As {@link #run}, for the cycles released within this time on the scheduler's clock. */
    void runFor(Duration duration);

    /**
     * Runs one cycle now, on the calling thread: all due nodes in order, whatever their class. The first call initialises
     * the nodes. Time, as nodes see it, advances one period for each call. After {@link #stop} it does nothing.
     *
     * @throws EmergencyStopException after an emergency stop
     * @throws StartException if the robot could not start
     */
    void tickOnce();

    /** As {@link #tickOnce}, but due nodes that are not named lose their turn. */
    void tick(String... nodeNames);

    /** Lets the cycle finish, then shuts the nodes down. Does not wait for a run on another thread. Any thread. */
    void stop();

    /** Starts no more ticks, puts every node in its safe state, then shuts them down. Any thread. */
    void emergencyStop(String reason);

    /** Stops, and unless a node is the caller waits, for a bounded time, until the nodes are shut down. Any thread. */
    @Override
    void close();

    /** True from the start until a stop is asked for. Any thread. */
    boolean isRunning();

    /**
     * A flag that is true until a stop is asked for, before the start too, for the loops of a program's own threads.
     * Setting it to false asks for a stop. Any thread.
     */
    AtomicBoolean runningFlag();

    /**
     * Changes a node's rate from the next cycle on. A budget or deadline that was derived from the rate follows it; the
     * node's class does not change. Any thread.
     */
    void setNodeRate(String nodeName, Frequency rate);

    /**
     * Lets an isolated or a {@link NodeBuilder#latching} node tick again, once any stuck tick has returned and {@code
     * exitSafeState} has been called. Any thread.
     *
     * @return false if it was neither isolated, nor latched with all that it requires fresh again
     */
    boolean recover(String nodeName);

    /** Sends a message from outside any node, stamped with {@link #nowNanos}. Never blocks. Any thread. */
    <T> void publish(Topic<T> topic, T message);

    /** As {@link #publish(Topic, Object)}, stamped with the time at which it was measured. Any thread. */
    <T> void publish(Topic<T> topic, T message, long timestampNanos);

    /** The newest message, or null if there has never been one. A preallocated one is a new copy. Any thread. */
    <T> @Nullable T latest(Topic<T> topic);

    /** The time since the start; between calls of {@link #tickOnce}, the time of the next cycle. Any thread. */
    long nowNanos();

    /** The name given by {@link #name}. Any thread. */
    String schedulerName();

    /** The nodes' names in running order. Any thread. */
    List<String> nodeList();

    /** Which node runs where and how often. It needs no start. Any thread. */
    Plan plan();

    /** A snapshot of each node, in running order. Any thread. */
    List<NodeMetrics> metrics();

    /** A snapshot of an {@link ExecutionClass#RT} node's timing; empty for any other name. Any thread. */
    Optional<RtStats> rtStats(String nodeName);

    /** A snapshot of what has gone wrong. Any thread. */
    SafetyStats safetyStats();

    /** What was asked of the host for real time and not given. Known from before the first {@code init}. Any thread. */
    List<Degradation> degradations();

    /** This run's recording; empty before the start, and if there is none. Any thread. */
    Optional<Path> recordingFile();

    /** This run's blackbox file; empty before the start, and if there is no blackbox. Any thread. */
    Optional<Path> blackboxFile();

    /**
     * Writes a copy of the blackbox as it stands, while the robot goes on. It does I/O, so call it from any thread but a
     * lane's.
     *
     * @throws java.io.UncheckedIOException if the copy cannot be written
     * @throws IllegalStateException before the start, and if there is no blackbox
     */
    void dumpBlackbox(Path file);

    /** The state and the timing table, as text for people. Its layout may change. Any thread. */
    String status();
}
