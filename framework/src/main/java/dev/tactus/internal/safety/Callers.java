package dev.tactus.internal.safety;

/**
 * Makes the calls that the supervisor asks for, away from it and from the lanes, so that one that never returns holds up
 * nobody. No method waits for a call.
 */
public interface Callers {

    /** Has one more thread make the calls that {@link SafingOrder#take} gives, until it gives none; then alerts. */
    void serve(SafingOrder order);

    /** Has a call made, and then alerts the supervisor. The argument is reused. */
    void start(Call call);

    /** Has something done that calls no node. */
    void start(Runnable chore);
}
