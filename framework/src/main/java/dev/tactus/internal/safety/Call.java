package dev.tactus.internal.safety;

import dev.tactus.internal.event.Callback;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A call of one of a node's methods that has been decided on. It is reused, and belongs to one thread at a time. */
public final class Call {
    private @Nullable Guard guard;
    private Callback callback = Callback.INIT;

    /** When it began, which also tells it from a later call that has been made in its place. */
    private long ticket;

    /** Whether the node's tick makes it, and so goes on holding the node. */
    private boolean inTick;

    /** Where {@link SafingOrder#take} goes on looking, among the actuators and among the others. */
    final int[] cursors = new int[2];

    /** Becomes a call that begins now. */
    void begin(Guard node, Callback method, boolean byTick) {
        guard = node;
        callback = method;
        inTick = byTick;
        ticket = node.watch.open(method);
    }

    /** Becomes the same call as another. */
    public void copyFrom(Call other) {
        guard = other.guard;
        callback = other.callback;
        ticket = other.ticket;
        inTick = other.inTick;
    }

    /** The node's. */
    public Guard guard() {
        return Objects.requireNonNull(guard);
    }

    /** The method. */
    public Callback callback() {
        return callback;
    }

    /** Whether it holds the node, so that an interrupt of the holder is meant for it. */
    public boolean holdsNode() {
        return inTick || callback == Callback.INIT || callback == Callback.EXIT_SAFE_STATE;
    }

    /** Makes it on this thread, and acts on how it went. */
    public void make() {
        if (callback != Callback.INIT) {
            Thread.interrupted(); // Or the first write to a channel would close it.
        }
        end(guard().node.call(callback));
    }

    /** Acts on how it went, when it has ended by throwing {@code failure} or by returning. */
    public void end(@Nullable Throwable failure) {
        Guard node = guard();
        if (callback == Callback.ENTER_SAFE_STATE) {
            node.entered(ticket, failure);
        } else if (callback == Callback.INIT) {
            node.life.initReturned(ticket, failure);
        } else if (callback == Callback.SHUTDOWN) {
            node.life.shutdownReturned(ticket, failure);
        } else {
            node.returned(callback, ticket, failure, inTick);
        }
        node.flag();
        node.watch.done(ticket);
        if (!inTick) {
            node.finishIfLeft(this);
        }
    }
}
