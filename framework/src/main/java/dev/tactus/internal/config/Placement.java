package dev.tactus.internal.config;

import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Where the user asked for a node to run. A null lane is left to the planner.
 *
 * @param frontEnd whether its lane is that of a task table or of rate groups
 */
public record Placement(@Nullable String lane, OptionalInt priority, OptionalInt core, boolean frontEnd) {
    /** The name of the lane that periodic nodes share unless told otherwise. */
    public static final String MAIN = "main";

    /** The name that a plan gives to the compute pool. */
    public static final String POOL = "compute";

    public static final Placement ANYWHERE = new Placement(null, OptionalInt.empty(), OptionalInt.empty());

    /** That of a node of the fluent API. */
    public Placement(@Nullable String lane, OptionalInt priority, OptionalInt core) {
        this(lane, priority, core, false);
    }

    /** On a front end's own lane. */
    public static Placement frontEnd(String lane) {
        return new Placement(lane, OptionalInt.empty(), OptionalInt.empty(), true);
    }

    /** This, with what it leaves open taken from {@code other}. */
    public Placement or(Placement other) {
        return new Placement(
                lane != null ? lane : other.lane,
                priority.isPresent() ? priority : other.priority,
                core.isPresent() ? core : other.core,
                frontEnd || other.frontEnd);
    }
}
