package dev.tactus.groups.internal;

import dev.tactus.ConfigurationException;
import dev.tactus.ExecutionClass;
import dev.tactus.Plan;
import dev.tactus.Scheduler;
import dev.tactus.Topic;
import dev.tactus.Units;
import dev.tactus.groups.Component;
import dev.tactus.groups.ComponentSetup;
import dev.tactus.groups.RateGroups;
import dev.tactus.internal.config.Checks;
import dev.tactus.internal.config.Limits;
import dev.tactus.internal.config.NodeDraft;
import dev.tactus.internal.config.NodeSpec;
import dev.tactus.internal.config.Placement;
import dev.tactus.internal.config.Safety;
import dev.tactus.internal.config.Setting;
import dev.tactus.internal.engine.DefaultScheduler;
import dev.tactus.internal.time.Period;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The one implementation of {@link RateGroups}. It makes a schedule's components into nodes. */
public final class World implements RateGroups {
    private static final String LANE = "groups";

    private final Schedule schedule;
    private List<String> warnings;
    private final Period frame;
    private final Map<String, Function<ComponentSetup, Component>> factories = new LinkedHashMap<>();
    private final AtomicReference<Integer> phase;
    private final Map<String, Topic<Signal>> outputs = new ConcurrentHashMap<>();
    private volatile @Nullable Scheduler scheduler;

    World(Doc root, Findings findings, UnaryOperator<Doc> include) {
        schedule = new Resolver(SchemaReader.read(root, findings, include), findings).resolve();
        findings.throwIfFaulty();
        warnings = findings.warnings();
        frame = new Period(Units.hz(schedule.baseRateHz()));
        phase = new AtomicReference<>(schedule.initialPhase());
    }

    /** See {@link RateGroups#load(Path, Map)}. */
    public static World load(Path file, Map<String, String> variables) {
        Findings findings = new Findings();
        YamlTree yaml = new YamlTree(variables, findings);
        return new World(yaml.load(file), findings, yaml::include);
    }

    @Override
    public RateGroups register(String type, Function<ComponentSetup, Component> factory) {
        if (factories.putIfAbsent(type, Objects.requireNonNull(factory, "factory")) != null) {
            throw new ConfigurationException("the type '" + type + "' has a factory already. Register each once");
        }
        return this;
    }

    /** Each component's set-up, with its routes laid and no component made yet. */
    private Map<String, Setup> wire(Findings findings) {
        Map<String, Setup> setups = new LinkedHashMap<>();
        Map<String, Long> divisors = new HashMap<>();
        for (Schedule.Step step : schedule.steps()) {
            setups.put(step.part().name(), new Setup(step.part(), new ComponentNode(frame, step.divisor())));
            divisors.put(step.part().name(), step.divisor());
        }
        for (Schedule.Link link : schedule.links()) {
            try {
                List<Topic<Signal>> topics =
                        Objects.requireNonNull(setups.get(link.writer().name())).topicsOf(link.output());
                long delay = link.route().delayNanos();
                if (delay > 0) {
                    // A queue of its own, with room for twice what is written while a value waits and its reader
                    // sleeps.
                    long frames = frame.countWithin(delay)
                            + divisors.getOrDefault(link.reader().name(), 1L);
                    topics.add(Signal.topic(
                            link.output() + " delayed for " + link.input(),
                            2 * frames / divisors.getOrDefault(link.writer().name(), 1L) + 8));
                }
                Objects.requireNonNull(setups.get(link.reader().name()))
                        .wiresIn
                        .put(link.input(), new Setup.Wire(link.route(), topics.get(delay > 0 ? topics.size() - 1 : 0)));
            } catch (ConfigurationException e) {
                findings.fault(link.route().at(), String.valueOf(e.getMessage()));
            }
        }
        return setups;
    }

