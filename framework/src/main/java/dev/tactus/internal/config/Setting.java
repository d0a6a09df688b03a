package dev.tactus.internal.config;

import dev.tactus.Codec;
import dev.tactus.Frequency;
import dev.tactus.OnCycle;
import dev.tactus.PacingSource;
import dev.tactus.internal.time.Timeline;
import dev.tactus.rt.WaitStrategy;
import io.micrometer.core.instrument.MeterRegistry;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * One of a scheduler's settings, with its default. Times are in nanoseconds.
 *
 * @param <T> the type of its value
 */
public record Setting<T>(String name, T fallback) {
    public static final Setting<String> NAME = new Setting<>("name", "Scheduler");
    public static final Setting<Frequency> TICK_RATE = new Setting<>("tickRate", new Frequency(100));
    public static final Setting<RealTime> REAL_TIME = new Setting<>("realTime", RealTime.OFF);
    public static final Setting<Boolean> DETERMINISTIC = new Setting<>("deterministic", false);
    public static final Setting<Optional<OnCycle>> AUTO_ORDER = new Setting<>("autoOrder", Optional.empty());
    public static final Setting<Long> SEED = new Setting<>("seed", 0L);
    public static final Setting<Long> WARMUP = new Setting<>("warmup", 0L);
    public static final Setting<Long> WATCHDOG = new Setting<>("watchdog", Timeline.NEVER);
    public static final Setting<Map<String, Long>> CRITICAL_NODES = new Setting<>("addCriticalNode", Map.of());
    public static final Setting<List<String>> DRIVERS = new Setting<>("drivers", List.of());
    public static final Setting<List<String>> ACTUATORS = new Setting<>("actuators", List.of());
    public static final Setting<List<String>> LATCHING = new Setting<>("latching", List.of());
    public static final Setting<List<Map.Entry<String, Requirement>>> REQUIRES = new Setting<>("requires", List.of());
    public static final Setting<List<String>> COOPERATIVE = new Setting<>("cooperative", List.of());
    public static final Setting<Optional<Path>> EMERGENCY_LATCH = new Setting<>("emergencyLatch", Optional.empty());
    public static final Setting<Long> INIT_TIMEOUT = new Setting<>("initTimeout", Timeline.NEVER);
    public static final Setting<Integer> MAX_MISSES = new Setting<>("maxDeadlineMisses", 100);
    public static final Setting<Optional<Path>> WATCHDOG_DEVICE = new Setting<>("watchdogDevice", Optional.empty());
    public static final Setting<Boolean> SYSTEMD = new Setting<>("systemdWatchdog", false);
    public static final Setting<List<FeedCondition>> FEED_CONDITIONS = new Setting<>("feedOnlyWhile", List.of());
    public static final Setting<Integer> BLACKBOX_MEGABYTES = new Setting<>("blackbox", 0);
    public static final Setting<Path> BLACKBOX_FOLDER = new Setting<>("blackboxFolder", Path.of("blackbox"));
    public static final Path RECORDINGS_FOLDER = Path.of("recordings");
    public static final Setting<Optional<Path>> RECORDING = new Setting<>("withRecording", Optional.empty());
    public static final Setting<Map<Class<?>, Codec<?>>> CODECS = new Setting<>("codec", Map.of());
    public static final Setting<Optional<MeterRegistry>> METERS = new Setting<>("meterRegistry", Optional.empty());
    public static final Setting<Optional<URI>> TELEMETRY = new Setting<>("telemetry", Optional.empty());
    public static final Setting<Long> STOP_TIMEOUT = new Setting<>("stopTimeout", 1_000_000_000L);
    public static final Setting<Optional<PacingSource>> PACING = new Setting<>("pacedBy", Optional.empty());
    public static final Setting<Optional<WaitStrategy>> WAIT = new Setting<>("waitStrategy", Optional.empty());
    public static final Setting<List<Integer>> CORES = new Setting<>("cores", List.of());
    public static final Setting<OptionalInt> PRIORITY = new Setting<>("setOsPriority", OptionalInt.empty());
    public static final Setting<OptionalInt> CORE = new Setting<>("pinToCpu", OptionalInt.empty());
    public static final Setting<Boolean> LOCK_MEMORY = new Setting<>("lockMemory", false);
    public static final Setting<Long> PREFAULT_BYTES = new Setting<>("prefaultStack", 0L);
    public static final Setting<Boolean> VERBOSE = new Setting<>("verbose", true);

    /** How much a program insists on real time. */
    public enum RealTime {
        OFF,
        PREFERRED,
        REQUIRED
    }

    @Override
    public String toString() {
        return name;
    }
}
