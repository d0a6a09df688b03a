package dev.tactus.internal.plan;

import dev.tactus.ConfigurationException;
import dev.tactus.OnCycle;
import dev.tactus.Topic;
import dev.tactus.internal.config.NodeSpec;
import dev.tactus.internal.config.Wiring;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Which node reads from which, by what they declared. */
final class Flows {
    private Flows() {}

    /** The topics that go from one node to another. Both are indices. */
    record Flow(int writer, int reader, List<String> topics) {}

    static List<Flow> among(List<NodeSpec> nodes) {
        Map<String, List<Integer>> writers = new HashMap<>();
        for (int id = 0; id < nodes.size(); id++) {
            for (Topic<?> topic : nodes.get(id).wiring().writes()) {
                writers.computeIfAbsent(topic.name(), unused -> new ArrayList<>())
                        .add(id);
            }
        }
        List<Flow> flows = new ArrayList<>();
        for (int id = 0; id < nodes.size(); id++) {
            int reader = id;
            Wiring wiring = nodes.get(id).wiring();
            Map<Integer, List<String>> byWriter = new TreeMap<>();
            Stream.concat(wiring.reads().stream().map(Topic::name), wiring.triggers().stream())
                    .distinct()
                    .forEach(topic -> writers.getOrDefault(topic, List.of())
                            .forEach(writer -> byWriter.computeIfAbsent(writer, unused -> new ArrayList<>())
                                    .add(topic)));
            byWriter.forEach((writer, topics) -> flows.add(new Flow(writer, reader, topics)));
        }
        return flows;
    }

    /** The nodes in the order of their flows, and otherwise as given. A front end's nodes keep their own order. */
    static List<NodeSpec> sorted(List<NodeSpec> nodes, OnCycle onCycle, Consumer<String> warnings) {
        FlowOrder order = new FlowOrder(nodes.size(), id -> nodes.get(id).name());
        among(nodes).stream()
                .filter(flow -> !nodes.get(flow.reader()).placement().frontEnd())
                .forEach(flow -> order.flow(flow.writer(), flow.reader()));
        Consumer<String> onLoop = loop -> {
            if (onCycle != OnCycle.WARN) {
                throw new ConfigurationException("autoOrder: data flows in a loop, " + loop
                        + ". Call autoOrder(OnCycle.WARN) to begin it at its lowest order");
            }
            warnings.accept("data flows in a loop, " + loop + "; its first node reads what is a cycle old");
        };
        return order.sort(onLoop).stream().map(nodes::get).toList();
    }
}
