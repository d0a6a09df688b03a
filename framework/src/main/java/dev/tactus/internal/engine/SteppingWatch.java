package dev.tactus.internal.engine;

import dev.tactus.internal.lane.Lanes;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.run.Services;
import dev.tactus.internal.safety.Watchdog;
import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.util.Threads;
import dev.tactus.internal.watch.Monitor;
import dev.tactus.internal.watch.WatchedSource;
import dev.tactus.rt.internal.GarbageCollector;
import dev.tactus.rt.internal.ParkSleeper;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** The watchdog of a scheduler that is stepped by the real clock. */
final class SteppingWatch {
    private volatile @Nullable Monitor monitor;

    /** Starts the thread, and says so, if any node has a timeout. */
    boolean start(Lanes lanes, Collection<WatchedSource> sources, Threads threads) {
        Services services = lanes.services();
        Watchdog watchdog = new Watchdog(NodeSlot.guardsOf(lanes.nodes()), services);
        if (watchdog.shortestTimeout() == Timeline.NEVER) {
            return false;
        }
        services.pauses().countCollectionsWith(new GarbageCollector()::pauseCount);
        Monitor started = new Monitor(services, new ParkSleeper(), watchdog, sources);
        monitor = started;
        threads.create("watchdog", 0, services.control().vital(started)).start();
        return true;
    }

    void stop() {
        Monitor started = monitor;
        if (started != null) {
            started.close();
        }
    }
}
