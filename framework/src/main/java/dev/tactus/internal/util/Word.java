package dev.tactus.internal.util;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * An atomic {@code long} that lies inside the object that extends it. An {@code AtomicLong} would be one more object,
 * and with thousands of nodes one more cache miss, in every tick. Its methods mean what that class's do.
 */
public abstract class Word {
    private static final VarHandle VALUE = handle(MethodHandles.lookup(), "value", long.class);

    private volatile long value;

    /** A handle on a field of the class that made {@code lookup}. */
    public static VarHandle handle(MethodHandles.Lookup lookup, String field, Class<?> type) {
        try {
            return lookup.findVarHandle(lookup.lookupClass(), field, type);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(field, e);
        }
    }

    protected final long get() {
        return value;
    }

    protected final void setRelease(long next) {
        VALUE.setRelease(this, next);
    }

    protected final boolean compareAndSet(long expected, long next) {
        return VALUE.compareAndSet(this, expected, next);
    }

    protected final void add(long amount) {
        VALUE.getAndAdd(this, amount);
    }
}
