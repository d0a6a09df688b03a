package dev.tactus;

import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Which node runs where and how often, and whether that can work. Immutable; {@code toString} lays it out for people. */
public interface Plan {

    /** The tick rate, or the rate of the fastest periodic node if that is higher. */
    Frequency cycleRate();

    /** Every node, in running order. */
    List<Entry> nodes();

    /** The names of the periodic nodes due in each of the first cycles, which rate groups call frames, in running order, if none is late or left out. */
    List<List<String>> frames(int count);

    /** A line for each node that reads, in a cycle, what a later node of its lane has yet to write. */
    List<String> staleReads();

    /** The load on each lane, from the budgets that were given. Derived ones say nothing of the work. */
    List<Load> loads();

    /** A line for each way in which those budgets cannot fit; empty if they can. */
    List<String> problems();

    /** The nodes and the topics between them, in Graphviz's DOT language. */
    String toDot();

    /** One node of a plan. */
    interface Entry {
        /** The node's name. */
        String name();

        /** Its {@code order}. */
        int order();

        /** Its class. */
        ExecutionClass executionClass();

        /** The name of its lane: {@code main}, {@code compute} for the pool, or that of its own thread. */
        String lane();

        /** Its rate; empty for an event node that has no limit. */
        Optional<Frequency> rate();

        /** Its budget, given or derived. */
        Optional<Duration> budget();

        /** Its deadline, given or derived. */
        Optional<Duration> deadline();
    }

    /** The load on one lane. */
    interface Load {
        /** The lane's name. */
        String lane();

        /** The work in a cycle in which all of its nodes are due. */
        Duration worstFrame();

        /** The share of the time that they need, where 1 is all of it. */
        double utilisation();
    }
}
