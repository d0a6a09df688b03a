package dev.tactus.internal.safety;

import static dev.tactus.Units.hz;
import static dev.tactus.Units.ms;
import static dev.tactus.Units.secs;
import static dev.tactus.internal.event.Callback.ENTER_SAFE_STATE;
import static dev.tactus.internal.event.Callback.INIT;
import static dev.tactus.internal.event.Callback.ON_ERROR;
import static dev.tactus.internal.event.Callback.SHUTDOWN;
import static dev.tactus.internal.event.Callback.TICK;
import static dev.tactus.internal.safety.Motor.Fault.BLOCKS;
import static dev.tactus.internal.safety.Motor.Fault.HANGS;
import static dev.tactus.internal.safety.Motor.Fault.NONE;
import static dev.tactus.internal.safety.Motor.Fault.THROWS;
import static dev.tactus.internal.safety.Motor.Fault.takes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tactus.ExecutionClass;
import dev.tactus.FailurePolicy;
import dev.tactus.Health;
import dev.tactus.Miss;
import dev.tactus.NodeBuilder;
import dev.tactus.blackbox.EventKind;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.util.Threads;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Only a tick that succeeds is a recovery, and a failure uses nothing up. */
class RecoveryTest extends RigTest {

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modesAndClasses")
    void aTickThatBlocksAnewAfterEachInterruptIsIsolatedAtTheThirdStrike(Rig.Mode mode, ExecutionClass type) {
        on(mode);
        rig.add(motor.failAlways(TICK, BLOCKS), type).watchdog(ms(150)).build();
        rig.until(() -> rig.metrics(motor).totalTicks() == 2 && rig.isSafe(motor) && !motor.on);
        assertThat(rig.health(motor)).isEqualTo(Health.ISOLATED);
        assertThat(motor.calls()).startsWith("init error safe");
    }

    @Test
    void theStrikesShowUntilATickSucceedsWhichClearsThem() {
        rig.add(motor.fail(TICK, BLOCKS, THROWS, NONE, BLOCKS))
                .rate(hz(2))
                .watchdog(ms(50))
                .build();
        assertThat(rig.pass(50).health(motor)).isEqualTo(Health.WARNING);
        assertThat(rig.pass(900).health(motor)).isEqualTo(Health.UNHEALTHY);
        assertThat(rig.pass(100).health(motor)).isEqualTo(Health.HEALTHY);
        assertThat(rig.pass(2000).motor("motor").calls()).isEqualTo("init error error error");
        assertThat(rig.said(EventKind.WATCHDOG_INTERRUPT)).hasSize(2).allMatch(line -> line.contains("after 100 ms"));
    }

    @ParameterizedTest
    @CsvSource({"201, ISOLATED", "249, ISOLATED", "250, HEALTHY", "199, HEALTHY"})
    void aTickThatEndsSoonAfterTheInterruptKeepsItsStrikesEvenIfItDoesNotThrow(long millis, Health after) {
        rig.add(motor.fail(TICK, takes(millis), takes(millis)))
                .watchdog(ms(100))
                .build();
        assertThat(rig.pass(1000).health(motor)).isEqualTo(after);
    }

