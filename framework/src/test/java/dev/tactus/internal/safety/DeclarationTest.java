package dev.tactus.internal.safety;

import static dev.tactus.Units.ms;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tactus.ConfigurationException;
import dev.tactus.FailurePolicy;
import dev.tactus.Node;
import dev.tactus.NodeBuilder;
import dev.tactus.Scheduler;
import dev.tactus.TickContext;
import dev.tactus.Topic;
import dev.tactus.blackbox.EventKind;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Wrong uses are refused, and doubtful ones are warned of. */
class DeclarationTest extends RigTest {
    private static final Topic<Long> WHEELS = Topic.of("wheels", Long.class);

    private static Arguments wrong(UnaryOperator<NodeBuilder> use, String fix) {
        return Arguments.of(use, fix);
    }

    static Stream<Arguments> wrongUses() {
        return Stream.of(
                wrong(node -> node.actuator().sheddable(), "Remove sheddable()"),
                wrong(node -> node.actuator().sheddable().on(COMMAND), "Remove sheddable()"),
                wrong(node -> node.actuator().asyncIo().blocking(), "Remove blocking()"),
                wrong(node -> node.actuator().failurePolicy(FailurePolicy.ignore()), "Remove the policy"),
                wrong(NodeBuilder::blocking, "Add asyncIo()"),
                wrong(NodeBuilder::latching, "Add requires(topic, maxAge)"),
                wrong(node -> node.requires(COMMAND, ms(0)), "Give a time above zero"),
                wrong(node -> node.requires(COMMAND, null), "Give a value"),
                wrong(node -> node.requires(null, ms(1)), "Give a value"),
                wrong(node -> node.initTimeout(ms(-1)), "Give a time above zero"));
    }

    @ParameterizedTest
    @MethodSource("wrongUses")
    void aWrongUseNamesTheNodeAndTheFix(UnaryOperator<NodeBuilder> use, String fix) {
        assertThatThrownBy(() -> use.apply(rig.add(motor)).build())
                .isInstanceOf(ConfigurationException.class)
                .hasMessageContainingAll("node 'motor'", fix);
    }

    private static Arguments wrongly(UnaryOperator<Scheduler> use, String words) {
        return Arguments.of(use, words);
    }

    static Stream<Arguments> wrongSettings() {
        return Stream.of(
                wrongly(robot -> robot.actuators("moter"), "actuators: there is no node 'moter'"),
                wrongly(robot -> robot.actuators("motor"), "node 'motor': it is an actuator and sheddable"),
                wrongly(robot -> robot.latching("moter"), "latching: there is no node 'moter'"),
                wrongly(robot -> robot.latching("motor"), "node 'motor': it is latching, but nothing can hold it"),
                wrongly(robot -> robot.requires("moter", COMMAND, ms(1)), "requires: there is no node 'moter'"),
                wrongly(
                        robot -> robot.requires("motor", COMMAND, ms(0)),
                        "node 'motor': the greatest age of topic 'command'"),
                wrongly(
                        robot -> robot.cooperative("mian"),
                        "no node is on a lane 'mian'. Put one there with lane(name), or name one of: main"),
                wrongly(Scheduler::cooperative, "was given no lane"),
                wrongly(robot -> robot.initTimeout(ms(0)), "initTimeout"));
    }

    @ParameterizedTest
    @MethodSource("wrongSettings")
    void soDoesOneThatIsMadeByName(UnaryOperator<Scheduler> use, String words) {
        rig.add(motor).sheddable().build();
        assertThatThrownBy(() -> use.apply(robot).tickOnce())
                .isInstanceOf(ConfigurationException.class)
                .hasMessageContaining(words);
        assertThat(motor.calls()).isEmpty();
    }

    private static class OnlySafe implements Node {
        @Override
        public void tick(TickContext ctx) {}

        @Override
        public void enterSafeState() {}
    }

    @Test
    void whatWouldLeaveAMotorRunningIsWarnedOfAtTheStart() {
        robot.add("heater", new OnlySafe() {}).build();
        robot.add("empty", ctx -> {}).actuator().build();
        robot.add("trusting", new OnlySafe()).actuator().reads(COMMAND).build();
        robot.add("woken", new OnlySafe()).actuator().on("command").build();
        robot.add("unwatched", ctx -> {}).critical().build();
        assertThat(rig.step().said(EventKind.CAUTION))
                .satisfiesExactly(
                        line -> assertThat(line).contains("'heater'", "no shutdown", "actuator()"),
                        line -> assertThat(line).contains("'empty'", "no enterSafeState"),
                        line -> assertThat(line).contains("'trusting'", "requires none"),
                        line -> assertThat(line).contains("'woken'", "requires none"),
                        line -> assertThat(line).contains("'unwatched'", "watchdog"));
    }

    @Test
    void aRobotThatIsRightIsWarnedOfNothing() {
        rig.sensor(COMMAND);
        rig.add(motor).requires(COMMAND, ms(50)).writes(WHEELS).build();
        robot.add("heater", new OnlySafe())
                .actuator()
                .critical()
                .requires(WHEELS, ms(50))
                .build();
        robot.add("lamp", new OnlySafe()).actuator().build();
        robot.add("radio", ctx -> {}).asyncIo().blocking().critical().build();
        assertThat(rig.step().said(EventKind.CAUTION)).isEmpty();
    }

    @Test
    void soIsACircleOfRequires() {
        robot.add("a", ctx -> {}).requires(COMMAND, ms(50)).writes(WHEELS).build();
        robot.add("b", ctx -> {}).requires(WHEELS, ms(50)).writes(COMMAND).build();
        robot.add("c", ctx -> {}).requires(Rig.PULSE, ms(50)).writes(Rig.PULSE).build();
        assertThat(rig.step().said(EventKind.CAUTION))
                .satisfiesExactlyInAnyOrder(
                        line -> assertThat(line).contains("circle, a -> b -> a"),
                        line -> assertThat(line).contains("circle, c -> c"));
    }

    @Test
    void theReportNamesEachTopicThatWasReadOrWaitedOnInVain() {
        rig.sensor(COMMAND);
        robot.add("a", ctx -> ctx.latest(Topic.of("comand", Long.class)))
                .reads(COMMAND)
                .writes(Topic.of("unused", Long.class))
                .build();
        robot.add("b", ctx -> {}).on("commands").build();
        robot.add("c", ctx -> {}).requires(WHEELS, ms(50)).build();
        rig.pass(20).stop();
        assertThat(robot.status()
                        .lines()
                        .filter(line -> line.contains("never published"))
                        .map(line -> line.split("'")[1]))
                .containsExactly("comand", "commands", "wheels");
    }
}
