package dev.tactus.internal.safety;

import static dev.tactus.Units.hz;
import static dev.tactus.Units.ms;
import static dev.tactus.Units.secs;
import static dev.tactus.internal.event.Callback.ENTER_SAFE_STATE;
import static dev.tactus.internal.event.Callback.INIT;
import static dev.tactus.internal.event.Callback.TICK;
import static dev.tactus.internal.safety.Motor.Fault.HANGS;
import static dev.tactus.internal.safety.Motor.Fault.NONE;
import static dev.tactus.internal.safety.Motor.Fault.THROWS;
import static dev.tactus.internal.safety.Motor.Fault.takes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tactus.ExecutionClass;
import dev.tactus.FailurePolicy;
import dev.tactus.Health;
import dev.tactus.Miss;
import dev.tactus.Node;
import dev.tactus.NodeBuilder;
import dev.tactus.NodeMetrics;
import dev.tactus.Scheduler;
import dev.tactus.Topic;
import dev.tactus.blackbox.EventKind;
import dev.tactus.internal.Fixture;
import dev.tactus.internal.config.Requirement;
import dev.tactus.internal.config.Setting;
import dev.tactus.internal.config.Settings;
import dev.tactus.replay.Replay;
import dev.tactus.replay.ReplayResult;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A node is held while what it requires is stale. */
class RequiresTest extends RigTest {
    private static final Topic<Long> WHEELS = Topic.of("wheels", Long.class);

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modesAndClasses")
    void itIsOffWhileTheTopicIsSilentAndGoesOnAfterwards(Rig.Mode mode, ExecutionClass type) {
        on(mode);
        AtomicBoolean sensor = rig.sensor(COMMAND);
        rig.add(motor, type)
                .requires(COMMAND, ms(mode == Rig.Mode.STEPPED ? 100 : 500))
                .build();
        rig.ticks(motor, 3);
        sensor.set(false);
        awaitOffAfter("init safe exit safe");
        int ticks = motor.ticks.get();
        NodeMetrics held = rig.pass(50).metrics(motor);
        assertThat(List.of(held.isHeld(), held.holds(), held.health(), motor.ticks.get()))
                .containsExactly(true, 2L, Health.HEALTHY, ticks);
        sensor.set(true);
        assertThat(rig.ticks(motor, 1).metrics(motor).isHeld()).isFalse();
        assertThat(rig.said(EventKind.HELD))
                .satisfiesExactly(
                        line -> assertThat(line).endsWith("'command' has had no message yet"),
                        line -> assertThat(line).contains("'command' has had no message for"));
        assertThat(rig.said(EventKind.RELEASED)).containsOnly("node 'motor' is no longer held");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void thatHappensOnTimeEvenForASlowOrAnEventNode(boolean event) {
        robot.tickRate(hz(1)).publish(COMMAND, 1L);
        NodeBuilder builder = rig.add(motor).requires(COMMAND, ms(35)).requires(WHEELS, secs(9));
        (event ? builder.on(COMMAND) : builder.rate(hz(0.1))).build();
        robot.publish(WHEELS, 1L);
        rig.step();
        assertThat(motor.ticks).hasValue(1);
        assertThat(motor.millisOf("safe")).containsExactly(35L);
    }

    @Test
    void aMessageOfExactlyTheGreatestAgeStillCounts() {
        robot.add("sensor", ctx -> ctx.publish(COMMAND, 1L)).rate(hz(20)).build();
        rig.add(motor).requires(COMMAND, ms(50)).build();
        assertThat(rig.pass(1000).motor("motor").calls()).isEqualTo("init safe exit");
        assertThat(motor.ticks).hasValue(100);
    }

    @Test
    void aTickThatIsStuckWhenItsInputExpiresIsNotWaitedForBeyondItsPeriod() {
        robot.publish(COMMAND, 1L);
        rig.add(motor.fail(TICK, NONE, NONE, HANGS))
                .rate(hz(50))
                .requires(COMMAND, ms(45))
                .build();
        assertThat(rig.pass(200).motor("motor").millisOf("safe")).containsExactly(60L);
    }

    @Test
    void aPauseOfTheProcessCountsTowardsTheAge() {
        rig.add(motor).order(-5).requires(COMMAND, ms(50)).build();
        rig.sensor(COMMAND);
        AtomicLong oldest = new AtomicLong();
        motor.body = ctx -> oldest.accumulateAndGet(ctx.ageNanos(COMMAND), Math::max);
        rig.pass(100).robot.engine().stepper().pause(ms(500).toNanos());
        assertThat(rig.pass(600).motor("motor").calls()).isEqualTo("init safe exit safe exit");
        assertThat(oldest).hasValue(ms(10).toNanos());
    }

    /** With no supervisor, as when the lane is the first to wake from a pause. */
    @Test
    void aLaneDoesNotTickANodeOnAStaleInputEvenBeforeTheSupervisorHasSeenIt() {
        AtomicInteger ticks = new AtomicInteger();
        Settings requiring =
                Settings.DEFAULTS.with(Setting.REQUIRES, List.of(Map.entry("n0", new Requirement(COMMAND, 1))));
        Fixture lane = new Fixture(() -> 0, requiring, hz(100), ctx -> ticks.incrementAndGet());
        lane.lane.cycle.setByClock(lane.services.timeline().grid(), 0);
        lane.lane.walk(lane.lane.open(0));
        assertThat(List.of(ticks.get(), lane.nodes.get(0).state.safeState())).containsExactly(0, SafeState.DUE);
    }

    private Motor mixerBetween(boolean declared) {
        Motor mixer = rig.motor("mixer");
        mixer.body = ctx -> ctx.publish(WHEELS, 1L);
        rig.add(motor).order(0).requires(WHEELS, secs(5)).build();
        NodeBuilder builder = rig.add(mixer).requires(COMMAND, ms(50)).watchdog(ms(10));
        (declared ? builder.writes(WHEELS) : builder).build();
        return mixer;
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void limitsDoNotAddUpAlongAChain(boolean declared) {
        AtomicBoolean sensor = rig.sensor(COMMAND);
        Motor mixer = mixerBetween(declared);
        mixer.atBegin = callback -> {
            if (callback == ENTER_SAFE_STATE) {
                mixer.context.publish(WHEELS, 0L);
            }
        };
        rig.pass(100);
        sensor.set(false);
        rig.pass(100);
        assertThat(motor.millisOf("safe")).containsExactly(0L, 140L);
        assertThat(rig.said(EventKind.HELD))
                .last()
                .asString()
                .contains("'wheels' is written only by held or isolated nodes");
        // The writer is back, but its last word is from before.
        mixer.body = ctx -> {};
        sensor.set(true);
        assertThat(rig.ticks(mixer, 5).metrics(motor).isHeld()).isTrue();
    }

    @Test
    void whatAnIsolatedNodeWritesIsStaleToo() {
        rig.sensor(COMMAND);
        Motor mixer = mixerBetween(true);
        rig.pass(100);
        mixer.fail(TICK, HANGS);
        assertThat(rig.pass(40).metrics(motor).isHeld()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void butNotIfSomethingElseWritesItToo(boolean node) {
        mixerBetween(true);
        if (node) {
            rig.sensor(WHEELS);
        }
        for (int i = 0; i < 20; i++) {
            if (!node) {
                robot.publish(WHEELS, 1L);
            }
            rig.step();
        }
        assertThat(motor.ticks).hasValue(20);
    }

    @Test
    void messagesThatExpiredMeanwhileAreDropped() {
        List<Long> read = new ArrayList<>();
        motor.body = ctx -> {
            for (Long command = ctx.poll(COMMAND); command != null; command = ctx.poll(COMMAND)) {
                read.add(command);
            }
        };
        rig.sensor(COMMAND);
        rig.add(motor).requires(COMMAND, ms(20)).requires(WHEELS, secs(9)).build();
        rig.pass(1000).robot.publish(WHEELS, 1L);
        rig.pass(20);
        assertThat(read).containsExactly(99L, 100L, 101L, 102L);
        assertThat(rig.metrics(motor).droppedMessages()).isEqualTo(98);
    }

    @Test
    void aSlowReaderThatWasNotHeldLosesNothing() {
        AtomicLong read = new AtomicLong();
        motor.body = ctx -> {
            while (ctx.poll(COMMAND) != null) {
                read.incrementAndGet();
            }
        };
        rig.sensor(COMMAND);
        rig.add(motor).rate(hz(10)).requires(COMMAND, ms(20)).build();
        rig.pass(1010);
        assertThat(read).hasValue(101);
    }

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modes")
    void aLatchingNodeStartsByItselfOnceAndThenWaitsForRecover(Rig.Mode mode) {
        on(mode);
        AtomicBoolean sensor = rig.sensor(COMMAND);
        rig.add(motor)
                .requires(COMMAND, ms(mode == Rig.Mode.STEPPED ? 100 : 500))
                .latching()
                .build();
        rig.ticks(motor, 1);
        sensor.set(false);
        awaitOffAfter("init safe exit safe");
        assertThat(robot.recover("motor")).as("while the cause is still there").isFalse();
        sensor.set(true);
        rig.until(() -> rig.said(EventKind.RELEASED).size() == 2).pass(100);
        assertThat(rig.said(EventKind.RELEASED).get(1)).contains("waits for recover");
        assertThat(List.of(motor.on, rig.metrics(motor).isHeld())).containsExactly(false, true);
        assertThat(robot.recover("motor")).isTrue();
        assertThat(rig.ticks(motor, 1).said(EventKind.RECOVERED)).hasSize(1);
    }

    @Test
    void aNodeThatIsHeldWhileItRestartsIsOffAgainAfterItsInit() {
        robot.publish(COMMAND, 1L);
        rig.add(motor.fail(TICK, THROWS))
                .requires(COMMAND, ms(20))
                .failurePolicy(FailurePolicy.restart(1, ms(100)))
                .build();
        rig.pass(200);
        awaitOffAfter("init error safe shutdown init safe");
    }

    @Test
    void aRunWithHoldsReplays(@TempDir Path folder) {
        robot.withRecording(folder);
        AtomicBoolean sensor = rig.sensor(COMMAND);
        robot.drivers("command sensor");
        Node doubler = ctx -> ctx.publish(
                WHEELS,
                ctx.poll(COMMAND) + ctx.ageNanos(COMMAND) + ctx.fromNanoTime(System.nanoTime() - 5),
                ctx.clockNanos());
        robot.add("doubler", ctx -> doubler.tick(ctx))
                .requires(COMMAND, ms(0).plusNanos(1))
                .build();
        rig.pass(50);
        sensor.set(false);
        rig.pass(50);
        sensor.set(true);
        rig.pass(50).stop();
        try (Scheduler again = Scheduler.create()) {
            again.add("doubler", doubler).build();
            ReplayResult result =
                    Replay.of(robot.recordingFile().orElseThrow(), again).run();
            assertThat(result.toString()).startsWith("identical: 10 ticks");
        }
    }

    @Test
    void aNodeThatIsReleasedDuringASlowNodesTickIsNotKeptWaiting() {
        Motor planner = rig.motor("planner").failAlways(TICK, takes(30));
        planner.body = ctx -> ctx.publish(COMMAND, 1L);
        rig.add(planner).rate(hz(10)).build();
        rig.add(motor)
                .rate(hz(100))
                .onMiss(Miss.STOP)
                .requires(COMMAND, ms(350))
                .build();
        assertThat(rig.pass(200).thrown).isNull();
        assertThat(motor.ticks).hasValue(20);
    }

    /** The two messages are both there before anything looks, as when the writer is the first to wake from a pause. */
    @ParameterizedTest
    @CsvSource({"51, true", "50, false"})
    void aSilenceThatNobodySawStillLatches(long gapMillis, boolean latched) {
        robot.publish(COMMAND, 1L);
        rig.add(motor).requires(COMMAND, ms(50)).latching().build();
        rig.pass(40);
        robot.publish(COMMAND, 2L, robot.nowNanos() - ms(gapMillis).toNanos());
        robot.publish(COMMAND, 3L);
        assertThat(rig.pass(20).metrics(motor).isHeld()).isEqualTo(latched);
        assertThat(robot.recover("motor")).isEqualTo(latched);
    }

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modes")
    void aMessageGrowsOldWhileNodesAreInitialised(Rig.Mode mode) {
        on(mode);
        robot.publish(COMMAND, 1L);
        rig.add(rig.motor("slow").fail(INIT, takes(600))).build();
        rig.add(motor).requires(COMMAND, ms(200)).build();
        rig.ticks(rig.motor("slow"), 3);
        assertThat(List.of(motor.calls(), motor.ticks.get())).containsExactly("init safe", 0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"rest", "restart", "isolation"})
    void whatExpiredDuringAnyOtherAbsenceIsDroppedToo(String absence) {
        AtomicLong oldest = new AtomicLong();
        motor.body = ctx -> {
            while (ctx.poll(COMMAND) != null) {
                oldest.accumulateAndGet(ctx.ageNanos(COMMAND), Math::max);
            }
        };
        rig.sensor(COMMAND);
        NodeBuilder builder = rig.add(motor.fail(TICK, absence.equals("isolation") ? takes(100) : THROWS))
                .watchdog(ms(10))
                .requires(COMMAND, ms(30));
        builder.failurePolicy(
                        absence.equals("rest") ? FailurePolicy.skip(1, ms(300)) : FailurePolicy.restart(1, ms(300)))
                .build();
        rig.pass(200).robot.recover("motor");
        rig.ticks(motor, 2);
        assertThat(oldest).hasValue(ms(30).toNanos());
    }

    @Test
    void anInputThatExpiresDuringARestartIsSeenBeforeAnyExit() {
        robot.publish(COMMAND, 1L);
        rig.add(motor.fail(TICK, THROWS).fail(INIT, NONE, takes(25)))
                .actuator()
                .requires(COMMAND, ms(34))
                .failurePolicy(FailurePolicy.restart(1, ms(0)))
                .build();
        rig.pass(200);
        assertThat(List.of(motor.millisOf("exit"), motor.on)).containsExactly(List.of(), false);
    }

    @Test
    void aMessageThatComesBetweenTwoSlowCyclesEndsTheHoldWhileItIsFresh() {
        robot.tickRate(hz(1));
        rig.add(motor).requires(COMMAND, ms(100)).build();
        Motor late = rig.motor("late").fail(TICK, THROWS).fail(INIT, NONE, takes(420));
        rig.add(late).failurePolicy(FailurePolicy.restart(1, ms(0))).build();
        rig.robot.observe((kind, node, time, value, limit, other, detail) -> {
            if (kind == EventKind.RESTARTED) {
                robot.publish(COMMAND, 1L);
            }
        });
        rig.pass(2000);
        assertThat(motor.millisOf("exit")).singleElement().matches(millis -> millis >= 1420 && millis <= 1470);
    }

    @Test
    void aMessageThatComesLateInASlowStartIsFresh() {
        Motor last = rig.motor("last").fail(INIT, takes(150));
        last.atBegin = callback -> robot.publish(COMMAND, 2L);
        robot.publish(COMMAND, 1L);
        rig.add(rig.motor("slow").fail(INIT, takes(600))).build();
        rig.add(last).build();
        rig.add(motor).requires(COMMAND, ms(200)).build();
        assertThat(rig.step().motor("motor").calls()).isEqualTo("init");
        assertThat(motor.ticks).hasValue(1);
    }

    @Test
    void theSupervisorDozesOnlyOnceTheCyclesRunWithNothingToLookAfter() {
        rig.add(motor).requires(COMMAND, ms(50)).build();
        assertThat(rig.pass(50).supervisor.isIdle()).isFalse();
        on(Rig.Mode.VIRTUAL);
        rig.add(motor.fail(TICK, NONE, THROWS))
                .failurePolicy(FailurePolicy.restart(1, ms(50)))
                .build();
        assertThat(List.of(
                        rig.pass(0).supervisor.isIdle(),
                        rig.step().supervisor.isIdle(),
                        rig.step().supervisor.isIdle()))
                .containsExactly(false, true, false);
    }
}
