package dev.tactus.internal.config;

import dev.tactus.Codec;
import dev.tactus.ConfigurationException;
import dev.tactus.Frequency;
import dev.tactus.OnCycle;
import dev.tactus.PacingSource;
import dev.tactus.SchedulerSettings;
import dev.tactus.Topic;
import dev.tactus.blackbox.internal.text.Text;
import dev.tactus.internal.config.Setting.RealTime;
import dev.tactus.rt.WaitStrategy;
import io.micrometer.core.instrument.MeterRegistry;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;

/**
 * The fluent settings and their checks, written once for the scheduler and for its immutable configuration.
 *
 * @param <S> the type that a call returns
 */
public abstract class SettingsBuilder<S> implements SchedulerSettings<S> {
    private static final long MAX_PREFAULT_BYTES = 256L << 20;

    /** Applies a change: in place for a scheduler, to a copy for a configuration. */
    protected abstract S change(UnaryOperator<Settings> change);

    private <T> S set(Setting<T> setting, T value) {
        return change(settings -> settings.overriddenBy(Settings.DEFAULTS.with(setting, value)));
    }

    @Override
    public S name(String name) {
        return set(Setting.NAME, Checks.name("scheduler", name));
    }

    @Override
    public S tickRate(Frequency rate) {
        return set(Setting.TICK_RATE, rate);
    }

    @Override
    public S preferRt() {
        return set(Setting.REAL_TIME, RealTime.PREFERRED);
    }

    @Override
    public S requireRt() {
        return set(Setting.REAL_TIME, RealTime.REQUIRED);
    }

    @Override
    public S deterministic(boolean deterministic) {
        return set(Setting.DETERMINISTIC, deterministic);
    }

    @Override
    public S autoOrder() {
        return autoOrder(OnCycle.ERROR);
    }

    @Override
    public S autoOrder(OnCycle onCycle) {
        return set(Setting.AUTO_ORDER, Optional.of(onCycle));
    }

    @Override
    public S seed(long seed) {
        return set(Setting.SEED, seed);
    }

    @Override
    public S warmup(Duration duration) {
        return set(Setting.WARMUP, Checks.notNegative("warmup", duration));
    }

    @Override
    public S watchdog(Duration timeout) {
        return set(Setting.WATCHDOG, Checks.positive("the watchdog's timeout", timeout));
    }

    @Override
    public S addCriticalNode(String nodeName, Duration timeout) {
        long nanos = Checks.positive("node '" + Checks.name("node", nodeName) + "': its watchdog timeout", timeout);
        return set(Setting.CRITICAL_NODES, Map.of(nodeName, nanos));
    }

    @Override
    public S drivers(String... nodeNames) {
        return set(Setting.DRIVERS, List.of(nodeNames));
    }

    @Override
    public S actuators(String... nodeNames) {
        return set(Setting.ACTUATORS, List.of(nodeNames));
    }

    @Override
    public S requires(String nodeName, Topic<?> topic, Duration maxAge) {
        long nanos = Checks.positive(
                "node '" + Checks.name("node", nodeName) + "': the greatest age of topic '" + topic.name() + "'",
                maxAge);
        return set(Setting.REQUIRES, List.of(Map.entry(nodeName, new Requirement(topic, nanos))));
    }

    @Override
    public S latching(String... nodeNames) {
        return set(Setting.LATCHING, List.of(nodeNames));
    }

    @Override
    public S cooperative(String... lanes) {
        if (lanes.length == 0) {
            throw new ConfigurationException("cooperative() was given no lane. Name at least one, such as \"main\"");
        }
        return set(Setting.COOPERATIVE, List.of(lanes));
    }

    @Override
    public S emergencyLatch(Path file) {
        return set(Setting.EMERGENCY_LATCH, Optional.of(file));
    }

    @Override
    public S initTimeout(Duration timeout) {
        return set(Setting.INIT_TIMEOUT, Checks.positive("initTimeout", timeout));
    }

