package dev.tactus.internal.config;

import dev.tactus.Node;

/** A node that only passes its calls on to the user's code. */
public interface Wrapper {

    /** That code, which may be a wrapper too. */
    Object wrapped();

    /** The interface that the code implements, whose own methods do nothing. */
    default Class<?> contract() {
        return Node.class;
    }
}
