package dev.tactus.groups;

import static dev.tactus.Units.hz;
import static dev.tactus.Units.ms;
import static dev.tactus.Units.secs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.tactus.ConfigurationException;
import dev.tactus.Plan;
import dev.tactus.blackbox.internal.text.Text;
import dev.tactus.internal.engine.DefaultScheduler;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RateGroupsTest {
    @TempDir
    Path folder;

    private final DefaultScheduler robot = new DefaultScheduler();
    private final List<String> calls = new ArrayList<>();

    @BeforeEach
    void virtual() {
        robot.deterministic(true).verbose(false);
    }

    @AfterEach
    void close() {
        robot.close();
    }

    private Component noting(ComponentSetup setup) {
        return ctx -> calls.add(setup.name() + " " + Text.number(ctx.dtSeconds() * 1e3));
    }

    private List<String> frame() {
        calls.clear();
        robot.tickOnce();
        return List.copyOf(calls);
    }

    private RateGroups load(String yaml) throws IOException {
        return RateGroups.load(Files.writeString(folder.resolve("w.yaml"), yaml), Map.of("RATE", "50"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void eachGroupRunsInItsFramesWithItsOwnDt(boolean deterministic) {
        RateGroups.builder()
                .entity("A")
                .component("dynamics", this::noting)
                .component("guidance", this::noting)
                .component("sensors", this::noting)
                .group("d", hz(400), 3)
                .member("dynamics", 0)
                .group("g", hz(1600), 2)
                .member("guidance", 0)
                .group("s", hz(400), 1)
                .member("sensors", 0)
                .entity("B")
                .component("all", this::noting)
                .group("only", hz(200), 0)
                .member("all", 0)
                .build()
                .addTo(robot.deterministic(deterministic));
        List<String> allOfA = List.of("A.sensors 2.5", "A.guidance 0.625", "A.dynamics 2.5");
        List<String> all = Stream.concat(allOfA.stream(), Stream.of("B.all 5")).toList();
        List<String> guidance = List.of("A.guidance 0.625");

        assertThat(Stream.generate(this::frame).limit(9))
                .containsExactly(all, guidance, guidance, guidance, allOfA, guidance, guidance, guidance, all);
    }

    @ParameterizedTest
    @CsvSource({"513,400 and 533.333333 Hz", "333,320 and 400 Hz"})
    void aRateThatDoesNotDivideNamesTheNearestThatDo(int rate, String nearest) {
        RateGroups.Builder builder = RateGroups.builder()
                .component("c", this::noting)
                .group("fast", hz(1600), 0)
                .group("odd", hz(rate), 0);
        assertThatThrownBy(builder::build).hasMessageContainingAll("'odd'", "base rate of 1600 Hz", nearest);
    }

    @Test
    void aFasterGroupRaisesTheBaseAndASuggestedRateIsAccepted() {
        Plan plan = RateGroups.builder()
                .component("c", this::noting)
                .group("a", hz(800), 0)
                .group("b", hz(1600), 0)
                .group("c", hz(533.333333), 0)
                .member("c", 0)
                .build()
                .plan();
        assertThat(plan.cycleRate()).isEqualTo(hz(1600));
        assertThat(plan.frames(7)).extracting(List::size).containsExactly(1, 0, 0, 1, 0, 0, 1);
    }

    @Test
    void withNoGroupsAllRunAt400HzAndGetTheirThreeCallsInARow() {
        Function<ComponentSetup, Component> three = setup -> new Component() {
            @Override
            public void preStep(StepContext ctx) {
                calls.add("pre");
            }

            @Override
            public void step(StepContext ctx) {
                calls.add(setup.name() + " " + ctx.frame() + " " + ctx.timeSeconds());
            }

            @Override
            public void postStep(StepContext ctx) {
                calls.add("post");
            }
        };
        RateGroups.builder().component("a", three).component("b", three).build().addTo(robot);
        frame();
        assertThat(frame()).containsExactly("pre", "a 1 0.0025", "post", "pre", "b 1 0.0025", "post");
    }

    @Test
    void aPhaseGatesItsGroupFromTheNextFrame() {
        RateGroups[] world = new RateGroups[1];
        world[0] = RateGroups.builder()
                .component("boss", setup -> ctx -> {
                    calls.add("phase " + ctx.phase());
                    world[0].setPhase((int) ctx.frame() + 1);
                })
                .component("burn", this::noting)
                .group("always", hz(100), 0)
                .member("boss", 0)
                .group("burning", hz(100), 1)
                .activePhases(1)
                .member("burn", 0)
                .build()
                .addTo(robot);
        assertThat(Stream.generate(this::frame).limit(3))
                .containsExactly(List.of("phase 0"), List.of("phase 1", "burn 10"), List.of("phase 2"));
    }

    @Test
    void aReaderSeesThisFramesValueOrTheLastOneHeldWithGainOffsetAndDelay() {
        Function<ComponentSetup, Component> reader = setup -> {
            DoubleSupplier in = setup.input("in");
            return ctx -> calls.add(Text.number(in.getAsDouble()));
        };
        RateGroups world = RateGroups.builder()
                .component("clock", setup -> {
                    DoubleConsumer out = setup.output("frame");
                    return ctx -> out.accept(ctx.frame() + 1);
                })
                .component("before", reader)
                .component("after", reader)
                .component("late", reader)
                .group("early", hz(300), 0)
                .member("before", 0)
                .group("source", hz(150), 1)
                .member("clock", 0)
                .group("rest", hz(300), 2)
                .member("after", 0)
                .member("late", 0)
                .route("clock.frame", "before.in")
                .route("clock.frame", "after.in", 10, 0.5, ms(0))
                .route("clock.frame", "late.in", 1, 0, secs(2 / 300.0))
                .build()
                .addTo(robot);

        assertThat(Stream.generate(() -> String.join(" ", frame())).limit(5))
                .containsExactly("0 10.5 0", "1 10.5 0", "1 30.5 1", "3 30.5 1", "3 50.5 3");
        assertThat(world.signal("clock.frame")).isEqualTo(5);
    }

    @Test
    void aSlowComponentKeepsItsLaneAndTheOthersLoseFramesButNotTheirDt() {
        RateGroups.builder()
                .component("slow", setup -> ctx -> robot.virtualClock().spend(ctx.frame() == 0 ? 45_000_000 : 0))
                .component("rare", this::noting)
                .group("fast", hz(100), 0)
                .member("slow", 0)
                .group("slower", hz(50), 1)
                .member("rare", 0)
                .build()
                .addTo(robot);
        robot.runFor(ms(70));

        assertThat(calls).containsExactly("rare 20", "rare 20", "rare 20");
        assertThat(robot.metrics())
                .extracting(node -> node.lostPeriods() + " " + node.handOvers())
                .containsExactly("3 0", "1 0");
    }

    @Test
    void templatesOverridesSwarmsIncludesAndVariablesAreWrittenOut() throws IOException {
        Files.writeString(Files.createDirectory(folder.resolve("parts")).resolve("rate.yaml"), "${RATE:10} Hz");
        Files.writeString(folder.resolve("parts/bot.yaml"), """
                entity:
                  components:
                    - {type: T, name: c, scalars: {mass: 1, drag: "${DRAG:0.5}"}, vectors: {at: [1, 2]}, strings: {say: hi}, booleans: {on: yes}}
                  scheduler: {groups: [{name: g, rate_hz: !include rate.yaml, members: [c]}]}
                """);
        load("""
                        swarms: [{name_prefix: S, count: 2, template: !include parts/bot.yaml}]
                        entities:
                          - {name: A, template: parts/bot.yaml, overrides: {c: {scalars: {mass: 7}}}}
                        coordination: {entity_order: [S]}
                        """)
                .register(
                        "T",
                        setup -> ctx -> calls.add(String.join(
                                " ",
                                setup.name(),
                                "" + setup.swarmIndex(),
                                "" + setup.integer("mass", 0),
                                "" + setup.scalar("drag"),
                                Arrays.toString(setup.numbers("at")),
                                setup.string("say", ""),
                                "" + setup.bool("on", false),
                                "" + ctx.dtSeconds())))
                .addTo(robot);
        assertThat(frame())
                .containsExactly(
                        "S_000.c 0 1 0.5 [1.0, 2.0] hi true 0.02",
                        "S_001.c 1 1 0.5 [1.0, 2.0] hi true 0.02",
                        "A.c 0 7 0.5 [1.0, 2.0] hi true 0.02");
    }

    private static String loop(String onCycle, double delay) {
        return """
                components: [{type: T, name: a}, {type: T, name: b}, {type: T, name: c}]
                routes: [{output: c.x, input: b.x}, {output: b.y, input: a.y}, {output: a.z, input: c.z, delay: %s}]
                scheduler: {topology: {mode: automatic, cycle_detection: %s}}
                """.formatted(delay, onCycle);
    }

    @Test
    void aLoopOfRoutesFollowsCycleDetection() throws IOException {
        assertThatThrownBy(() -> load(loop("error", 0.1)))
                .hasMessageContaining("w.yaml:3: the routes form a loop, a -> c -> b -> a");
        assertThatThrownBy(() -> load(loop("break_at_delay", 0))).hasMessageContaining("no delay to break it at");
        assertThat(load(loop("break_at_delay", 0.1)).plan().frames(1).get(0)).containsExactly("c", "b", "a");
        assertThat(load(loop("warn", 0)).plan().frames(1).get(0)).containsExactly("a", "c", "b");
        assertThat(load(loop("warn", 0)).warnings()).singleElement().asString().contains("a -> c -> b -> a");
    }

    @Test
    void allFaultsOfAFileComeTogetherEachWithItsLine() {
        Throwable thrown = catchThrowable(() -> load("""
                components:
                  - {type: T, name: imu}
                  - {type: T, name: gps, name: gnss}
                  - !!javax.script.ScriptEngineManager {type: T, name: x}
                scheduler:
                  topology: {mode: automtic}
                  groups:
                    - {name: g, rate_hz: 0, members: [imu, {component: imo}]}
                    - {name: g, rate_zh: 5, members: [imu]}
                routs: []
                routes: !include w.yaml
                """));
        assertThat(thrown)
                .isInstanceOf(ConfigurationException.class)
                .hasMessageContainingAll(
                        "w.yaml:3: the key 'name' is there twice",
                        "w.yaml:4: the tag",
                        "w.yaml:6: topology.mode is 'automtic'. Did you mean 'automatic'?",
                        "w.yaml:8: group 'g' has a rate of '0'",
                        "w.yaml:8: there is no component 'imo'. Did you mean 'imu'?",
                        "w.yaml:9: there are two groups 'g'",
                        "w.yaml:9: a group has no key 'rate_zh'. Did you mean 'rate_hz'?",
                        "w.yaml:9: 'imu' is in group 'g' and",
                        "w.yaml:10: there is no section 'routs'. Did you mean 'routes'?",
                        "w.yaml:11: the includes form a loop, w.yaml -> w.yaml");
    }

    @Test
    void whatOnlyTheFactoriesCanShowIsReportedBeforeAnyNodeIsAdded() throws IOException {
        RateGroups world = load("""
                components:
                  - {type: Imu, name: a}
                  - {type: Imu, name: b}
                  - {type: Gsp, name: c}
                  - {type: Gps, name: d}
                routes: [{output: a.rol, input: b.in}]
                """);
        world.register("Gps", setup -> setup.scalar("noise") > 0 ? ctx -> {} : null)
                .register("Imu", setup -> {
                    setup.input("in");
                    setup.output("roll");
                    return ctx -> {};
                });
        assertThatThrownBy(() -> world.addTo(robot))
                .hasMessageContainingAll(
                        "w.yaml:4: 'c': no factory",
                        "'Gps'?",
                        "w.yaml:5: 'd': it needs scalars.noise",
                        "w.yaml:6: 'a' has no output 'rol'. Did you mean 'roll'?");
        assertThat(robot.nodeList()).isEmpty();
    }

    @Test
    void looseEndsRunWithAWarningAndSimulatorSectionsAreListedOnce() throws IOException {
        RateGroups world = load("""
                integrator: {type: RK4}
                logging: {level: 1}
                components: [{type: T, name: stray}, {type: T, name: imu, entity: R}]
                scheduler: {groups: [{name: a, rate_hz: 100}, {name: b, rate_hz: 50, members: [imu]}]}
                """);
        assertThat(world.plan().frames(2)).containsExactly(List.of("R.imu", "stray"), List.of("stray"));
        assertThat(world.warnings())
                .hasSize(3)
                .asString()
                .contains("integrator, logging", "taken to mean 'R.imu'", "'stray' is in no group");
    }

    @ParameterizedTest
    @CsvSource({"400.0,UTF-8", "'\"400\"',UTF-16", "400 Hz,UTF-16LE", "4e2hz,x-UTF-32LE-BOM"})
    void aFileAsPeopleSaveItReadsLikeTheCleanOne(String rate, String charset) throws IOException {
        String yaml =
                "\uFEFFcomponents:\r\n  - {type: T, name: Größe}\r\nscheduler:\r\n  groups:\r\n    - name: g\r\n      rate_hz: "
                        + rate + "\r\n      members: [Größe]\r\n";
        Plan plan = RateGroups.load(Files.write(folder.resolve("saved.yaml"), yaml.getBytes(charset)))
                .plan();
        assertThat(plan.cycleRate()).isEqualTo(hz(400));
        assertThat(plan.frames(1).get(0)).containsExactly("Größe");
    }

    static Stream<Arguments> tooMuch() {
        StringBuilder laughs = new StringBuilder("a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n");
        IntStream.range(1, 12)
                .forEach(i -> laughs.append("a" + i + ": &a" + i + " [" + ("*a" + (i - 1) + ", ").repeat(10) + "]\n"));
        return Stream.of(
                Arguments.of(laughs.toString(), "over the limit of 2000000 values"),
                Arguments.of("[".repeat(5000), "64 levels"),
                Arguments.of("a: &self [*self]", "names no anchor"),
                Arguments.of("swarms: [{name_prefix: s, count: 1e9, entity: {}}]", "from 0 to 10000"),
                Arguments.of("components: [{type: T, name: '${UNSET}'}]", "UNSET is not set"),
                Arguments.of("components:\n\t- a", "w.yaml:2: this is not valid YAML"),
                Arguments.of("", "there is no component here"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("tooMuch")
    void limitsAreStated(String yaml, String message) {
        assertThatThrownBy(() -> load(yaml))
                .isInstanceOf(ConfigurationException.class)
                .hasMessageContaining(message);
    }

    @Test
    void whatOnlyTheFileOrOnlyTheFactoryKnowsIsWarnedOf() throws IOException {
        RateGroups groups = load("""
                components:
                  - {type: T, name: A, scalars: {speed: 12, gain: 1}, integers: {count: 3}, strings: {mode: x}, sources: [A]}
                routes:
                  - {output: A.out, input: A.routed}
                scheduler: {topology: {mode: explicit}}
                """);
        List<String> before = groups.warnings();
        groups.register("T", setup -> {
                    setup.scalar("sped", 1);
                    setup.scalar("gain");
                    setup.scalar("count");
                    setup.bool("mode", false);
                    setup.output("out");
                    setup.input("routed");
                    setup.input("forgotten");
                    return ctx -> {};
                })
                .addTo(robot);

        assertThat(groups.warnings().stream().skip(before.size()).map(line -> line.replaceFirst(".*w.yaml:2: ", "")))
                .containsExactly(
                        "'A' does not read scalars.speed. Did you mean 'sped'?",
                        "'A' does not read sources",
                        "'A' does not read strings.mode. It looks for it under another heading",
                        "'A' has no route to its input 'forgotten', which reads 0");
    }
}
