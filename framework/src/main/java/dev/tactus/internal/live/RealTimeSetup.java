package dev.tactus.internal.live;

import dev.tactus.StartException;
import dev.tactus.internal.config.Setting;
import dev.tactus.internal.config.Setting.RealTime;
import dev.tactus.internal.config.Settings;
import dev.tactus.internal.plan.LaneSpec;
import dev.tactus.rt.Degradation;
import dev.tactus.rt.Degradation.Feature;
import dev.tactus.rt.WaitStrategy;
import dev.tactus.rt.internal.GarbageCollector;
import dev.tactus.rt.internal.Os;
import dev.tactus.rt.internal.Priorities;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;

/** Turns the real-time settings into a request for each thread, and collects what the host refuses. */
final class RealTimeSetup {
    private static final long DEFAULT_PREFAULT_BYTES = 256 * 1024;

    private final Settings settings;
    private final boolean automatic;
    private final Os os;
    private final Map<LaneSpec, Tuning> tunings = new HashMap<>();
    private final Set<Degradation> refused = Collections.synchronizedSet(new LinkedHashSet<>());

    RealTimeSetup(Settings settings, List<LaneSpec> lanes, Platform platform) {
        this.settings = settings;
        automatic = settings.get(Setting.REAL_TIME) != RealTime.OFF;
        List<Integer> cores = settings.get(Setting.CORES);
        os = platform.os()
                .apply(automatic
                        || !cores.isEmpty()
                        || settings.get(Setting.PRIORITY).isPresent()
                        || settings.get(Setting.CORE).isPresent()
                        || settings.get(Setting.LOCK_MEMORY)
                        || settings.get(Setting.PREFAULT_BYTES) > 0
                        || lanes.stream()
                                .anyMatch(lane -> lane.priority().isPresent()
                                        || lane.core().isPresent()));
        int dealt = 0;
        for (LaneSpec lane : lanes) {
            if (lane.isControlLane()) {
                // With no fluent nodes on the main lane, a front end's lane takes its settings.
                boolean main = tunings.isEmpty() && (lane.kind() == LaneSpec.Kind.MAIN || lane.frontEnd());
                OptionalInt core = main ? settings.get(Setting.CORE) : lane.core();
                if (core.isEmpty() && !cores.isEmpty()) {
                    core = OptionalInt.of(cores.get(dealt++ % cores.size()));
                }
                tunings.put(lane, tuning(main, main ? settings.get(Setting.PRIORITY) : lane.priority(), core));
            }
        }
    }

    private Tuning tuning(boolean main, OptionalInt priority, OptionalInt core) {
        long prefault = settings.get(Setting.PREFAULT_BYTES);
        if (!automatic) {
            return new Tuning(priority.orElse(0), core, OptionalInt.empty(), prefault);
        }
        return new Tuning(
                priority.orElse(main ? Priorities.MAIN_LANE : Priorities.OTHER_LANES),
                core,
                main ? os.quietestCore() : OptionalInt.empty(),
                prefault == 0 ? DEFAULT_PREFAULT_BYTES : prefault);
    }

    Os os() {
        return os;
    }

    Tuning tuningOf(LaneSpec lane) {
        return tunings.getOrDefault(lane, Tuning.ORDINARY);
    }

    /** The tuning of the threads that watch the lanes, which are above them all and free to use any core. */
    Tuning monitorTuning() {
        int highest = tunings.values().stream().mapToInt(Tuning::priority).max().orElse(0);
        int priority = highest == 0 ? (automatic ? Priorities.WATCHDOG : 0) : Math.min(Os.MAX_PRIORITY, highest + 2);
        return new Tuning(priority, OptionalInt.empty(), OptionalInt.empty(), 0);
    }

    /** The tuning of the threads that call {@code enterSafeState}: above the lanes, and below those that watch. */
    Tuning saferTuning() {
        int watching = monitorTuning().priority();
        int highest = tunings.values().stream().mapToInt(Tuning::priority).max().orElse(0);
        int priority = Math.max(watching - 1, Math.min(watching, highest + 1));
        return new Tuning(priority, OptionalInt.empty(), OptionalInt.empty(), 0);
    }

    WaitStrategy waitStrategyOf(LaneSpec lane) {
        return lane.isControlLane()
                ? settings.get(Setting.WAIT)
                        .orElse(tuningOf(lane).priority() > 0 ? WaitStrategy.HYBRID : WaitStrategy.SLEEP)
                : WaitStrategy.SLEEP;
    }

    /** Applies a tuning to the calling thread, and says whether that is now real-time. Any thread. */
    boolean apply(Tuning tuning) {
        return tuning.apply(os, refused::add);
    }

    /** Asks for what concerns the whole process. */
    void applyToProcess(GarbageCollector collector) {
        if (automatic || settings.get(Setting.LOCK_MEMORY)) {
            os.lockMemory().ifPresent(refused::add);
        }
        if (automatic) {
            collector.degradation().ifPresent(refused::add);
        }
    }

    /** What has been refused. Refusals of priority that have one fix are one entry, however many threads met them. */
    List<Degradation> degradations() {
        Set<Object> seen = new HashSet<>();
        return List.copyOf(refused).stream()
                .filter(entry -> seen.add(entry.feature() == Feature.PRIORITY ? entry.fix() : entry))
                .sorted(Comparator.comparing(Degradation::feature))
                .toList();
    }

    /** Throws if real time was required and its priority or its locked memory was refused. */
    void checkRequired() {
        String missing = degradations().stream()
                .filter(entry -> entry.feature() == Feature.PRIORITY || entry.feature() == Feature.MEMORY_LOCK)
                .map(Degradation::toString)
                .collect(Collectors.joining("; "));
        if (settings.get(Setting.REAL_TIME) == RealTime.REQUIRED && !missing.isEmpty()) {
            throw new StartException("requireRt() cannot be met. " + missing, null);
        }
    }
}
