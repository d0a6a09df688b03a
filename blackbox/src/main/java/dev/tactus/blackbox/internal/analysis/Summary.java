package dev.tactus.blackbox.internal.analysis;

import dev.tactus.blackbox.Blackbox;
import dev.tactus.blackbox.Event;
import dev.tactus.blackbox.EventKind;
import dev.tactus.blackbox.Losses;
import dev.tactus.blackbox.NodeStatus;
import dev.tactus.blackbox.Tick;
import dev.tactus.blackbox.Value;
import dev.tactus.blackbox.internal.format.Kinds;
import dev.tactus.blackbox.internal.read.RunReader;
import dev.tactus.blackbox.internal.text.Text;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All that one pass over a run shows, in memory that does not grow with the run. */
public final class Summary {
    private static final int STACKS_KEPT = 1000;

    public final RunReader run;
    public final Filter filter;
    public final List<NodeStatus> statuses;
    public final List<NodeTally> tallies;
    public final Losses losses;

    private final Latest<Event> events;
    private final Latest<Tick> ticks;
    private final Latest<Value> values;
    private final Map<List<Long>, String> stacks = new HashMap<>();
    private @Nullable Event firstFault;
    private @Nullable Event firstMiss;
    private @Nullable Event emergencyStop;
    private long faultsCounted;
    private long firstTickNanos = Long.MAX_VALUE;
    private long endNanos;

    /** Reads the whole run, and keeps the last {@code listed} records of each sort that pass the filter. */
    public static Summary of(RunReader run, Filter filter, int listed) throws IOException {
        return new Summary(run, filter, listed, Long.MAX_VALUE);
    }

    /** Reads enough for the {@link #outcome}, and passes over the ring of ticks. */
    public static Summary ofEvents(RunReader run) throws IOException {
        return new Summary(run, Filter.ALL, 0, 0);
    }

    /** As {@link #of}, but reads only about the newest {@code mostTicks} ticks. */
    public Summary(RunReader run, Filter filter, int listed, long mostTicks) throws IOException {
        this.run = run;
        this.filter = filter;
        events = new Latest<>(listed);
        ticks = new Latest<>(listed);
        values = new Latest<>(listed);
        statuses = run.nodes();
        tallies = Stream.generate(NodeTally::new).limit(statuses.size()).toList();
        endNanos = statuses.stream()
                .mapToLong(NodeStatus::lastStartNanos)
                .reduce(run.status().timeNanos(), Math::max);
        Gatherer gatherer = new Gatherer();
        losses = run.read(gatherer, mostTicks, () -> gatherer.inKept = false);
    }

    private final class Gatherer implements Blackbox.Visitor {
        private final boolean listsTicks = filter.hasKind("tick");
        private final boolean listsValues = filter.hasKind("value");
        private boolean inKept = true;

        @Override
        public void tick(Tick tick) {
            firstTickNanos = Math.min(firstTickNanos, tick.startNanos());
            endNanos = Math.max(endNanos, tick.endNanos());
            NodeTally tally = tallies.get(tick.node());
            tally.ended(tick.endNanos());
            if (filter.has(tick.node(), tick.startNanos())) {
                tally.add(tick);
                if (listsTicks) {
                    ticks.add(tick.startNanos(), tick);
                }
            }
        }

        @Override
        public void value(Value value) {
            if (listsValues && filter.has(value.node(), value.timeNanos())) {
                values.add(value.timeNanos(), value);
            }
        }

        @Override
        public void event(Event event) {
            endNanos = Math.max(endNanos, event.timeNanos());
            if (event.node() != Event.NO_NODE) {
                tallies.get(event.node()).note(event, inKept);
            }
            firstFault = Kinds.isFault(event.kind()) ? earlier(firstFault, event) : firstFault;
            firstMiss = event.kind() == EventKind.DEADLINE_MISS ? earlier(firstMiss, event) : firstMiss;
            emergencyStop = event.kind() == EventKind.EMERGENCY_STOP ? event : emergencyStop;
            faultsCounted = event.kind() == EventKind.STOPPED ? event.value() : faultsCounted;
            if (event.kind() == EventKind.STACK && stacks.size() < STACKS_KEPT) {
                stacks.putIfAbsent(List.of((long) event.node(), event.timeNanos()), event.text());
            }
            if (filter.has(event.node(), event.timeNanos()) && filter.hasKind(Text.lowerCase(event.kind()))) {
                events.add(event.timeNanos(), event);
            }
        }
    }

    private static Event earlier(@Nullable Event first, Event other) {
        return first == null || other.timeNanos() < first.timeNanos() ? other : first;
    }

    /** How the run went. No filter changes it. */
    public Outcome outcome() {
        return Outcome.of(this);
    }

    /** For each node that is unsafe, in running order, the event that left it so. */
    List<Event> failuresToMakeSafe() {
        return tallies.stream()
                .flatMap(tally -> tally.safeState.failure().stream())
                .toList();
    }

    /** The faults of the whole run, as the engine counted them at the stop; 0 if it did not count. */
    long faultsCounted() {
        return faultsCounted;
    }

    /** Whether the file holds the event of a fault. A missed deadline is none. */
    boolean holdsFault() {
        return firstFault != null;
    }

    /** The first error, watchdog timeout, isolation or emergency stop; or, if there was none, the first miss. */
    public Optional<Event> firstFault() {
        return Optional.ofNullable(firstFault).or(this::firstMiss);
    }

    /** The first missed deadline. */
    public Optional<Event> firstMiss() {
        return Optional.ofNullable(firstMiss);
    }

    /** The emergency stop. */
    public Optional<Event> emergencyStop() {
        return Optional.ofNullable(emergencyStop);
    }

    /** The stack that belongs to an event. */
    public Optional<String> stackOf(Event event) {
        return Optional.ofNullable(stacks.get(List.of((long) event.node(), event.timeNanos())));
    }

    /** The time of the oldest tick that the ring still holds. */
    public long firstTickNanos() {
        return Math.min(firstTickNanos, endNanos);
    }

    /** The last time that the run is known to have reached. */
    public long endNanos() {
        return endNanos;
    }

    /** The nodes that were inside a tick. */
    public List<Integer> running() {
        return IntStream.range(0, statuses.size())
                .filter(node -> statuses.get(node).inTick())
                .boxed()
                .toList();
    }

    /** The last events that pass the filter, oldest first. */
    public List<Event> lastEvents() {
        return events.list();
    }

    /** The last ticks that pass the filter, oldest first. */
    public List<Tick> lastTicks() {
        return ticks.list();
    }

    /** The last values that pass the filter, oldest first. */
    public List<Value> lastValues() {
        return values.list();
    }
}
