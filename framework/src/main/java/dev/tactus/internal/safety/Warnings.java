package dev.tactus.internal.safety;

import dev.tactus.Node;
import dev.tactus.Topic;
import dev.tactus.blackbox.EventKind;
import dev.tactus.internal.config.NodeSpec;
import dev.tactus.internal.config.Requirement;
import dev.tactus.internal.config.Safety;
import dev.tactus.internal.config.Wrapper;
import dev.tactus.internal.event.Sink;
import dev.tactus.internal.plan.FlowOrder;
import dev.tactus.internal.time.Timeline;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** What in a robot's declarations is most likely to leave a motor running, or never to let it start. */
public final class Warnings {
    private Warnings() {}

    /** Tells the sink of each, for the start of a run. */
    public static void tell(List<NodeSpec> nodes, Sink sink) {
        for (int id = 0; id < nodes.size(); id++) {
            for (String line : about(nodes.get(id))) {
                sink.event(EventKind.CAUTION, id, 0, line);
            }
        }
        circles(
                nodes,
                circle -> sink.event(
                        EventKind.CAUTION,
                        Sink.NO_NODE,
                        0,
                        "requires goes in a circle, " + circle
                                + ", so once one of these is held they all stay held. Let one of them"
                                + " only read what it now requires"));
    }

    private static List<String> about(NodeSpec node) {
        List<String> lines = new ArrayList<>();
        Safety safety = node.safety();
        boolean actuator = safety.is(Safety.Trait.ACTUATOR);
        if (safety.is(Safety.Trait.CRITICAL)
                && safety.watchdogNanos() == Timeline.NEVER
                && !safety.is(Safety.Trait.BLOCKING)) {
            lines.add("is critical, but a hang would go unnoticed. Give it a watchdog timeout");
        }
        if (!actuator && overrides(node, "enterSafeState") && !overrides(node, "shutdown")) {
            lines.add(
                    "has an enterSafeState but no shutdown, so an ordinary stop will leave its outputs on. Declare it an"
                            + " actuator()");
        }
        if (actuator && !overrides(node, "enterSafeState")) {
            lines.add("is an actuator with no enterSafeState, so nothing will turn its device off. Give it one");
        }
        boolean reads =
                !node.wiring().reads().isEmpty() || !node.wiring().triggers().isEmpty();
        if (actuator && reads && safety.requires().isEmpty()) {
            lines.add(
                    "is an actuator that reads topics and requires none, so it will go on with its last command when they"
                            + " stop. Add requires(topic, maxAge)");
        }
        return lines;
    }

    private static boolean overrides(NodeSpec node, String method) {
        Object code = node.node();
        Class<?> contract = Node.class;
        while (code instanceof Wrapper wrapper) {
            contract = wrapper.contract();
            code = wrapper.wrapped();
        }
        try {
            return code.getClass().getMethod(method).getDeclaringClass() != contract;
        } catch (NoSuchMethodException | LinkageError e) {
            return false; // One of its methods names a class that is not here, which the node may never need.
        }
    }

    private static void circles(List<NodeSpec> nodes, Consumer<String> onCircle) {
        Map<String, List<Integer>> writers = new HashMap<>();
        for (int id = 0; id < nodes.size(); id++) {
            for (Topic<?> topic : nodes.get(id).wiring().writes()) {
                writers.computeIfAbsent(topic.name(), unused -> new ArrayList<>())
                        .add(id);
            }
        }
        FlowOrder order = new FlowOrder(nodes.size(), id -> nodes.get(id).name());
        for (int id = 0; id < nodes.size(); id++) {
            for (Requirement required : nodes.get(id).safety().requires()) {
                for (int writer : writers.getOrDefault(required.topic().name(), List.of())) {
                    order.flow(writer, id);
                    if (writer == id) {
                        onCircle.accept(
                                nodes.get(id).name() + " -> " + nodes.get(id).name());
                    }
                }
            }
        }
        order.sort(onCircle);
    }
}
