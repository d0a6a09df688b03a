package dev.tactus;

import dev.tactus.rt.WaitStrategy;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/**
 * The settings that a {@link Scheduler} and a {@link SchedulerConfig} share. A value out of range throws {@link
 * ConfigurationException}; a call on a scheduler that has started throws {@link IllegalStateException}.
 *
 * <p>The real-time settings and outside watchdogs take effect under {@code run} and {@code runFor} on the real clock, where there are lane
 * threads to apply them to. They never change the caller's thread.
 *
 * @param <S> the type that a call returns, for chaining
 */
public interface SchedulerSettings<S> {

    /** The name in logs and thread names; {@code "Scheduler"} by default. */
    S name(String name);

    /** The rate of the cycle and of nodes that have none; 100 Hz by default. A faster node raises the cycle's rate. */
    S tickRate(Frequency rate);

    /**
     * Asks for {@code SCHED_FIFO}, locked memory, prefaulted stacks and a core for the main lane, and runs with what it
     * gets. {@link Scheduler#degradations} lists the rest.
     */
    S preferRt();

    /** As {@link #preferRt}, but throws {@link StartException} before any {@code init} without priority or locking. */
    S requireRt();

    /** Runs on a virtual clock and one thread, as fast as it can. Equal seeds and inputs then give equal outputs. */
    S deterministic(boolean deterministic);

    /** Runs each node after those whose {@code writes} it {@code reads}; {@code order} breaks ties. A loop is an error. */
    S autoOrder();

    /** As {@link #autoOrder()}, with what to do about a loop. */
    S autoOrder(OnCycle onCycle);

    /** The seed of every node's {@link NodeContext#random}; 0 by default. */
    S seed(long seed);

    /** Treats misses in this much of a run's start as warm-up, as those of each node's first tick always are. */
    S warmup(Duration duration);

    /**
     * Times every tick of every class. One that has run for this long gets a warning and loses its lane, at twice it is
     * interrupted, and at three times the node is isolated. Off by default, but for an {@link NodeBuilder#actuator}.
     */
    S watchdog(Duration timeout);

    /** Makes a node {@link NodeBuilder#critical} with this timeout. It may be added before or after this call. */
    S addCriticalNode(String nodeName, Duration timeout);

    /** Isolates a node that has itself caused this many misses in a row; 100 by default. */
    S maxDeadlineMisses(int misses);

    /**
     * Feeds a Linux watchdog device, such as {@code /dev/watchdog}, while every lane, critical node and actuator
     * advances. It is armed after the
     * last {@code init}, and disarmed only by a clean stop: after an emergency stop it resets the machine.
     */
    S watchdogDevice(Path device);

    /** Under systemd, reports the service as ready and sends {@code WATCHDOG=1} when a device would be fed. */
    S systemdWatchdog();

    /** Feeds outside watchdogs only while this holds. It is asked about ten times a second, on an ordinary thread. */
    S feedOnlyWhile(String description, BooleanSupplier condition);

    /** Feeds outside watchdogs only while the topic's newest message is no older than this. */
    S feedOnlyWhileFresh(Topic<?> topic, Duration maxAge);

    /** As {@link #blackbox(int, Path)}, in the folder {@code ./blackbox}. */
    S blackbox(int megabytes);

    /**
     * Records every tick and event in a ring of this size, from 1 to 65536 MB, which survives a crash. Each run gets a new
     * file in the folder. The ten newest are kept, and the first crashes of the last five crash loops.
     */
    S blackbox(int megabytes, Path folder);

    /** As {@link #withRecording(Path)}, in the folder {@code ./recordings}. */
    S withRecording();

    /**
     * Streams to disk all that each node is told and sends, for replay. A message type with no codec is a {@link
     * ConfigurationException}: at the start if its topic is declared, and else once the run or the step is over.
     *
     * @param file one that does not exist yet, or a folder to put a numbered one in
     */
    S withRecording(Path file);

    /** Makes these nodes {@link NodeBuilder#driver}s. It is for tasks and components, which have no builder. */
    S drivers(String... nodeNames);

    /** Makes these nodes {@link NodeBuilder#actuator}s. It is for tasks and components, which have no builder. */
    default S actuators(String... nodeNames) {
        throw new UnsupportedOperationException("actuators");
    }

    /** As {@link NodeBuilder#requires}, for a task or a component. */
    default S requires(String nodeName, Topic<?> topic, Duration maxAge) {
        throw new UnsupportedOperationException("requires");
    }

    /** As {@link NodeBuilder#latching}, for tasks and components. */
    default S latching(String... nodeNames) {
        throw new UnsupportedOperationException("latching");
    }

    /**
     * Never hands these lanes over, so that their nodes' ticks never overlap. While one node holds such a lane past its
     * watchdog timeout, the lane's actuators are made safe. The main lane is {@code "main"}.
     */
    default S cooperative(String... lanes) {
        throw new UnsupportedOperationException("cooperative");
    }

    /**
     * Has an emergency stop write its cause to this file, once the nodes are safe. While the file exists, a start throws
     * {@link StartException} before any {@code init}.
     */
    default S emergencyLatch(Path file) {
        throw new UnsupportedOperationException("emergencyLatch");
    }

    /**
     * Makes an {@code init} that takes longer than this a failed one, and interrupts it. So that the start need not wait
     * for it, even the first {@code init} is then called on a helper thread. There is no limit by default.
     */
    default S initTimeout(Duration timeout) {
        throw new UnsupportedOperationException("initTimeout");
    }

    /** Says how to record a type that is no record, enum, string, array, list or mutable message. */
    <T> S codec(Class<T> type, Codec<T> codec);

    /** Publishes every figure as a Micrometer meter, from the start until {@code close}. */
    S meterRegistry(MeterRegistry registry);

    /** Posts a JSON snapshot to this HTTP or HTTPS address once a second. */
    S telemetry(String url);

    /**
     * How long stopping waits for running ticks, and how long any {@code shutdown} or {@code enterSafeState} may take; one
     * second by default.
     */
    S stopTimeout(Duration timeout);

    /** Begins each cycle of the main lane when {@code source} returns. It should do so at about the tick rate. */
    S pacedBy(PacingSource source);

    /** How lanes wait; by default {@link WaitStrategy#HYBRID} under real time and else {@link WaitStrategy#SLEEP}. */
    S waitStrategy(WaitStrategy strategy);

    /** The cores for lanes that name none, dealt out in turn with the main lane first. */
    S cores(int... cores);

    /** The main lane's {@code SCHED_FIFO} priority, from 1 to 99. */
    S setOsPriority(int priority);

    /** The main lane's core. */
    S pinToCpu(int core);

    /** Locks the process's memory, which stays locked after the scheduler has stopped. */
    S lockMemory();

    /** Brings this much of each lane's stack into memory before the first cycle. */
    S prefaultStack(long bytes);

    /** With false, only warnings and emergencies are logged. */
    S verbose(boolean verbose);
}
