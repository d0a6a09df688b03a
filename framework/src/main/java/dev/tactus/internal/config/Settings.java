package dev.tactus.internal.config;

import dev.tactus.Codec;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** The settings that were made. Immutable. */
public record Settings(Map<Setting<?>, Object> made) {
    public static final Settings DEFAULTS = new Settings(Map.of());

    /** The value that was set, or else the default. */
    @SuppressWarnings("unchecked") // with() is the only way in, and it pairs each key with its type.
    public <T> T get(Setting<T> setting) {
        return (T) made.getOrDefault(setting, setting.fallback());
    }

    /** These settings with one changed. */
    public <T> Settings with(Setting<T> setting, T value) {
        Map<Setting<?>, Object> changed = new HashMap<>(made);
        changed.put(setting, Objects.requireNonNull(value, setting.name()));
        return new Settings(Map.copyOf(changed));
    }

    /** These settings, with those made in {@code others} in their place. Safeguards and codecs add up. */
    public Settings overriddenBy(Settings others) {
        Map<Setting<?>, Object> merged = new HashMap<>(made);
        merged.putAll(others.made);
        Map<String, Long> critical = new HashMap<>(get(Setting.CRITICAL_NODES));
        critical.putAll(others.get(Setting.CRITICAL_NODES));
        merged.replace(Setting.CRITICAL_NODES, Map.copyOf(critical));
        Map<Class<?>, Codec<?>> codecs = new HashMap<>(get(Setting.CODECS));
        codecs.putAll(others.get(Setting.CODECS));
        merged.replace(Setting.CODECS, Map.copyOf(codecs));
        List.<Setting<? extends List<?>>>of(
                        Setting.DRIVERS,
                        Setting.ACTUATORS,
                        Setting.LATCHING,
                        Setting.REQUIRES,
                        Setting.COOPERATIVE,
                        Setting.FEED_CONDITIONS)
                .forEach(list -> merged.replace(
                        list,
                        Stream.concat(get(list).stream(), others.get(list).stream())
                                .toList()));
        return new Settings(Map.copyOf(merged));
    }
}
