package dev.tactus.internal.config;

import dev.tactus.ConfigurationException;
import dev.tactus.Miss;
import dev.tactus.internal.time.Timeline;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What is to happen when a node misbehaves or does not fit. A time that was not given is {@link Timeline#NEVER}.
 *
 * @param watchdogNanos its watchdog timeout
 */
public record Safety(
        Miss onMiss,
        FailureRule onFailure,
        long watchdogNanos,
        long initNanos,
        List<Requirement> requires,
        Set<Trait> traits) {
    /** That of a node of which nothing was said. */
    public static final Safety DEFAULT = requiring(List.of());

    private static final long ACTUATOR_WATCHDOG_NANOS = 250_000_000;

    /** The declarations that take no argument. */
    public enum Trait {
        SHEDDABLE,
        CRITICAL,
        ACTUATOR,
        LATCHING,
        BLOCKING
    }

    /** That of a node of which only this was said. */
    public static Safety requiring(List<Requirement> requires) {
        return new Safety(Miss.WARN, FailureRule.REPORT, Timeline.NEVER, Timeline.NEVER, requires, Set.of());
    }

    /** Whether this was declared. */
    public boolean is(Trait trait) {
        return traits.contains(trait);
    }

    /** How long the watchdog lets one tick run. */
    public long tickNanos() {
        return is(Trait.BLOCKING) ? Timeline.NEVER : watchdogNanos;
    }

    /** This, completed by what the scheduler's settings say of the named node, and checked. */
    Safety under(Settings settings, String node) {
        Long asCritical = settings.get(Setting.CRITICAL_NODES).get(node);
        Set<Trait> all = new HashSet<>(traits);
        if (asCritical != null) {
            all.add(Trait.CRITICAL);
        }
        if (settings.get(Setting.ACTUATORS).contains(node)) {
            all.add(Trait.ACTUATOR);
        }
        if (settings.get(Setting.LATCHING).contains(node)) {
            all.add(Trait.LATCHING);
        }
        long timeout = Math.min(watchdogNanos, asCritical == null ? Timeline.NEVER : asCritical);
        timeout = orElse(timeout, settings.get(Setting.WATCHDOG));
        Stream<Requirement> byName = settings.get(Setting.REQUIRES).stream()
                .filter(entry -> entry.getKey().equals(node))
                .map(Map.Entry::getValue);
        return new Safety(
                        onMiss,
                        onFailure,
                        all.contains(Trait.ACTUATOR) ? orElse(timeout, ACTUATOR_WATCHDOG_NANOS) : timeout,
                        orElse(initNanos, settings.get(Setting.INIT_TIMEOUT)),
                        Stream.concat(requires.stream(), byName).toList(),
                        Set.copyOf(all))
                .checked();
    }

    private static long orElse(long time, long fallback) {
        return time == Timeline.NEVER ? fallback : time;
    }

    /** This, unless it contradicts itself. */
    Safety checked() {
        refuse(is(Trait.SHEDDABLE) && is(Trait.CRITICAL), "it is both critical and sheddable. Choose one");
        refuse(
                is(Trait.ACTUATOR) && is(Trait.SHEDDABLE),
                "it is an actuator and sheddable, but a tick that is shed leaves its device on. Remove sheddable()");
        refuse(
                is(Trait.ACTUATOR) && is(Trait.BLOCKING),
                "it is an actuator and blocking, so a stuck write would go unnoticed. Remove blocking(), and wait for"
                        + " the device in a node of its own");
        refuse(
                is(Trait.ACTUATOR) && onFailure.kind() == FailureRule.Kind.IGNORE,
                "it is an actuator with FailurePolicy.ignore(), but a write that fails leaves its device on. Remove"
                        + " the policy, or choose another");
        refuse(
                is(Trait.LATCHING) && requires.isEmpty(),
                "it is latching, but nothing can hold it. Add requires(topic, maxAge), or remove latching()");
        return this;
    }

    private static void refuse(boolean wrong, String why) {
        if (wrong) {
            throw new ConfigurationException(why);
        }
    }
}
