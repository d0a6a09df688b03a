package dev.tactus.internal.plan;

import dev.tactus.ConfigurationException;
import dev.tactus.Frequency;
import dev.tactus.blackbox.internal.text.Text;
import dev.tactus.internal.config.Checks;
import dev.tactus.internal.config.NodeSpec;
import dev.tactus.internal.config.Placement;
import dev.tactus.internal.config.Requirement;
import dev.tactus.internal.config.Setting;
import dev.tactus.internal.config.Settings;
import dev.tactus.internal.topic.Topics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;

/** The nodes added so far, checked against each other. The scheduler guards it with its lock. */
public final class Registry {
    private final Topics topics;
    private final Map<String, NodeSpec> nodes = new LinkedHashMap<>();
    private final Map<String, Placement> namedLanes = new HashMap<>();
    private final Map<String, Frequency> changedRates = new HashMap<>();

    /** An empty registry, which allocates declared topics in {@code topics}. */
    public Registry(Topics topics) {
        this.topics = topics;
    }

    /** Whether a node has this name. */
    public boolean has(String name) {
        return nodes.containsKey(name);
    }

    /** Adds a node, or throws {@link ConfigurationException} and does not. */
    public void add(NodeSpec node) {
        try {
            if (has(node.name())) {
                throw new ConfigurationException(
                        "that name is taken. Give one of the two another with add(name, node)");
            }
            Placement asked = node.placement();
            Placement lane = namedLanes.getOrDefault(asked.lane(), Placement.ANYWHERE);
            if (lane.lane() != null && lane.frontEnd() != asked.frontEnd()) {
                throw new ConfigurationException("lane '" + asked.lane()
                        + "' is kept for a task table or rate groups. Name another for fluent nodes");
            }
            checkAgrees("priority", asked.priority(), lane.priority(), asked);
            checkAgrees("core", asked.core(), lane.core(), asked);
            node.wiring().declared().forEach(topics::ring);
            if (asked.lane() != null) {
                namedLanes.put(asked.lane(), lane.or(asked));
            }
            nodes.put(node.name(), node);
        } catch (ConfigurationException e) {
            throw new ConfigurationException("node '" + node.name() + "': " + e.getMessage());
        }
    }

    private static void checkAgrees(String what, OptionalInt asked, OptionalInt lanes, Placement placement) {
        if (asked.isPresent() && lanes.isPresent() && !asked.equals(lanes)) {
            throw new ConfigurationException("it asks for " + what + " " + asked.getAsInt() + " on lane '"
                    + placement.lane() + "', which already has " + what + " " + lanes.getAsInt()
                    + ". Give the same, or use another lane");
        }
    }

    /** Changes a node's rate before the start. */
    public void changeRate(String name, Frequency rate) {
        if (!has(name)) {
            throw Checks.unknownNode(name, nodes.keySet());
        }
        checkAdjustable(Objects.requireNonNull(nodes.get(name)));
        changedRates.put(name, rate);
    }

    /** Throws if the node's rate is not its own to change. */
    public static void checkAdjustable(NodeSpec node) {
        if (node.placement().frontEnd()) {
            throw new ConfigurationException(
                    "node '" + node.name() + "': its rate comes from its task table or rate group. Change it there");
        }
    }

    /** Throws if the settings name a node that is not here. For the start, when no more can be added. */
    public void checkComplete(Settings settings) {
        checkKnown("addCriticalNode", settings.get(Setting.CRITICAL_NODES).keySet());
        checkKnown("drivers", settings.get(Setting.DRIVERS));
        checkKnown("actuators", settings.get(Setting.ACTUATORS));
        checkKnown("latching", settings.get(Setting.LATCHING));
        for (Map.Entry<String, Requirement> required : settings.get(Setting.REQUIRES)) {
            checkKnown("requires", List.of(required.getKey()));
            topics.ring(required.getValue().topic());
        }
        for (String lane : settings.get(Setting.COOPERATIVE)) {
            List<String> known = layout(settings).lanes().stream()
                    .filter(LaneSpec::isControlLane)
                    .map(LaneSpec::name)
                    .toList();
            if (!known.contains(lane)) {
                throw new ConfigurationException("cooperative: no node is on a lane '" + Text.oneLine(lane)
                        + "'. Put one there with lane(name), or name one of: " + String.join(", ", known));
            }
        }
    }

    private void checkKnown(String call, Iterable<String> names) {
        for (String name : names) {
            if (!has(name)) {
                throw new ConfigurationException(
                        call + ": " + Checks.unknownNode(name, nodes.keySet()).getMessage());
            }
        }
    }

    /** The nodes in order and on lanes. Throws if the settings cannot run them. */
    public Layout layout(Settings settings) {
        Layout layout = Layout.of(
                nodes.values().stream().map(node -> node.under(settings)).toList(), changedRates, settings);
        for (int id = 0; id < layout.nodes().size(); id++) {
            checkRate(layout.nodes().get(id), layout.paces().get(id).period().rate(), settings);
        }
        return layout;
    }

    /** Throws if the node cannot be given this rate: nothing can make a pacing source go faster. */
    public static void checkRate(NodeSpec node, Frequency rate, Settings settings) {
        Frequency tickRate = settings.get(Setting.TICK_RATE);
        if (settings.get(Setting.PACING).isPresent()
                && Layout.kindOf(node) == LaneSpec.Kind.MAIN
                && rate.hertz() > tickRate.hertz()) {
            throw new ConfigurationException("node '" + node.name() + "': its rate of " + rate
                    + " is above the pacing source's " + tickRate
                    + ". Set tickRate to the source's rate, or give the node a lane of its own");
        }
    }
}
