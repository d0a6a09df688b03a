package dev.tactus.groups;

import java.time.Duration;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;

/**
 * What a factory makes a component from: its parameters, and the means to declare its signals. It is good only during
 * the factory's call. A parameter that has no fallback and is missing is an error that names the file and line.
 * For the factory's thread, while it runs.
 */
public interface ComponentSetup {

    /** The full name, such as {@code Rocket.IMU}. */
    String name();

    /** The entity's name; empty for a component that is in none. */
    String entity();

    /** Which copy of a swarm its entity is, from 0; 0 outside a swarm. */
    int swarmIndex();

    /** A number under {@code scalars}. */
    double scalar(String key);

    /** The same, or else the fallback. */
    double scalar(String key, double fallback);

    /** A list of numbers under {@code vectors} or {@code arrays}, or else the fallback. */
    double[] numbers(String key, double... fallback);

    /** A text under {@code strings}, or else the fallback. */
    String string(String key, String fallback);

    /** A whole number under {@code integers}, or else the fallback. */
    long integer(String key, long fallback);

    /** A truth under {@code booleans}, or else the fallback. */
    boolean bool(String key, boolean fallback);

    /** The names under {@code sources}, {@code body_sources} or {@code ecef_sources}. They play no part in the order. */
    List<String> sources(String key);

    /**
     * Declares an input. Within a step it gives this frame's value if the writer has run, and else the last one; 0 before
     * there is any, or if no route leads to it.
     */
    DoubleSupplier input(String signal);

    /**
     * As {@link #input}, and holds the component while the signal has not been set for {@code maxAge}, as {@link
     * dev.tactus.NodeBuilder#requires} does. A route must lead to it.
     */
    default DoubleSupplier requiredInput(String signal, Duration maxAge) {
        throw new UnsupportedOperationException("requiredInput");
    }

    /** Declares an output, which holds each value until the next. Set it from the component's own callbacks. */
    DoubleConsumer output(String signal);
}
