package dev.tactus.internal.watch;

import dev.tactus.PacingSource;
import dev.tactus.blackbox.EventKind;
import dev.tactus.blackbox.internal.text.Text;
import dev.tactus.internal.config.Safety;
import dev.tactus.internal.config.Setting;
import dev.tactus.internal.config.Settings;
import dev.tactus.internal.event.Sink;
import dev.tactus.internal.lane.FrontEnd;
import dev.tactus.internal.lane.Lanes;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.plan.LaneSpec;
import dev.tactus.internal.run.Cause;
import dev.tactus.internal.run.RunControl;
import dev.tactus.internal.run.Services;
import dev.tactus.internal.time.Period;
import dev.tactus.internal.time.Timeline;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * A lane's pacing source, and the watch on the wait for it. While a source is silent nothing on its lane runs, and there
 * is no node to isolate, so the last stage is an emergency stop.
 */
public final class WatchedSource {
    private final PacingSource source;
    private final Period period;
    private final Services services;
    private final long timeout;
    private final int stopAt;

    /** The thread that is inside the source. Whoever clears it decides whether an interrupt is sent. */
    private final AtomicReference<@Nullable Thread> waiting = new AtomicReference<>();

    /** When the next cycle should come, or {@link Timeline#NEVER} while the lane is not waiting. Written by the lane. */
    private volatile long expected = Timeline.NEVER;

    /** The watching thread's. */
    private long warnedOf = Timeline.NEVER;

    /** It takes the shortest timeout of the nodes that it paces, and is critical if any of them is. */
    private WatchedSource(PacingSource source, Period period, List<NodeSlot> paced, Services services) {
        this.source = source;
        this.period = period;
        this.services = services;
        timeout = paced.stream()
                .mapToLong(node -> node.spec.safety().watchdogNanos())
                .min()
                .orElse(Timeline.NEVER);
        stopAt = paced.stream().anyMatch(node -> node.spec.safety().is(Safety.Trait.CRITICAL)) ? 1 : 3;
    }

    /** The source of each lane that has one. */
    public static Map<LaneSpec, WatchedSource> allOf(Lanes lanes) {
        Settings settings = lanes.services().settings();
        Map<LaneSpec, WatchedSource> sources = new HashMap<>();
        for (LaneSpec lane : lanes.layout().lanes()) {
            Optional<FrontEnd> own = lanes.frontEndOf(lane);
            Period period = own.map(FrontEnd::period).orElseGet(() -> new Period(settings.get(Setting.TICK_RATE)));
            (lane.kind() == LaneSpec.Kind.MAIN ? settings.get(Setting.PACING) : own.flatMap(FrontEnd::source))
                    .ifPresent(source -> sources.put(
                            lane, new WatchedSource(source, period, lanes.membersOf(lane), lanes.services())));
        }
        return Map.copyOf(sources);
    }

    /** The time from one cycle to the next. */
    public Period period() {
        return period;
    }

    /** Blocks until the source gives a cycle, or the scheduler stops. One thread at a time. */
    public void await() {
        RunControl control = services.control();
        expected = services.timeline().now() + period.nanos();
        waiting.set(Thread.currentThread());
        try {
            if (control.isRunning()) {
                source.awaitCycle();
            }
        } catch (Throwable e) {
            if (control.isRunning()) {
                control.halt(Cause.SOURCE_FAILED, null, e);
            }
        }
        if (waiting.getAndSet(null) == null) {
            // The thread may be a user's own, so the interrupt that ended the wait must not stay on it.
            synchronized (waiting) {
                Thread.interrupted();
            }
        }
        expected = Timeline.NEVER;
    }

    /** Interrupts the wait, once the scheduler is stopping. Any thread. */
    public void cancel() {
        synchronized (waiting) {
            Thread thread = waiting.getAndSet(null);
            if (thread != null) {
                thread.interrupt();
            }
        }
    }

    /** For the watchdog's thread. */
    public void inspect(long now) {
        long since = expected;
        if (now - since < timeout || !services.control().isRunning()) {
            return;
        }
        long silent = now - since - services.pauses().within(since, now);
        if (silent >= timeout && warnedOf != since) {
            warnedOf = since;
            services.sink().event(EventKind.SOURCE_SILENT, Sink.NO_NODE, now, silent, timeout, null);
        }
        if (silent >= stopAt * timeout) {
            services.control().halt("the pacing source gave no sample for " + Text.time(silent), null, null);
            cancel();
        }
    }
}
