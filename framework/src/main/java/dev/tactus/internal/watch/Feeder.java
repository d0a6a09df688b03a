package dev.tactus.internal.watch;

import dev.tactus.StartException;
import dev.tactus.blackbox.EventKind;
import dev.tactus.internal.config.FeedCondition;
import dev.tactus.internal.config.Setting;
import dev.tactus.internal.event.Sink;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.plan.Layout;
import dev.tactus.internal.run.Services;
import dev.tactus.internal.safety.Timeliness;
import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.topic.Topics;
import dev.tactus.internal.util.Threads;
import dev.tactus.rt.internal.OutsideWatchdog;
import dev.tactus.rt.internal.ParkSleeper;
import dev.tactus.rt.internal.Sleeper;
import dev.tactus.rt.internal.SystemdWatchdog;
import dev.tactus.rt.internal.WatchdogDevice;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Feeds the watchdogs outside the process, from an ordinary thread, for as long as the robot is alive and well. */
public final class Feeder {
    private static final long LONGEST_INTERVAL_NANOS = 100_000_000;
    private static final long SHORTEST_INTERVAL_NANOS = 1_000_000;

    private final Services services;
    private final Topics topics;
    private final Timeliness timeliness;
    private final Optional<Path> device;
    private final Optional<String> socket;
    private final long intervalNanos;
    private final List<OutsideWatchdog> watchdogs = new ArrayList<>();
    private final Sleeper sleeper = new ParkSleeper();
    private boolean closed;

    /** The feeding thread's. */
    private @Nullable String lastObstacle;

    /** Throws {@link StartException} if a watchdog is plainly not there. It arms nothing. */
    public Feeder(
            Layout layout,
            List<NodeSlot> nodes,
            Topics topics,
            Services services,
            Function<String, @Nullable String> env) {
        this.services = services;
        this.topics = topics;
        timeliness = new Timeliness(layout, NodeSlot.guardsOf(nodes));
        device = services.settings().get(Setting.WATCHDOG_DEVICE);
        boolean systemd = services.settings().get(Setting.SYSTEMD);
        socket =
                Optional.ofNullable(systemd ? env.apply("NOTIFY_SOCKET") : null).filter(name -> !name.isEmpty());
        if (systemd && socket.isEmpty()) {
            tell(EventKind.NOTICE, "NOTIFY_SOCKET is not set, so there is no systemd watchdog to feed");
        }
        String micros = String.valueOf(env.apply("WATCHDOG_USEC"));
        long wanted = systemd && micros.matches("[1-9]\\d{0,14}") ? Long.parseLong(micros) * 1000 / 4 : Timeline.NEVER;
        intervalNanos = Math.max(SHORTEST_INTERVAL_NANOS, Math.min(LONGEST_INTERVAL_NANOS, wanted));
        try {
            if (device.isPresent()) {
                WatchdogDevice.check(device.get());
            }
        } catch (IOException e) {
            throw unusable(e);
        }
    }

    private static StartException unusable(IOException e) {
        return new StartException("an outside watchdog cannot be used: " + e.getMessage(), e);
    }

    /** Arms the watchdogs, if there are any, and starts to feed them. */
    public synchronized void start(Threads threads) {
        try {
            if (socket.isPresent() && !closed) {
                watchdogs.add(new SystemdWatchdog(socket.get()));
            }
            // Last, so that no failure to start leaves it armed.
            if (device.isPresent() && !closed) {
                watchdogs.add(new WatchdogDevice(device.get()));
            }
        } catch (IOException e) {
            close(false);
            throw unusable(e);
        }
        if (!watchdogs.isEmpty()) {
            threads.create("feeder", 0, services.control().vital(this::run)).start();
        }
    }

    private void run() {
        while (services.control().isRunning()) {
            sleeper.sleepUntil(System.nanoTime() + intervalNanos);
            try {
                feedIfWell();
            } catch (OutOfMemoryError e) {
                // The robot could not be shown to be well, so it goes unfed until the heap has room again.
            }
        }
    }

    private void feedIfWell() {
        String obstacle = obstacle(services.timeline().logicalNow());
        if (!services.control().isRunning()) {
            return;
        }
        if (obstacle == null) {
            feed();
        }
        if (!Objects.equals(obstacle, lastObstacle)) {
            lastObstacle = obstacle;
            tell(
                    EventKind.CAUTION,
                    "outside watchdogs are " + (obstacle == null ? "fed again" : "not fed: " + obstacle));
        }
    }

    private @Nullable String obstacle(long now) {
        String late = timeliness.obstacle(now);
        if (late != null) {
            return late;
        }
        for (FeedCondition condition : services.settings().get(Setting.FEED_CONDITIONS)) {
            try {
                if (!holds(condition, now)) {
                    return "this does not hold: " + condition.description();
                }
            } catch (RuntimeException | Error e) {
                return "the check of \"" + condition.description() + "\" threw "
                        + e.getClass().getName();
            }
        }
        return null;
    }

    private boolean holds(FeedCondition condition, long now) {
        if (condition instanceof FeedCondition.Fresh fresh) {
            return topics.ring(fresh.topic()).ageAt(now) <= fresh.maxAgeNanos();
        }
        return ((FeedCondition.Custom) condition).holds().getAsBoolean();
    }

    private synchronized void feed() {
        for (OutsideWatchdog watchdog : watchdogs) {
            try {
                watchdog.feed();
            } catch (IOException e) {
                tell(EventKind.CAUTION, "an outside watchdog could not be fed: " + e.getMessage());
            }
        }
    }

    /** Lets go of the watchdogs, and disarms them if the stop was clean. Any thread. */
    public synchronized void close(boolean clean) {
        closed = true;
        sleeper.wake();
        for (OutsideWatchdog watchdog : watchdogs) {
            try {
                watchdog.close(clean);
            } catch (IOException e) {
                tell(EventKind.CAUTION, "an outside watchdog could not be closed: " + e.getMessage());
            }
        }
        watchdogs.clear();
    }

    private void tell(EventKind kind, String line) {
        services.sink().event(kind, Sink.NO_NODE, services.timeline().logicalNow(), line);
    }
}
