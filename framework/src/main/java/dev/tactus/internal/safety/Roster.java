package dev.tactus.internal.safety;

import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;

/** A run's nodes, and which of them the supervisor has to look at. Any thread. */
final class Roster {
    /** That of a node that nothing supervises. */
    static final Roster NONE = new Roster(List.of());

    /** In running order. */
    final Guard[] all;

    private final AtomicLongArray flags;

    Roster(List<Guard> guards) {
        all = guards.toArray(Guard[]::new);
        flags = new AtomicLongArray((all.length + Long.SIZE - 1) / Long.SIZE);
    }

    /** Whether this node is held or isolated, so that what it alone writes is stale. */
    boolean isOut(int id) {
        return id < all.length && (all[id].holds.isHeld() || all[id].state.has(Reason.ISOLATED));
    }

    void flag(int id) {
        if (id < all.length) {
            change(id, 1L << id, 0);
        }
    }

    /** For the supervisor, before it looks at the node. */
    void unflag(int id) {
        change(id, 0, 1L << id);
    }

    private void change(int id, long set, long clear) {
        long old;
        do {
            old = flags.get(id / Long.SIZE);
        } while (!flags.compareAndSet(id / Long.SIZE, old, (old | set) & ~clear));
    }

    /** The first flagged node from this one on, or {@link Driver#NOBODY}. */
    int nextFlagged(int from) {
        for (int word = from / Long.SIZE; word < flags.length(); word++) {
            long bits = flags.get(word) & (word == from / Long.SIZE ? -1L << from : -1L);
            if (bits != 0) {
                return word * Long.SIZE + Long.numberOfTrailingZeros(bits);
            }
        }
        return Driver.NOBODY;
    }

    /** For the supervisor: whether no call of {@code enterSafeState} is due or running. */
    boolean isSettled() {
        for (int id = nextFlagged(0); id != Driver.NOBODY; id = nextFlagged(id + 1)) {
            if (!all[id].state.safeState().isSettled()) {
                return false;
            }
        }
        return true;
    }
}