    private void make(Map<String, Setup> setups, Findings findings) {
        Set<String> made = new HashSet<>();
        for (Schedule.Step step : schedule.steps()) {
            Declared.Part part = step.part();
            Setup setup = Objects.requireNonNull(setups.get(part.name()));
            Function<ComponentSetup, Component> factory = factories.get(part.type());
            try {
                if (factory == null) {
                    throw new ConfigurationException("no factory is registered for its type '" + part.type() + "'. "
                            + Findings.advice(part.type(), factories.keySet()));
                }
                setup.node.become(Objects.requireNonNull(factory.apply(setup), "the factory returned null"));
                setup.checkAllUsed(findings);
                made.add(part.name());
            } catch (ConfigurationException e) {
                findings.fault(part.at(), "'" + part.name() + "': " + e.getMessage());
            }
        }
        for (Schedule.Link link : schedule.links()) {
            if (made.contains(link.writer().name())
                    && made.contains(link.reader().name())) {
                Objects.requireNonNull(setups.get(link.writer().name()))
                        .checkDeclared(link.output(), false, link.route().at(), findings);
                Objects.requireNonNull(setups.get(link.reader().name()))
                        .checkDeclared(link.input(), true, link.route().at(), findings);
            }
        }
    }

    private void install(DefaultScheduler target, Map<String, Setup> setups) {
        target.addFrontEnd(LANE, new FramePolicy(frame, schedule.steps(), phase, target));
        target.tickRate(frame.rate());
        // Made one after another, the topics lie in running order, where the processor can fetch them ahead.
        setups.values().stream()
                .flatMap(setup -> setup.wiring().writes().stream())
                .toList()
                .forEach(target.topics()::ring);
        for (Schedule.Step step : schedule.steps()) {
            target.register(
                    specOf(step, Objects.requireNonNull(setups.get(step.part().name())), target), List.of());
        }
    }

    private NodeSpec specOf(Schedule.Step step, Setup setup, DefaultScheduler target) {
        String name = step.part().name();
        boolean budgeted = step.budgetNanos() > 0;
        return new NodeSpec(
                Checks.name("component", name),
                target.decorated(name, setup.node),
                NodeDraft.DEFAULT_ORDER,
                budgeted ? ExecutionClass.RT : ExecutionClass.BEST_EFFORT,
                new Limits(Units.hz(schedule.baseRateHz() / step.divisor()), step.budgetNanos(), 0, budgeted),
                Placement.frontEnd(LANE),
                Safety.requiring(List.copyOf(setup.requires)),
                setup.wiring());
    }

    @Override
    public RateGroups addTo(Scheduler target) {
        if (scheduler != null) {
            throw new IllegalStateException("these groups have been added to a scheduler. Load them again for another");
        }
        Findings findings = new Findings();
        Map<String, Setup> setups = wire(findings);
        make(setups, findings);
        findings.throwIfFaulty();
        install(DefaultScheduler.of(target), setups);
        warnings =
                Stream.concat(warnings.stream(), findings.warnings().stream()).toList();
        setups.values().forEach(setup -> setup.topicsOut.forEach((name, topics) -> outputs.put(name, topics.get(0))));
        scheduler = target;
        Logger logger = LoggerFactory.getLogger(RateGroups.class);
        warnings.forEach(warning -> logger.warn("{}", warning));
        if (schedule.logsOrder() && DefaultScheduler.of(target).settings().get(Setting.VERBOSE)) {
            logger.info("components run in this order: {}", String.join(", ", setups.keySet()));
        }
        return this;
    }

    @Override
    public Plan plan() {
        Findings findings = new Findings();
        Map<String, Setup> setups = wire(findings);
        findings.throwIfFaulty();
        DefaultScheduler neverRun = new DefaultScheduler();
        install(neverRun, setups);
        return neverRun.plan();
    }

    @Override
    public List<String> warnings() {
        return warnings;
    }

    @Override
    public void setPhase(int number) {
        phase.set(number);
    }

    @Override
    public void setPhase(String name) {
        Integer number = schedule.phases().get(name);
        if (number == null) {
            throw new ConfigurationException("there is no phase '" + name + "'. "
                    + Findings.advice(name, schedule.phases().keySet()));
        }
        phase.set(number);
    }

    @Override
    public double signal(String fullName) {
        Scheduler target = scheduler;
        Topic<Signal> topic = outputs.get(fullName);
        if (target == null || topic == null) {
            throw new ConfigurationException("there is no output '" + fullName + "'. "
                    + (target == null ? "Call addTo first" : Findings.advice(fullName, outputs.keySet())));
        }
        Signal signal = target.latest(topic);
        return signal == null ? 0 : signal.value;
    }
}
