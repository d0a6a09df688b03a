package dev.tactus.internal.run;

import dev.tactus.blackbox.EventKind;
import dev.tactus.internal.event.Sink;
import dev.tactus.internal.time.Timeline;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.LongSupplier;

/**
 * The times at which the whole process stood still, so that no node is blamed for them.
 *
 * <p>A thread that outranks the lanes beats at a steady rate. A beat that is overdue by a little while the collector
 * ran, or by much for any reason, marks a pause that reaches back to the beat before. That thread is the only writer.
 */
public final class Pauses {
    /** Later than this, a busy machine is no longer a likely reason. */
    private static final long OVERDUE_NANOS = 20_000_000;

    private static final long OVERDUE_WITH_COLLECTION_NANOS = 200_000;
    private static final int KEPT = 64;

    /** The start and end of each of the last pauses. */
    private final AtomicLongArray spans = new AtomicLongArray(2 * KEPT);

    private final AtomicLong recorded = new AtomicLong();
    private final Sink sink;
    private volatile LongSupplier collections = () -> 0;
    private volatile long lastBeat;
    private volatile long beatDue = Timeline.NEVER;
    private volatile long collectionsAtBeat;

    /** Knows of no pause until something beats or records one. */
    public Pauses(Sink sink) {
        this.sink = sink;
    }

    /** Sets where the number of collector pauses so far is read, which must not allocate. */
    public void countCollectionsWith(LongSupplier counter) {
        collections = counter;
    }

    /** Notes a beat at {@code now}, and that the next is due at {@code next}. */
    public void beat(long now, long next) {
        long count = collections.getAsLong();
        if (isOverdue(now, count)) {
            record(lastBeat, now, count != collectionsAtBeat);
        }
        beatDue = next;
        collectionsAtBeat = count;
        lastBeat = now;
    }

    private boolean isOverdue(long now, long count) {
        return now - beatDue > (count == collectionsAtBeat ? OVERDUE_NANOS : OVERDUE_WITH_COLLECTION_NANOS);
    }

    /** Notes a pause. */
    public void record(long from, long to, boolean collected) {
        int at = (int) (recorded.get() % KEPT) * 2;
        spans.set(at, from);
        spans.set(at + 1, to);
        recorded.incrementAndGet();
        sink.event(EventKind.PAUSE, Sink.NO_NODE, to, to - from, collected ? 1 : 0, null);
    }

    /** How much of the time from {@code from} to {@code now} was paused. Any thread; does not allocate. */
    public long within(long from, long now) {
        // After a pause the caller may well be running before the thread that beats.
        long since = lastBeat;
        long unrecordedFrom = isOverdue(now, collections.getAsLong()) ? since : now;
        long paused = Math.max(0, now - Math.max(from, unrecordedFrom));
        for (int at = 0; at < spans.length(); at += 2) {
            paused += Math.max(0, Math.min(unrecordedFrom, spans.get(at + 1)) - Math.max(from, spans.get(at)));
        }
        return Math.min(paused, now - from);
    }
}
