package dev.tactus.internal.safety;

import org.jspecify.annotations.Nullable;

/** What is known of a node's outputs. Its table of transitions is the one in docs/safety.md, and a test compares the two. */
public enum SafeState {
    /** They may be on, and nobody wants them off. It is the first, since a node's word begins as 0. */
    ACTIVE,
    /** A call of {@code enterSafeState} is due. */
    DUE,
    /** That call is running. */
    ENTERING,
    /** It is running, and another is due, since something has happened that it may not cover. */
    ENTERING_AND_DUE,
    /** It has returned. */
    SAFE,
    /** It threw, or outlasted {@code stopTimeout}. */
    UNSAFE;

    /** What moves a node from one state to another. */
    public enum Step {
        /** A reason to be safe arises, or a call returns that {@code enterSafeState} had overtaken. */
        DEMAND,
        /** A call of {@code enterSafeState} begins. */
        ENTER,
        /** It returns. */
        RETURN,
        /** It throws, or is given up. */
        FAIL,
        /** No reason remains, and {@code exitSafeState} begins. */
        EXIT
    }

    // spotless:off
    private static final @Nullable SafeState[][] NEXT = {
        //                      DEMAND            ENTER     RETURN  FAIL    EXIT
        /* ACTIVE           */ {DUE, null, null, null, null},
        /* DUE              */ {DUE, ENTERING, null, null, null},
        /* ENTERING         */ {ENTERING_AND_DUE, null, SAFE, UNSAFE, null},
        /* ENTERING_AND_DUE */ {ENTERING_AND_DUE, null, DUE, DUE, null},
        /* SAFE             */ {DUE, null, null, null, ACTIVE},
        /* UNSAFE           */ {DUE, null, null, null, ACTIVE},
    };
    // spotless:on

    /** The state after this step, or null if the step cannot be taken from here. */
    public @Nullable SafeState after(Step step) {
        return NEXT[ordinal()][step.ordinal()];
    }

    /** Whether no call of {@code enterSafeState} is due or running. */
    boolean isSettled() {
        return this == ACTIVE || this == SAFE || this == UNSAFE;
    }

    boolean owesACall() {
        return this == DUE || this == ENTERING_AND_DUE;
    }
}
