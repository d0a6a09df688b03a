package dev.tactus;

import java.time.Duration;

/**
 * Says how one node runs. Calls may come in any order, and {@link #build} checks them together. For the thread that
 * configures the scheduler.
 */
public interface NodeBuilder {

    /** Its place in a cycle: lower first, ties as they were added. 100 by default. */
    NodeBuilder order(int order);

    /**
     * How often it ticks. This makes it {@link ExecutionClass#RT}, with a budget of 80% and a deadline of 95% of the
     * period. For a compute or I/O node it only sets the pace, and for an event node the fastest pace.
     */
    NodeBuilder rate(Frequency rate);

    /** The longest that one tick should take. With no rate or deadline it is the deadline too, from the tick's start. */
    NodeBuilder budget(Duration budget);

    /** How long after its release a tick must have ended. With no rate or budget it is the budget too. */
    NodeBuilder deadline(Duration deadline);

    /** What a missed deadline leads to. */
    NodeBuilder onMiss(Miss policy);

    /** What an exception from a tick leads to. */
    NodeBuilder failurePolicy(FailurePolicy policy);

    /** Runs it on the compute pool. */
    NodeBuilder compute();

    /** Runs it on a thread of its own, where it may block. */
    NodeBuilder asyncIo();

    /** Runs it whenever one of these topics has a message that it has not read. */
    NodeBuilder on(Topic<?>... topics);

    /** As {@link #on(Topic...)}, by name. */
    NodeBuilder on(String... topicNames);

    /** Puts it on a lane with this {@code SCHED_FIFO} priority, from 1 to 99. */
    NodeBuilder priority(int priority);

    /** Puts it on a lane that is pinned to this core. */
    NodeBuilder core(int core);

    /** Puts it on the lane of this name, which takes its priority and core from any node on it that gives them. */
    NodeBuilder lane(String name);

    /** Its own watchdog timeout, whether or not the scheduler has one. */
    NodeBuilder watchdog(Duration timeout);

    /**
     * Says that the robot cannot go on without it. It is an emergency stop when it runs past its watchdog timeout, when
     * its ticks have only failed for that long and three times at least, when it is isolated, when a call of its restart
     * outlasts its limit, and when it cannot be made safe.
     */
    NodeBuilder critical();

    /**
     * Says that it writes to a device that moves or heats something. Its {@link Node#enterSafeState} must write to that
     * device itself, and is called at every stop and whenever the node will not be ticked as planned. It is isolated at
     * its first watchdog timeout, 250 ms unless one is given, and with no failure policy at its third failure in a row.
     * If it cannot be made safe, that is an emergency stop. It implies {@link #driver}.
     */
    default NodeBuilder actuator() {
        throw new UnsupportedOperationException("actuator");
    }

    /**
     * Holds the node while the topic's newest message is older than {@code maxAge}, or there is none: it is made safe and
     * not ticked. When all that it requires is fresh it goes on, without the messages that have expired. It implies
     * {@link #reads}.
     */
    default NodeBuilder requires(Topic<?> topic, Duration maxAge) {
        throw new UnsupportedOperationException("requires");
    }

    /** Once it has ticked, a hold lasts until {@link Scheduler#recover} is called with all that it requires fresh. */
    default NodeBuilder latching() {
        throw new UnsupportedOperationException("latching");
    }

    /**
     * Says that the tick of this {@link #asyncIo} node waits for the outside world. The watchdog does not time it, and its
     * messages are stamped when they are published. A stop interrupts it, and calls {@link Node#shutdown} beside the tick.
     */
    default NodeBuilder blocking() {
        throw new UnsupportedOperationException("blocking");
    }

    /** Its own {@link SchedulerSettings#initTimeout}, whether or not the scheduler has one. */
    default NodeBuilder initTimeout(Duration timeout) {
        throw new UnsupportedOperationException("initTimeout");
    }

    /** Lets the scheduler skip its tick when the cycle is short of time. */
    NodeBuilder sheddable();

    /** Says that it touches hardware, files or the network. A replay leaves it out, and gives others what it sent. */
    NodeBuilder driver();

    /** Declares topics that it reads, so that they are checked and allocated before the start. */
    NodeBuilder reads(Topic<?>... topics);

    /** Declares topics that it publishes, so that they are checked and allocated before the start. */
    NodeBuilder writes(Topic<?>... topics);

    /**
     * Adds the node.
     *
     * @throws ConfigurationException if the calls are out of range or contradict each other; the node is then not added
     */
    Scheduler build();
}
