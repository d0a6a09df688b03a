package dev.tactus.internal.config;

import dev.tactus.ConfigurationException;
import dev.tactus.ExecutionClass;
import dev.tactus.FailurePolicy;
import dev.tactus.Frequency;
import dev.tactus.Miss;
import dev.tactus.Node;
import dev.tactus.NodeBuilder;
import dev.tactus.Scheduler;
import dev.tactus.Topic;
import dev.tactus.blackbox.internal.text.Text;
import dev.tactus.internal.time.Timeline;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The one implementation of {@link NodeBuilder}: it notes each call, and checks them together in {@link #build}. */
public final class NodeDraft implements NodeBuilder {

    /** The order of a node that is given none. */
    public static final int DEFAULT_ORDER = 100;

    /** The scheduler, as a draft sees it. */
    public interface Owner {
        /** Takes the draft off the list of those still open, and says whether it was on it. */
        boolean withdraw(NodeDraft draft);

        /** Adds the node, or throws if it does not fit with the others. */
        Scheduler register(NodeSpec spec, List<String> warnings);
    }

    private final Owner owner;
    private final String name;
    private final Node node;
    private final List<String> warnings = new ArrayList<>();
    private final List<String> triggers = new ArrayList<>();
    private final List<Topic<?>> reads = new ArrayList<>();
    private final List<Topic<?>> writes = new ArrayList<>();
    private final List<Map.Entry<Topic<?>, Duration>> requires = new ArrayList<>();
    private final Set<Safety.Trait> traits = EnumSet.noneOf(Safety.Trait.class);
    private int order = DEFAULT_ORDER;
    private @Nullable ExecutionClass chosenClass;
    private @Nullable Frequency rate;
    private @Nullable Duration budget;
    private @Nullable Duration deadline;
    private @Nullable Miss onMiss;
    private FailureRule onFailure = FailureRule.REPORT;
    private OptionalInt priority = OptionalInt.empty();
    private OptionalInt core = OptionalInt.empty();
    private @Nullable String lane;
    private @Nullable Duration watchdog;
    private @Nullable Duration initTimeout;
    private boolean driver;
    private boolean built;

    /** A draft with the defaults. */
    public NodeDraft(Owner owner, String name, Node node) {
        this.owner = owner;
        this.name = name;
        this.node = node;
    }

    /** The node's name. */
    public String name() {
        return name;
    }

    private NodeBuilder note(Runnable call) {
        if (built) {
            throw new IllegalStateException(about("build() has been called. Make every other call before it"));
        }
        call.run();
        return this;
    }

    @Override
    public NodeBuilder order(int value) {
        return note(() -> order = value);
    }

    @Override
    public NodeBuilder rate(Frequency value) {
        return note(() -> rate = given(value, "rate"));
    }

    @Override
    public NodeBuilder budget(Duration value) {
        return note(() -> budget = given(value, "budget"));
    }

    @Override
    public NodeBuilder deadline(Duration value) {
        return note(() -> deadline = given(value, "deadline"));
    }

    @Override
    public NodeBuilder onMiss(Miss policy) {
        return note(() -> onMiss = given(policy, "onMiss"));
    }

    @Override
    public NodeBuilder failurePolicy(FailurePolicy policy) {
        if (policy instanceof FailureRule rule) {
            return note(() -> onFailure = rule);
        }
        throw invalid("the failure policy is " + policy + ". Give one made by a method of FailurePolicy");
    }

    @Override
    public NodeBuilder compute() {
        return choose(ExecutionClass.COMPUTE);
    }

    @Override
    public NodeBuilder asyncIo() {
        return choose(ExecutionClass.ASYNC_IO);
    }

    @Override
    public NodeBuilder on(Topic<?>... topics) {
        reads(topics);
        return on(Arrays.stream(topics).map(Topic::name).toArray(String[]::new));
    }

    @Override
    public NodeBuilder on(String... topicNames) {
        choose(ExecutionClass.EVENT);
        return note(() -> Collections.addAll(triggers, topicNames));
    }

    private NodeBuilder choose(ExecutionClass wanted) {
        return note(() -> {
            if (chosenClass != null && chosenClass != wanted) {
                warnings.add(about("it was made " + chosenClass + " and then " + wanted + "; the last one wins"));
            }
            chosenClass = wanted;
        });
    }

    @Override
    public NodeBuilder priority(int value) {
        return note(() -> priority = OptionalInt.of(value));
    }

    @Override
    public NodeBuilder core(int value) {
        return note(() -> core = OptionalInt.of(value));
    }

    @Override
    public NodeBuilder lane(String value) {
        return note(() -> lane = given(value, "lane"));
    }

    @Override
    public NodeBuilder watchdog(Duration timeout) {
        return note(() -> watchdog = given(timeout, "watchdog"));
    }

    @Override
    public NodeBuilder driver() {
        return note(() -> driver = true);
    }

    @Override
    public NodeBuilder critical() {
        return note(() -> traits.add(Safety.Trait.CRITICAL));
    }

    @Override
    public NodeBuilder actuator() {
        return note(() -> traits.add(Safety.Trait.ACTUATOR));
    }

    @Override
    public NodeBuilder requires(Topic<?> topic, Duration maxAge) {
        reads(topic);
        return note(() -> requires.add(Map.entry(topic, given(maxAge, "the greatest age"))));
    }

    @Override
    public NodeBuilder latching() {
        return note(() -> traits.add(Safety.Trait.LATCHING));
    }

    @Override
    public NodeBuilder blocking() {
        return note(() -> traits.add(Safety.Trait.BLOCKING));
    }

    @Override
    public NodeBuilder initTimeout(Duration timeout) {
        return note(() -> initTimeout = given(timeout, "initTimeout"));
    }

    @Override
    public NodeBuilder sheddable() {
        return note(() -> traits.add(Safety.Trait.SHEDDABLE));
    }

    @Override
    public NodeBuilder reads(Topic<?>... topics) {
        return note(() -> Arrays.stream(topics).forEach(topic -> reads.add(given(topic, "a topic"))));
    }

    @Override
    public NodeBuilder writes(Topic<?>... topics) {
        return note(() -> Arrays.stream(topics).forEach(topic -> writes.add(given(topic, "a topic"))));
    }

    @Override
    public Scheduler build() {
        if (!owner.withdraw(this)) {
            throw new IllegalStateException(about("build() was called twice. Call it once"));
        }
        built = true;
        boolean timed = rate != null || budget != null || deadline != null;
        ExecutionClass type =
                chosenClass != null ? chosenClass : timed ? ExecutionClass.RT : ExecutionClass.BEST_EFFORT;
        NodeSpec spec;
        try {
            spec = new NodeSpec(name, node, order, type, limits(type), placement(type), safety(type), wiring(type));
        } catch (ConfigurationException e) {
            throw invalid(String.valueOf(e.getMessage()));
        }
        return owner.register(spec, warnings);
    }

    private Limits limits(ExecutionClass type) {
        long budgetNanos = budget == null ? 0 : Checks.positive("its budget", budget);
        long deadlineNanos = deadline == null ? 0 : Checks.positive("its deadline", deadline);
        if (type != ExecutionClass.RT && budgetNanos + deadlineNanos > 0) {
            String limit =
                    budgetNanos > 0 ? "budget of " + Text.time(budgetNanos) : "deadline of " + Text.time(deadlineNanos);
            throw new ConfigurationException(
                    "it is " + type + " and has a " + limit + ", which only an RT node can. Remove one or the other");
        }
        if (deadlineNanos > 0 && budgetNanos > deadlineNanos) {
            throw new ConfigurationException("its budget of " + Text.time(budgetNanos) + " is over its deadline of "
                    + Text.time(deadlineNanos) + ". Lower the budget or raise the deadline");
        }
        return new Limits(rate, budgetNanos, deadlineNanos, type == ExecutionClass.RT);
    }

    private Placement placement(ExecutionClass type) {
        priority.ifPresent(value -> Checks.priority("its priority", value));
        core.ifPresent(value -> Checks.core("its core", value));
        boolean tuned = priority.isPresent() || core.isPresent();
        if (lane == null) {
            if (tuned && type != ExecutionClass.RT) {
                warnings.add(about("priority and core are ignored on a " + type
                        + " node. They need an RT node, or a lane(name) to apply to"));
                return Placement.ANYWHERE;
            }
            return new Placement(null, priority, core);
        }
        Checks.name("lane", lane);
        if (type == ExecutionClass.COMPUTE || type == ExecutionClass.ASYNC_IO) {
            throw new ConfigurationException("it is " + type + ", which runs off the lanes, and names lane '" + lane
                    + "'. Remove one or the other");
        }
        if (lane.equals(Placement.POOL) || (lane.equals(Placement.MAIN) && (tuned || type == ExecutionClass.EVENT))) {
            throw new ConfigurationException("the name '" + lane + "' belongs to the scheduler's own threads. Give the"
                    + " lane another name, or tune the main lane with setOsPriority and pinToCpu");
        }
        return new Placement(lane, priority, core);
    }

    private Safety safety(ExecutionClass type) {
        if (onMiss != null && type != ExecutionClass.RT) {
            warnings.add(about("onMiss(" + onMiss + ") will never fire, since a " + type
                    + " node has no deadline. Make it RT with a rate, a budget or a deadline"));
        }
        if (traits.contains(Safety.Trait.BLOCKING) && type != ExecutionClass.ASYNC_IO) {
            throw new ConfigurationException(
                    "it is blocking and " + type + ", but only an I/O node has a thread to wait on. Add asyncIo()");
        }
        if (traits.contains(Safety.Trait.BLOCKING) && watchdog != null && !traits.contains(Safety.Trait.CRITICAL)) {
            warnings.add(about("watchdog() is ignored on a blocking node. Let its readers require what it writes"));
        }
        Safety declared = withTraits().checked();
        if (type == ExecutionClass.EVENT && traits.remove(Safety.Trait.SHEDDABLE)) {
            warnings.add(about("sheddable() is ignored on an EVENT node. Limit it with a rate"));
            return withTraits();
        }
        return declared;
    }

    private Safety withTraits() {
        return new Safety(
                onMiss == null ? Miss.WARN : onMiss,
                onFailure,
                watchdog == null ? Timeline.NEVER : Checks.positive("its watchdog timeout", watchdog),
                initTimeout == null ? Timeline.NEVER : Checks.positive("its initTimeout", initTimeout),
                requires.stream()
                        .map(each -> Requirement.of(each.getKey(), each.getValue()))
                        .toList(),
                Set.copyOf(traits));
    }

    private Wiring wiring(ExecutionClass type) {
        List<String> names = List.of();
        if (type == ExecutionClass.EVENT) {
            if (triggers.isEmpty()) {
                throw new ConfigurationException("on() was given no topic. Name at least one");
            }
            names = triggers.stream()
                    .map(topic -> Checks.name("topic", topic))
                    .distinct()
                    .toList();
        }
        return new Wiring(names, List.copyOf(reads), List.copyOf(writes), driver);
    }

    private <T> T given(@Nullable T value, String what) {
        if (value == null) {
            throw invalid(what + " is null. Give a value, or leave the call out");
        }
        return value;
    }

    private ConfigurationException invalid(String problem) {
        return new ConfigurationException(about(problem));
    }

    private String about(String text) {
        return "node '" + name + "': " + text;
    }
}
