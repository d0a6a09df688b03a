package dev.tactus.internal.plan;

import dev.tactus.ExecutionClass;
import dev.tactus.Frequency;
import dev.tactus.OnCycle;
import dev.tactus.internal.config.Limits;
import dev.tactus.internal.config.NodeSpec;
import dev.tactus.internal.config.Pace;
import dev.tactus.internal.config.Placement;
import dev.tactus.internal.config.Setting;
import dev.tactus.internal.config.Settings;
import dev.tactus.internal.plan.LaneSpec.Kind;
import dev.tactus.internal.time.Period;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;

/**
 * A set of nodes put in order and on lanes. Immutable.
 *
 * @param nodes in running order; a node's index here identifies it throughout the engine
 * @param paces each node's timing, by the same index
 * @param lanes the main lane first, if it has nodes
 */
public record Layout(
        List<NodeSpec> nodes, List<Pace> paces, List<LaneSpec> lanes, Period cycle, List<String> warnings) {

    /** Lays out nodes, given as they were added, with the rates that {@code setNodeRate} has changed. */
    static Layout of(Collection<NodeSpec> added, Map<String, Frequency> changedRates, Settings settings) {
        Frequency tickRate = settings.get(Setting.TICK_RATE);
        List<String> warnings = new ArrayList<>();
        List<NodeSpec> nodes =
                added.stream().sorted(Comparator.comparingInt(NodeSpec::order)).toList();
        Optional<OnCycle> automatic = settings.get(Setting.AUTO_ORDER);
        if (automatic.isPresent()) {
            nodes = Flows.sorted(nodes, automatic.get(), warnings::add);
        }
        List<Pace> paces = new ArrayList<>();
        Map<Limits, Pace> shared = new HashMap<>(); // One for many nodes stays in the cache.
        Period cycle = new Period(tickRate);
        for (NodeSpec node : nodes) {
            Frequency changed = changedRates.get(node.name());
            Pace pace = changed == null
                    ? shared.computeIfAbsent(node.limits(), limits -> limits.resolve(tickRate))
                    : node.limits().resolve(changed, 0).asOwnRate();
            paces.add(pace);
            if (node.executionClass() != ExecutionClass.EVENT
                    && pace.period().rate().hertz() > cycle.rate().hertz()) {
                cycle = pace.period();
            }
        }
        return new Layout(
                nodes,
                List.copyOf(paces),
                lanesOf(nodes, settings.get(Setting.COOPERATIVE)),
                cycle,
                List.copyOf(warnings));
    }

    private static List<LaneSpec> lanesOf(List<NodeSpec> nodes, List<String> cooperative) {
        record Key(Kind kind, String name) {}
        Map<Key, List<Integer>> members = new LinkedHashMap<>();
        for (int id = 0; id < nodes.size(); id++) {
            NodeSpec node = nodes.get(id);
            Kind kind = kindOf(node);
            String name = kind == Kind.POOLED || kind == Kind.WORKER ? node.name() : laneName(node.placement());
            members.computeIfAbsent(new Key(kind, name), unused -> new ArrayList<>())
                    .add(id);
        }
        List<LaneSpec> lanes = new ArrayList<>();
        members.forEach((key, ids) -> {
            Placement merged =
                    ids.stream().map(id -> nodes.get(id).placement()).reduce(Placement.ANYWHERE, Placement::or);
            lanes.add(new LaneSpec(
                    key.name(),
                    key.kind(),
                    merged.priority(),
                    merged.core(),
                    merged.frontEnd(),
                    merged.frontEnd() || cooperative.contains(key.name()),
                    List.copyOf(ids)));
        });
        lanes.sort(Comparator.comparing(LaneSpec::kind).thenComparing(lane -> !lane.frontEnd()));
        return List.copyOf(lanes);
    }

    static Kind kindOf(NodeSpec node) {
        return switch (node.executionClass()) {
            case COMPUTE -> Kind.POOLED;
            case ASYNC_IO -> Kind.WORKER;
            case EVENT -> node.placement().lane() == null ? Kind.WORKER : Kind.LANE;
            case RT, BEST_EFFORT -> laneName(node.placement()).equals(Placement.MAIN) ? Kind.MAIN : Kind.LANE;
        };
    }

    /** Nodes that ask for the same priority and core, and name no lane, share one. */
    private static String laneName(Placement placement) {
        if (placement.lane() != null) {
            return placement.lane();
        }
        StringJoiner name = new StringJoiner("-").setEmptyValue(Placement.MAIN);
        placement.priority().ifPresent(priority -> name.add("prio" + priority));
        placement.core().ifPresent(core -> name.add("core" + core));
        return name.toString();
    }

    /** The nodes' names in running order. */
    public List<String> names() {
        return nodes.stream().map(NodeSpec::name).toList();
    }

    /** For each node, the name of its lane as users are told it. */
    public List<String> laneNames() {
        String[] names = new String[nodes.size()];
        for (LaneSpec lane : lanes) {
            lane.nodes().forEach(id -> names[id] = lane.kind() == Kind.POOLED ? Placement.POOL : lane.name());
        }
        return List.of(names);
    }
}
