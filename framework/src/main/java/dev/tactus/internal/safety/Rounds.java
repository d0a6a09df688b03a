package dev.tactus.internal.safety;

import java.util.function.BooleanSupplier;

/** How a thread that starts or steps a robot lets the supervisor catch up, on either clock. For that thread. */
public interface Rounds {

    /** Has all done that is due now, and waits for the calls that this begins, within their limits. */
    void settle(Supervisor.Scope scope);

    /** Lets time pass, and the supervisor work, until this holds. It is not asked again once it has. */
    void await(BooleanSupplier done);

    /** Makes a first {@code init} on this thread. */
    void init(Call call);
}