    @Test
    void recoverGivesAFreshStart() {
        rig.add(motor.fail(TICK, BLOCKS, BLOCKS, BLOCKS)).watchdog(ms(50)).build();
        rig.pass(500);
        assertThat(robot.recover("motor")).isTrue();
        assertThat(rig.health(motor)).isNotEqualTo(Health.ISOLATED);
        assertThat(rig.pass(500).health(motor)).isEqualTo(Health.HEALTHY);
        assertThat(rig.said(EventKind.ISOLATED)).singleElement().asString().contains("50 ms in one tick");
        assertThat(rig.said(EventKind.RECOVERED)).hasSize(1);
        assertThat(robot.recover("motor")).isFalse();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void threeFailuresInARowAreUnhealthyUnlessIgnored(boolean ignored) {
        NodeBuilder builder = rig.add(motor.fail(TICK, THROWS, THROWS, THROWS));
        (ignored ? builder.failurePolicy(FailurePolicy.ignore()) : builder).build();
        assertThat(rig.pass(20).health(motor)).isEqualTo(Health.HEALTHY);
        assertThat(rig.pass(10).health(motor)).isEqualTo(ignored ? Health.HEALTHY : Health.UNHEALTHY);
        assertThat(rig.pass(10).health(motor)).isEqualTo(Health.HEALTHY);
        assertThat(rig.said(ignored ? EventKind.IGNORED_ERROR : EventKind.ERROR))
                .hasSize(3);
    }

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modesAndClasses")
    void aCriticalNodeWhoseTicksOnlyFailStopsTheRobot(Rig.Mode mode, ExecutionClass type) {
        on(mode);
        rig.add(motor.failAlways(TICK, THROWS), type)
                .critical()
                .watchdog(ms(300))
                .build();
        assertThat(emergency()).hasMessageContaining("ticks keep failing").hasCause(Motor.BROKEN);
        assertThat(motor.on).isFalse();
        assertThat(motor.ticks.get() == 31 || mode != Rig.Mode.VIRTUAL).isTrue();
    }

    @Test
    void itTakesThreeFailuresAtLeastAndNoSuccessBetween() {
        rig.add(motor.fail(TICK, THROWS, THROWS, NONE, THROWS, THROWS, THROWS))
                .rate(hz(1))
                .critical()
                .watchdog(ms(100))
                .build();
        emergency();
        assertThat(motor.ticks).hasValue(6);
    }

    @Test
    void notWithoutAWatchdogAndNotUnderIgnore() {
        rig.add(motor.failAlways(TICK, THROWS)).critical().build();
        rig.add(rig.motor("quiet").failAlways(TICK, THROWS))
                .critical()
                .watchdog(ms(50))
                .failurePolicy(FailurePolicy.ignore())
                .build();
        assertThat(rig.pass(2000).thrown).isNull();
    }

    @Test
    void norDoesAPauseOfTheProcessCount() {
        rig.add(motor.fail(TICK, THROWS, THROWS, THROWS, THROWS))
                .critical()
                .watchdog(ms(100))
                .build();
        rig.pass(20).robot.engine().stepper().pause(secs(1).toNanos());
        assertThat(rig.pass(2000).thrown).isNull();
    }

    @Test
    void aBackOffThatItsOwnPolicyOrderedIsNoFault() {
        rig.add(motor.fail(TICK, THROWS, THROWS, THROWS, THROWS))
                .critical()
                .watchdog(ms(50))
                .failurePolicy(FailurePolicy.restart(5, ms(200)))
                .build();
        assertThat(rig.pass(4000).thrown).isNull();
        assertThat(motor.millisOf("init")).containsExactly(0L, 200L, 600L, 1400L, 3000L);
        assertThat(rig.said(EventKind.RESTARTED)).hasSize(4);
    }

    @Test
    void butRestsDoNotHideForEverThatNoTickSucceeds() {
        rig.add(motor.failAlways(TICK, THROWS))
                .critical()
                .watchdog(ms(50))
                .failurePolicy(FailurePolicy.skip(1, ms(200)))
                .build();
        emergency();
        assertThat(motor.ticks).hasValue(6);
    }

    @Test
    void aCriticalNodeThatCannotBeMadeSafeStopsTheRobot() {
        rig.add(motor.fail(ENTER_SAFE_STATE, THROWS))
                .critical()
                .requires(COMMAND, ms(50))
                .build();
        assertThat(emergency()).hasMessageContaining("could not be made safe").hasCause(Motor.BROKEN);
    }

    @Test
    void missesInARowIsolateAndRecoverStartsTheirCountAgain() {
        robot.maxDeadlineMisses(3);
        rig.add(motor.fail(TICK, takes(3), takes(3), NONE, takes(3), takes(3), takes(3), takes(3)))
                .budget(ms(2))
                .onMiss(Miss.SKIP)
                .build();
        awaitOffAfter("init safe");
        assertThat(motor.ticks).hasValue(6);
        assertThat(rig.said(EventKind.ISOLATED)).singleElement().asString().contains("3 misses in a row");
        robot.recover("motor");
        assertThat(rig.pass(50).health(motor)).isEqualTo(Health.HEALTHY);
        assertThat(motor.ticks).hasValue(10);
    }

    static Stream<Arguments> modesAndPolicies() {
        return Rig.modes()
                .flatMap(mode -> Stream.of(FailurePolicy.restart(3, ms(30)), FailurePolicy.skip(1, ms(30)))
                        .map(policy -> Arguments.of(mode, policy)));
    }

    @ParameterizedTest
    @MethodSource("modesAndPolicies")
    void anEventNodeTicksOnceMoreForTheCommandThatItFailedToRead(Rig.Mode mode, FailurePolicy policy) {
        on(mode);
        List<Long> read = new CopyOnWriteArrayList<>();
        motor.body = ctx -> {
            if (ctx.tick() == 1) {
                throw new IOException("the link is down");
            }
            read.add(ctx.poll(COMMAND));
        };
        rig.add(motor).on(COMMAND).failurePolicy(policy).build();
        robot.publish(COMMAND, 7L);
        rig.until(() -> !read.isEmpty()).pass(100);
        assertThat(read).containsExactly(7L);
    }

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modes")
    void anInterruptFlagThatATickLeavesReachesNoOtherCall(Rig.Mode mode) {
        on(mode);
        AtomicInteger flagged = new AtomicInteger();
        motor.failAlways(TICK, THROWS).body = ctx -> Thread.currentThread().interrupt();
        motor.atBegin = callback ->
                flagged.addAndGet(callback != TICK && Thread.currentThread().isInterrupted() ? 1 : 0);
        rig.add(motor).build();
        robot.add("next", ctx -> flagged.addAndGet(Thread.currentThread().isInterrupted() ? 1 : 0))
                .build();
        assertThat(rig.ticks(motor, 10).stop()).isNull();
        assertThat(flagged).hasValue(0);
        assertThat(Thread.interrupted()).isFalse();
    }

    @Test
    void butAnotherThreadsInterruptOfTheCallerEndsAVirtualRunEvenInsideATick() {
        Thread caller = Thread.currentThread();
        motor.body = ctx -> {
            if (ctx.tick() == 3) {
                CompletableFuture.runAsync(caller::interrupt, task -> new Thread(task).start())
                        .join();
            }
        };
        rig.add(motor).build();
        rig.pass(0).robot.runFor(secs(1));
        assertThat(Thread.interrupted()).isTrue();
        assertThat(motor.ticks).hasValue(3);
    }

    @Test
    void aCriticalNodesFirstTimeoutIsAnEmergencyStopThatItsIsolationAddsNoCallTo() {
        rig.add(motor.fail(TICK, HANGS)).critical().watchdog(ms(40)).build();
        assertThat(emergency()).hasMessageContaining("watchdog timeout");
        assertThat(motor.millisOf("safe")).containsExactly(90L);
    }

    @Test
    void underMissStopATickThatIsPastItsDeadlineIsNotWaitedFor() {
        rig.add(motor.fail(TICK, NONE, takes(20), HANGS))
                .rate(hz(10))
                .deadline(ms(20))
                .onMiss(Miss.STOP)
                .build();
        assertThat(rig.pass(220).thrown).isNull();
        assertThat(rig.step().thrown).hasMessageContaining("Miss.STOP");
    }

    @Test
    void butASlowOnErrorAfterATimelyTickIsNoMiss() {
        rig.add(motor.fail(TICK, THROWS).fail(ON_ERROR, takes(60)))
                .rate(hz(10))
                .deadline(ms(20))
                .onMiss(Miss.STOP)
                .build();
        assertThat(rig.pass(300).thrown).isNull();
    }

    @Test
    void theStrikesOfATickThatWasInTimeForItsDeadlineAreClearedToo() {
        rig.add(motor.fail(TICK, takes(105))).watchdog(ms(50)).build();
        assertThat(rig.pass(110).health(motor)).isEqualTo(Health.UNHEALTHY);
        assertThat(rig.pass(20).health(motor)).isEqualTo(Health.HEALTHY);
    }

    @Test
    void aSecondStrikeShowsWhileTheTickRunsAndARestUntilItsEnd() {
        rig.add(motor.fail(TICK, HANGS)).watchdog(ms(50)).build();
        rig.add(rig.motor("resting").fail(TICK, THROWS))
                .lane("side")
                .failurePolicy(FailurePolicy.skip(1, ms(100)))
                .build();
        assertThat(rig.pass(100).health(motor)).isEqualTo(Health.UNHEALTHY);
        assertThat(rig.health(rig.motor("resting"))).isEqualTo(Health.HEALTHY);
    }

    /** A lane of event nodes sleeps until it is told. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aNodeThatMayTickAgainWakesItsLane(boolean actuator) {
        NodeBuilder builder =
                rig.add(motor.fail(TICK, THROWS)).on(COMMAND).failurePolicy(FailurePolicy.restart(1, ms(50)));
        (actuator ? builder.actuator() : builder).build().publish(COMMAND, 1L);
        NodeSlot node = rig.step().robot.engine().nodes().get(0);
        List<Boolean> openAtRing = new ArrayList<>();
        node.setDoorbell(() -> openAtRing.add(node.state.isOpen()));
        rig.pass(100);
        assertThat(openAtRing).containsExactly(true);
    }

    @Test
    void aStepByTheRealClockWaitsForTheCallsThatItBeginsButOnlyOnceForOneThatHangs() {
        on(Rig.Mode.STEPPED);
        robot.stopTimeout(ms(300));
        motor.fail(TICK, THROWS, THROWS)
                .fail(SHUTDOWN, takes(20), THROWS)
                .fail(ENTER_SAFE_STATE, takes(20))
                .fail(INIT, NONE, takes(20), HANGS);
        rig.add(rig.motor("first")).build();
        rig.add(motor).failurePolicy(FailurePolicy.restart(5, ms(0))).build();
        Stream.of(1, 2).forEach(step -> robot.tickOnce());
        assertThat(List.of(motor.calls(), motor.ticks.get())).containsExactly("init error shutdown init error", 2);
        IntStream.range(0, 200).forEach(step -> robot.tickOnce());
        assertThat(motor.calls()).endsWith("error shutdown safe init");
    }

    @Test
    @DisabledIfSystemProperty(named = "tactus.virtualOnly", matches = "true")
    void aHungTickUnderMissStopIsNotWaitedForOnTheRealClockEither() {
        on(Rig.Mode.LIVE);
        rig.add(motor.fail(TICK, NONE, NONE, HANGS))
                .rate(hz(2))
                .onMiss(Miss.STOP)
                .build();
        assertThat(emergency()).hasMessageContaining("Miss.STOP");
    }

    @Test
    void aStepDoesNotGoOnWhileTheEndOfACallIsStillBeingActedOn() {
        on(Rig.Mode.STEPPED);
        rig.robot.observe((kind, node, time, value, limit, other, detail) ->
                Threads.await(kind == EventKind.CALLBACK_FAILED ? ms(50).toNanos() : 0, () -> false));
        rig.add(motor.fail(TICK, THROWS).fail(SHUTDOWN, THROWS))
                .failurePolicy(FailurePolicy.restart(1, ms(0)))
                .build()
                .stopTimeout(secs(20));
        robot.tickOnce();
        robot.tickOnce();
        assertThat(List.of(motor.calls(), motor.ticks.get())).containsExactly("init error shutdown safe init exit", 2);
    }
}