    @Override
    public S maxDeadlineMisses(int misses) {
        return set(Setting.MAX_MISSES, Checks.atLeast("maxDeadlineMisses", misses, 1));
    }

    @Override
    public S watchdogDevice(Path device) {
        return set(Setting.WATCHDOG_DEVICE, Optional.of(device));
    }

    @Override
    public S systemdWatchdog() {
        return set(Setting.SYSTEMD, true);
    }

    @Override
    public S feedOnlyWhile(String description, BooleanSupplier condition) {
        Objects.requireNonNull(condition, "condition");
        return set(
                Setting.FEED_CONDITIONS,
                List.of(new FeedCondition.Custom(Checks.name("condition", description), condition)));
    }

    @Override
    public S feedOnlyWhileFresh(Topic<?> topic, Duration maxAge) {
        long nanos = Checks.positive("topic '" + topic.name() + "': its greatest age", maxAge);
        return set(Setting.FEED_CONDITIONS, List.of(new FeedCondition.Fresh(topic, nanos)));
    }

    @Override
    public S blackbox(int megabytes) {
        return blackbox(megabytes, Setting.BLACKBOX_FOLDER.fallback());
    }

    @Override
    public S blackbox(int megabytes, Path folder) {
        Checks.inRange("the blackbox's size in MB", megabytes, 1, 65_536);
        return change(
                settings -> settings.with(Setting.BLACKBOX_MEGABYTES, megabytes).with(Setting.BLACKBOX_FOLDER, folder));
    }

    @Override
    public S withRecording() {
        return withRecording(Setting.RECORDINGS_FOLDER);
    }

    @Override
    public S withRecording(Path file) {
        return set(Setting.RECORDING, Optional.of(file));
    }

    @Override
    public <T> S codec(Class<T> type, Codec<T> codec) {
        return set(Setting.CODECS, Map.of(type, codec));
    }

    @Override
    public S meterRegistry(MeterRegistry registry) {
        return set(Setting.METERS, Optional.of(registry));
    }

    @Override
    public S telemetry(String url) {
        try {
            URI address = new URI(url);
            if (address.getHost() != null
                    && address.getPort() <= 0xFFFF
                    && String.valueOf(address.getScheme()).matches("(?i)https?")) {
                return set(Setting.TELEMETRY, Optional.of(address));
            }
        } catch (URISyntaxException e) {
            // Falls through to the message.
        }
        throw new ConfigurationException("the telemetry address is '"
                + Text.oneLine(url.replaceFirst("[^/]*@", "...@").replaceFirst("[?].*", "?..."))
                + "'. Give an http:// or https:// URL with a host name, and no port above 65535");
    }

    @Override
    public S stopTimeout(Duration timeout) {
        return set(Setting.STOP_TIMEOUT, Checks.positive("stopTimeout", timeout));
    }

    @Override
    public S pacedBy(PacingSource source) {
        return set(Setting.PACING, Optional.of(source));
    }

    @Override
    public S waitStrategy(WaitStrategy strategy) {
        return set(Setting.WAIT, Optional.of(strategy));
    }

    @Override
    public S cores(int... cores) {
        Checks.atLeast("the number of cores given to cores()", cores.length, 1);
        return set(
                Setting.CORES,
                Arrays.stream(cores)
                        .mapToObj(core -> Checks.core("a core given to cores()", core))
                        .toList());
    }

    @Override
    public S setOsPriority(int priority) {
        return set(Setting.PRIORITY, OptionalInt.of(Checks.priority("setOsPriority", priority)));
    }

    @Override
    public S pinToCpu(int core) {
        return set(Setting.CORE, OptionalInt.of(Checks.core("pinToCpu", core)));
    }

    @Override
    public S lockMemory() {
        return set(Setting.LOCK_MEMORY, true);
    }

    @Override
    public S prefaultStack(long bytes) {
        return set(Setting.PREFAULT_BYTES, Checks.inRange("prefaultStack", bytes, 1, MAX_PREFAULT_BYTES));
    }

    @Override
    public S verbose(boolean verbose) {
        return set(Setting.VERBOSE, verbose);
    }
}
