package dev.tactus.internal.live;

import dev.tactus.internal.lane.Lane;
import dev.tactus.internal.run.RunControl;
import dev.tactus.internal.run.Services;
import dev.tactus.internal.time.Grid;
import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.watch.WatchedSource;
import org.jspecify.annotations.Nullable;

/** Paces a lane by the user's source. Each return of it is one cycle. */
final class SourcePacer implements Pacer {
    private final Lane lane;
    private final WatchedSource source;
    private final Timeline timeline;
    private final RunControl control;
    private final Grid grid;
    private long position;

    /** Written by the lane's leader. */
    private volatile long nextWalk;

    SourcePacer(Lane lane, WatchedSource source, Services services) {
        this.lane = lane;
        this.source = source;
        timeline = services.timeline();
        control = services.control();
        grid = new Grid(source.period());
        position = grid.ceiling(timeline.logicalNow());
    }

    @Override
    public @Nullable Lane await(long endOfRun) {
        nextWalk = lane.cycle.end();
        source.await();
        long now = timeline.now();
        if (!control.isRunning() || now >= endOfRun) {
            return null;
        }
        long next = grid.after(position);
        lane.cycle.setByCount(position, next, Math.max(0, now), now);
        position = next;
        return lane;
    }

    @Override
    public long wokeAt() {
        return lane.cycle.release();
    }

    @Override
    public long nextWalk() {
        return nextWalk;
    }

    @Override
    public void cancel() {
        source.cancel();
    }
}
