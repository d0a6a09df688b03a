package dev.tactus.groups.internal;

import dev.tactus.ConfigurationException;
import dev.tactus.Topic;
import dev.tactus.groups.ComponentSetup;
import dev.tactus.internal.config.Checks;
import dev.tactus.internal.config.Requirement;
import dev.tactus.internal.config.Wiring;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;

/** The one implementation of {@link ComponentSetup}. It joins the signals that a factory declares to their routes. */
final class Setup implements ComponentSetup {
    final ComponentNode node;

    /** By full name: the route into each input, and the topics that each output feeds. */
    final Map<String, Wire> wiresIn = new LinkedHashMap<>();

    final Map<String, List<Topic<Signal>>> topicsOut = new LinkedHashMap<>();

    final List<Requirement> requires = new ArrayList<>();

    private final Declared.Part part;
    private final Map<String, DoubleSupplier> inputs = new LinkedHashMap<>();
    private final Set<String> outputs = new LinkedHashSet<>();

    /** The keys that the factory asked for, alone and after the sections in which it looked. */
    private final Set<String> asked = new LinkedHashSet<>();

    private final Set<String> read = new HashSet<>();

    /** A route and the topic that carries it. */
    record Wire(Declared.Route route, Topic<Signal> topic) {}

    Setup(Declared.Part part, ComponentNode node) {
        this.part = part;
        this.node = node;
    }

    /** The topics of an output, of which the first holds its newest value. */
    List<Topic<Signal>> topicsOf(String fullName) {
        return topicsOut.computeIfAbsent(fullName, name -> new ArrayList<>(List.of(Signal.topic(name, 1))));
    }

    Wiring wiring() {
        return new Wiring(
                List.of(),
                wiresIn.values().stream().<Topic<?>>map(Wire::topic).toList(),
                topicsOut.values().stream().<Topic<?>>flatMap(List::stream).toList());
    }

    /** Notes a fault if a route names a signal that the factory did not declare. */
    void checkDeclared(String fullName, boolean isInput, Doc at, Findings findings) {
        Set<String> known = isInput ? inputs.keySet() : outputs;
        String signal = fullName.substring(part.name().length() + 1);
        if (!known.contains(signal)) {
            findings.fault(
                    at,
                    "'" + part.name() + "' has no " + (isInput ? "input" : "output") + " '" + signal + "'. "
                            + Findings.advice(signal, known));
        }
    }

    /** Warns of what the file and the factory do not both know, which is most often a typing mistake. */
    void checkAllUsed(Findings findings) {
        String who = "'" + part.name() + "' ";
        new TreeMap<>(part.parameters()).forEach((section, values) -> {
            String prefix = section.equals(ParameterReader.SOURCES) ? "" : section + ".";
            for (String key : new TreeSet<>(values.keySet())) {
                if (!read.contains(section + "." + key)) {
                    findings.warn(part.at(), who + "does not read " + prefix + key + hintFor(key));
                }
            }
        });
        inputs.keySet().stream()
                .filter(signal -> !wiresIn.containsKey(part.name() + "." + signal))
                .forEach(signal ->
                        findings.warn(part.at(), who + "has no route to its input '" + signal + "', which reads 0"));
    }

    private String hintFor(String unread) {
        return asked.contains(unread)
                ? ". It looks for it under another heading"
                : Findings.nearest(unread, asked)
                        .map(near -> ". Did you mean '" + near + "'?")
                        .orElse("");
    }

    @Override
    public DoubleSupplier input(String signal) {
        Wire wire = wiresIn.get(part.name() + "." + signal);
        return inputs.computeIfAbsent(
                Checks.name("signal", signal),
                unused -> wire == null ? () -> 0 : node.input(wire.topic(), wire.route()));
    }

    @Override
    public DoubleSupplier requiredInput(String signal, Duration maxAge) {
        Wire wire = wiresIn.get(part.name() + "." + signal);
        if (wire == null) {
            throw new ConfigurationException(
                    "it requires its input '" + signal + "', and would be held for ever. Add a route to it");
        }
        if (wire.route().delayNanos() > 0) {
            throw new ConfigurationException(
                    "it requires its input '" + signal + "', whose route has a delay, so that what"
                            + " it reads is older than what has arrived. Remove the delay, or require another input");
        }
        requires.add(Requirement.of(wire.topic(), maxAge));
        return input(signal);
    }

    @Override
    public DoubleConsumer output(String signal) {
        outputs.add(Checks.name("signal", signal));
        return node.output(topicsOf(part.name() + "." + signal));
    }

    @Override
    public String name() {
        return part.name();
    }

    @Override
    public String entity() {
        return part.entity();
    }

    @Override
    public int swarmIndex() {
        return part.swarmIndex();
    }

    private Optional<Object> parameter(String section, String key) {
        asked.add(key);
        read.add(section + "." + key);
        return Optional.ofNullable(
                part.parameters().getOrDefault(section, Map.of()).get(key));
    }

    /** Files put a whole number under either heading, so each of the two also looks under the other. */
    private Optional<Number> number(String key, String section, String otherSection) {
        return parameter(section, key).or(() -> parameter(otherSection, key)).map(Number.class::cast);
    }

    @Override
    public double scalar(String key) {
        return number(key, "scalars", "integers")
                .orElseThrow(() -> new ConfigurationException("it needs scalars." + key + ". Add it"))
                .doubleValue();
    }

    @Override
    public double scalar(String key, double fallback) {
        return number(key, "scalars", "integers").orElse(fallback).doubleValue();
    }

    @Override
    public long integer(String key, long fallback) {
        Number value = number(key, "integers", "scalars").orElse(fallback);
        if (value.doubleValue() != Math.rint(value.doubleValue())) {
            throw new ConfigurationException(key + " is " + value + ". Give a whole number");
        }
        return value.longValue();
    }

    @Override
    public double[] numbers(String key, double... fallback) {
        return ((double[]) parameter("vectors", key)
                        .or(() -> parameter("arrays", key))
                        .orElse(fallback))
                .clone();
    }

    @Override
    public String string(String key, String fallback) {
        return (String) parameter("strings", key).orElse(fallback);
    }

    @Override
    public boolean bool(String key, boolean fallback) {
        return (Boolean) parameter("booleans", key).orElse(fallback);
    }

    @Override
    public List<String> sources(String key) {
        return ((List<?>) parameter(ParameterReader.SOURCES, key).orElse(List.of()))
                .stream().map(String::valueOf).toList();
    }
}
