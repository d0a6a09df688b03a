package dev.tactus.internal.config;

import dev.tactus.ConfigurationException;
import dev.tactus.ExecutionClass;
import dev.tactus.Node;
import dev.tactus.Topic;
import java.util.List;
import java.util.stream.Stream;

/** A node with all that the user said of it, checked. Immutable. */
public record NodeSpec(
        String name,
        Node node,
        int order,
        ExecutionClass executionClass,
        Limits limits,
        Placement placement,
        Safety safety,
        Wiring wiring) {

    /** This, completed by what the scheduler's settings say of it. */
    public NodeSpec under(Settings settings) {
        Safety whole;
        try {
            whole = safety.under(settings, name);
        } catch (ConfigurationException e) {
            throw new ConfigurationException("node '" + name + "': " + e.getMessage());
        }
        List<Topic<?>> reads = Stream.concat(
                        wiring.reads().stream(), whole.requires().stream().map(Requirement::topic))
                .distinct()
                .toList();
        boolean driver = wiring.driver()
                || whole.is(Safety.Trait.ACTUATOR)
                || settings.get(Setting.DRIVERS).contains(name);
        Wiring marked = new Wiring(wiring.triggers(), reads, wiring.writes(), driver);
        return new NodeSpec(name, node, order, executionClass, limits, placement, whole, marked);
    }
}
