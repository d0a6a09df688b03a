package dev.tactus.groups;

import dev.tactus.Frequency;
import dev.tactus.OnCycle;
import dev.tactus.Plan;
import dev.tactus.Scheduler;
import dev.tactus.groups.internal.DocBuilder;
import dev.tactus.groups.internal.World;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Entities, their components and the groups that pace them, checked and put in order. Register a factory for each type,
 * then add it to a scheduler, where each component becomes a node on the lane {@code groups}. For one thread, unless
 * said otherwise.
 */
public interface RateGroups {

    /**
     * Reads a YAML file, with {@code ${NAME}} taken from the environment.
     *
     * @throws dev.tactus.ConfigurationException with every fault of the file, each on a line with its place
     */
    static RateGroups load(Path file) {
        return load(file, System.getenv());
    }

    /** As {@link #load(Path)}, with these variables. */
    static RateGroups load(Path file, Map<String, String> variables) {
        return World.load(file, variables);
    }

    /** Begins to describe the same in Java. */
    static Builder builder() {
        return new DocBuilder();
    }

    /** Says how to make the components of a type. */
    RateGroups register(String type, Function<ComponentSetup, Component> factory);

    /**
     * Makes the components, adds them in order, and sets the scheduler's tick rate to the base rate. Call it once.
     *
     * @throws dev.tactus.ConfigurationException for types with no factory, missing parameters, and routes to undeclared signals
     */
    RateGroups addTo(Scheduler scheduler);

    /** The plan, for the present phase. It needs no factories. */
    Plan plan();

    /** What was ignored or assumed. {@link #addTo} adds unread parameters and unrouted inputs, and logs them all. */
    List<String> warnings();

    /** Changes the phase from the next frame on. Any thread, a component's too. */
    void setPhase(int phase);

    /** The same, by a name from {@code phases.definitions}. */
    void setPhase(String name);

    /** An output's newest value, by its full name such as {@code Rocket.IMU.accel.x}; 0 before the first. Any thread. */
    double signal(String fullName);

    /** The calls mirror the file's keys, and {@link #build} checks them in the same way. */
    interface Builder {
        /** Begins an entity, to which the components, groups and routes that follow belong. */
        Builder entity(String name);

        /** Goes back to the top level, where names are given in full. */
        Builder topLevel();

        /** Adds a component. */
        Builder component(String name, Function<ComponentSetup, Component> factory);

        /** Begins a group. A lower priority runs first. */
        Builder group(String name, Frequency rate, int priority);

        /** Limits the last group to these phases. */
        Builder activePhases(int... phases);

        /** Adds a component to the last group. */
        Builder member(String component, int priority);

        /** The same, with a budget for each of its steps. */
        Builder member(String component, int priority, Duration budget);

        /** Leads an output, such as {@code IMU.accel}, to an input. */
        Builder route(String output, String input);

        /** The same, giving {@code gain * value + offset} of the value as it was {@code delay} ago. */
        Builder route(String output, String input, double gain, double offset, Duration delay);

        /** Runs these entities first, in this order. */
        Builder entityOrder(String... entities);

        /** Orders entities and components by the routes, with priorities breaking ties. */
        Builder automatic(OnCycle onCycle);

        /** Throws {@link dev.tactus.ConfigurationException} with every fault. */
        RateGroups build();
    }
}
