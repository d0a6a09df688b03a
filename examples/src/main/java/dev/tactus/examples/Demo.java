package dev.tactus.examples;

import dev.tactus.Scheduler;

/** A simulated robot with a mission. */
public interface Demo {

    /** Sets the scheduler's name, rate and watchdog, and adds the nodes, with no {@link Fault}. */
    void assemble(Scheduler robot);

    /** Makes one controller's gain 1% higher, for a replay to find. Call it before {@link #assemble}. */
    void mutate();

    /** Whether the mission is complete. Any thread. */
    boolean isDone(Scheduler robot);

    /** How far the mission got, in a line or a few. Any thread. */
    String outcome(Scheduler robot);
}
