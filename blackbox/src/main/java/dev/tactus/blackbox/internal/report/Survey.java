package dev.tactus.blackbox.internal.report;

import dev.tactus.blackbox.Blackbox;
import dev.tactus.blackbox.Event;
import dev.tactus.blackbox.EventKind;
import dev.tactus.blackbox.NodeStatus;
import dev.tactus.blackbox.Tick;
import dev.tactus.blackbox.Value;
import dev.tactus.blackbox.internal.analysis.Summary;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A pass that finds how much there is of everything, and which moments deserve exact ticks. */
final class Survey implements Blackbox.Visitor {
    static final int MOST_NODES = 256;
    static final int MOST_SERIES = 256;

    /** The values that one node recorded under one name. */
    record Series(int node, String name) {}

    /** For the nodes that are drawn. */
    final Map<Integer, Extent> ticks = new HashMap<>();

    final Map<Series, Extent> values = new HashMap<>();
    final Map<EventKind, Extent> events = new EnumMap<>(EventKind.class);
    final Extent allEvents = new Extent();
    final WorstMisses worstMisses;
    long valuesLeftOut;

    private final Summary summary;

    Survey(Summary summary) {
        this.summary = summary;
        worstMisses = new WorstMisses(summary.run.info().nodes());
        IntStream.range(0, summary.statuses.size())
                .boxed()
                .sorted(Comparator.comparingLong(this::trouble).reversed())
                .limit(MOST_NODES)
                .forEach(node -> ticks.put(node, new Extent()));
    }

    /** Decides which nodes are drawn, if not all can be. */
    private long trouble(int node) {
        NodeStatus status = summary.statuses.get(node);
        boolean faulted =
                summary.firstFault().filter(fault -> fault.node() == node).isPresent();
        return faulted || status.inTick() || summary.tallies.get(node).isUnsafe()
                ? Long.MAX_VALUE
                : status.misses() + status.errors();
    }

    @Override
    public void tick(Tick tick) {
        Extent extent = ticks.get(tick.node());
        if (extent != null) {
            extent.add(tick.startNanos());
            if (tick.missed()) {
                worstMisses.add(tick);
            }
        }
    }

    @Override
    public void value(Value value) {
        Extent extent = values.computeIfAbsent(
                new Series(value.node(), value.name()), series -> values.size() < MOST_SERIES ? new Extent() : null);
        if (extent == null) {
            valuesLeftOut++;
        } else {
            extent.add(value.timeNanos());
        }
    }

    @Override
    public void event(Event event) {
        if (event.kind() != EventKind.STACK) {
            allEvents.add(event.timeNanos());
            events.computeIfAbsent(event.kind(), kind -> new Extent()).add(event.timeNanos());
        }
    }

    /** The times of the first fault and the worst misses, in order. */
    long[] moments() {
        return LongStream.concat(
                        summary.firstFault().stream().mapToLong(Event::timeNanos),
                        worstMisses.list().stream().mapToLong(Tick::startNanos))
                .sorted()
                .toArray();
    }
}
