package dev.tactus.internal.safety;

import static dev.tactus.Units.hz;
import static dev.tactus.Units.ms;
import static dev.tactus.Units.secs;
import static dev.tactus.internal.event.Callback.ENTER_SAFE_STATE;
import static dev.tactus.internal.event.Callback.INIT;
import static dev.tactus.internal.event.Callback.SHUTDOWN;
import static dev.tactus.internal.event.Callback.TICK;
import static dev.tactus.internal.safety.Motor.Fault.BLOCKS;
import static dev.tactus.internal.safety.Motor.Fault.HANGS;
import static dev.tactus.internal.safety.Motor.Fault.THROWS;
import static dev.tactus.internal.safety.Motor.Fault.takes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tactus.EmergencyStopException;
import dev.tactus.FailurePolicy;
import dev.tactus.Miss;
import dev.tactus.Node;
import dev.tactus.NodeBuilder;
import dev.tactus.NodeContext;
import dev.tactus.NodeMetrics;
import dev.tactus.TickContext;
import dev.tactus.blackbox.EventKind;
import dev.tactus.internal.Fixture;
import dev.tactus.internal.config.Settings;
import dev.tactus.internal.event.Report;
import dev.tactus.internal.util.Threads;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Nothing stands between an emergency stop and the safe state. */
class EmergencyStopTest extends RigTest {

    @Test
    void actuatorsGoFirstAndEachKindInReverseOrder() {
        Stream.of("a", "B", "c", "D").forEach(name -> {
            NodeBuilder builder = rig.add(rig.motor(name));
            (name.equals("B") || name.equals("D") ? builder.actuator() : builder).build();
        });
        rig.pass(10).order.clear();
        rig.halt();
        assertThat(String.join(" ", rig.order))
                .isEqualTo("D.safe B.safe c.safe a.safe D.shutdown c.shutdown B.shutdown a.shutdown");
    }

    @Test
    void noActuatorWaitsLongerThanTenMillisecondsForTheOthers() {
        rig.add(rig.motor("plain")).build();
        rig.add(rig.motor("hung").failAlways(ENTER_SAFE_STATE, HANGS)).build();
        rig.add(motor).actuator().build();
        Stream.of("x", "y", "z")
                .forEach(name -> rig.add(rig.motor(name).failAlways(ENTER_SAFE_STATE, HANGS))
                        .actuator()
                        .build());
        rig.pass(100).halt();
        assertThat(Stream.of("z", "y", "x", "motor", "hung", "plain")
                        .map(name -> rig.motor(name).millisOf("safe").get(0)))
                .containsExactly(100L, 110L, 110L, 111L, 111L, 121L);
    }

    @Test
    void aRunningTickIsWaitedForSoThatOneCallHasTheLastWord() {
        rig.add(motor.fail(TICK, takes(45))).asyncIo().build();
        rig.pass(10).halt();
        assertThat(motor.millisOf("safe")).containsExactly(45L);
    }

    @Test
    void butForFiftyMillisecondsOnlyAndNotByAnyOtherNode() {
        rig.add(rig.motor("idle")).build();
        rig.add(motor.fail(TICK, takes(200))).asyncIo().build();
        rig.pass(10).halt();
        assertThat(rig.motor("idle").millisOf("safe")).containsExactly(10L);
        assertThat(motor.millisOf("safe")).containsExactly(60L, 200L);
        assertThat(motor.millisOf("shutdown")).containsExactly(200L);
    }

    @Test
    void anEarlierCallThatHangsIsNotWaitedForEither() {
        rig.add(motor.fail(TICK, HANGS).fail(ENTER_SAFE_STATE, HANGS))
                .watchdog(ms(10))
                .build();
        rig.pass(100).halt();
        assertThat(motor.millisOf("safe")).containsExactly(30L, 150L);
        assertThat(List.of(motor.on, rig.isSafe(motor))).containsExactly(false, true);
    }

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modes")
    void noTickBeginsAfterItInTheSameCycle(Rig.Mode mode) {
        on(mode);
        robot.cooperative("main").add("button", ctx -> ctx.emergencyStop("now")).build();
        rig.add(motor).build();
        emergency();
        assertThat(motor.ticks).hasValue(0);
    }

    /** On a lane with no supervisor, so that nothing but the lane's own check can stop the tick. */
    @Test
    void aLaneNeedsNobodyToTellItOfTheStop() {
        AtomicInteger ticks = new AtomicInteger();
        Fixture lane = new Fixture(
                () -> 0, Settings.DEFAULTS, hz(100), ctx -> ctx.emergencyStop("now"), ctx -> ticks.incrementAndGet());
        lane.lane.cycle.setByClock(lane.services.timeline().grid(), 0);
        lane.lane.walk(lane.lane.open(0));
        assertThat(List.of(lane.services.control().isHalted(), ticks.get())).containsExactly(true, 0);
    }

    @Test
    void aNodeThatIsAboutToBeRecoveredStaysSafe() {
        rig.add(motor.failAlways(TICK, THROWS)).actuator().build();
        rig.until(() -> rig.isSafe(motor));
        robot.recover("motor");
        rig.halt();
        assertThat(motor.calls()).endsWith("error safe safe shutdown");
    }

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modes")
    void oneFromANodesOwnThreadTakesTheSamePath(Rig.Mode mode) {
        on(mode);
        rig.add(motor).build();
        rig.ticks(motor, 1);
        motor.context.emergencyStop("cable");
        Threads.await(secs(20).toNanos(), () -> motor.calls().endsWith("shutdown")); // With no further step.
        assertThat(motor.calls()).isEqualTo("init safe shutdown");
    }

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modes")
    void itDoesNotWaitForAFirstInit(Rig.Mode mode) throws InterruptedException {
        on(mode);
        Semaphore gate = new Semaphore(0);
        rig.add(motor).build();
        robot.add("lidar", new Node() {
                    @Override
                    public void init(NodeContext ctx) {
                        new Thread(() -> robot.emergencyStop("button")).start();
                        Threads.await(secs(20).toNanos(), () -> !motor.on);
                        gate.release(motor.on ? 0 : 1);
                    }

                    @Override
                    public void tick(TickContext ctx) {}
                })
                .build();
        emergency();
        assertThat(gate.tryAcquire()).as("the motor went off during the init").isTrue();
    }

    @Test
    void oneThatComesDuringAnOrdinaryStopPassesOverNodesThatAreShutDown() {
        Motor middle = rig.motor("middle").fail(SHUTDOWN, takes(100));
        middle.atBegin = callback -> {
            if (callback == SHUTDOWN) {
                robot.emergencyStop("button");
            }
        };
        rig.add(motor).build();
        rig.add(middle).build();
        rig.add(rig.motor("last")).build();
        rig.pass(10).order.clear();
        assertThat(rig.stop()).isInstanceOf(EmergencyStopException.class);
        assertThat(String.join(" ", rig.order))
                .isEqualTo("last.shutdown middle.shutdown middle.safe motor.safe motor.shutdown");
        assertThat(motor.millisOf("safe")).containsExactly(10L);
    }

    @Test
    void theStopIsBoundedHoweverManyCallsHang() {
        IntStream.range(0, 50)
                .forEach(i -> rig.add(rig.motor("n" + i).fail(SHUTDOWN, HANGS)).build());
        rig.pass(10).stop();
        assertThat(rig.motor("n47").millisOf("shutdown")).containsExactly(2010L);
        assertThat(rig.motor("n0").millisOf("safe")).containsExactly(3010L + 47 * 10);
        assertThat(stop().leftAnyBehind()).isTrue();
    }

    @Test
    void soItIsWhenTheCallsThatFollowThemHangToo() {
        IntStream.range(0, 50)
                .forEach(i -> rig.add(rig.motor("n" + i).fail(SHUTDOWN, HANGS).fail(ENTER_SAFE_STATE, HANGS))
                        .build());
        rig.pass(10).stop();
        assertThat(rig.motor("n0").millisOf("safe").get(0)).isBetween(3000L, 4100L);
        assertThat(rig.said(EventKind.CALLBACK_STUCK)).hasSize(100);
    }

    @Test
    void aStuckTickIsInterruptedHalfwayAndThenMadeSafe() {
        rig.add(motor.fail(TICK, HANGS)).build();
        rig.add(rig.motor("reader").fail(TICK, BLOCKS))
                .asyncIo()
                .failurePolicy(FailurePolicy.fatal())
                .build();
        assertThat(rig.pass(10).stop()).isNull();
        assertThat(motor.seen).extracting(Motor.Seen::call).containsExactly("init", "safe", "shutdown");
        assertThat(motor.millisOf("safe")).containsExactly(1010L);
        assertThat(rig.motor("reader").calls()).isEqualTo("init shutdown");
        assertThat(rig.said(EventKind.CALLBACK_STUCK))
                .singleElement()
                .asString()
                .contains("'motor'", "from tick");
        assertThat(List.of(stop().wasClean(), stop().leftAnyBehind())).containsExactly(false, true);
    }

    @Test
    void anOrdinaryStopIsCleanAndAnEmergencyStopIsNot() {
        rig.add(motor).actuator().build();
        rig.pass(30).stop();
        assertThat(List.of(stop().wasClean(), stop().stoppedAt())).containsExactly(true, ms(30).toNanos());
        on(Rig.Mode.VIRTUAL);
        rig.add(motor).build();
        rig.pass(30).halt();
        assertThat(List.of(stop().wasClean(), stop().leftAnyBehind())).containsExactly(false, false);
        assertThat(rig.said(EventKind.EMERGENCY_STOP)).containsExactly("emergency stop: button");
    }

    @Test
    void itIsOnRecordBeforeAnyNodeIsShutDown() {
        rig.add(motor.fail(TICK, takes(3))).budget(ms(2)).onMiss(Miss.STOP).build();
        AtomicInteger told = new AtomicInteger();
        motor.atBegin = callback -> told.set(rig.said(EventKind.EMERGENCY_STOP).size());
        assertThat(emergency()).hasMessageContaining("Miss.STOP");
        assertThat(told).hasValue(1);
    }

    @Test
    void aTickThatTheStopInterruptedIsNoFault() {
        rig.add(motor.fail(TICK, THROWS, BLOCKS))
                .failurePolicy(FailurePolicy.ignore())
                .build();
        rig.pass(20).stop();
        assertThat(rig.events)
                .filteredOn(event -> event.kind() == EventKind.IGNORED_ERROR)
                .extracting(Report::value)
                .containsExactly(0L, 1L);
        assertThat(motor.millisOf("shutdown")).containsExactly(520L);
    }

    @Test
    void everyOneOfManyNodesIsMadeSafeAndShutDownInOrder() {
        IntStream.range(0, 200).forEach(i -> rig.add(rig.motor("n" + i)).build());
        rig.pass(10).order.clear();
        rig.halt();
        assertThat(rig.order)
                .isEqualTo(Stream.of(".safe", ".shutdown")
                        .flatMap(call -> IntStream.range(0, 200).mapToObj(i -> "n" + (199 - i) + call))
                        .toList());
    }

    @Test
    void aCallThatIsStillRunningAtTheVeryEndIsGivenUpAndTheLatchIsSet(@TempDir Path folder) {
        robot.emergencyLatch(folder.resolve("latch")).stopTimeout(ms(20));
        IntStream.range(0, 30)
                .forEach(i -> rig.add(rig.motor("n" + i).failAlways(ENTER_SAFE_STATE, HANGS))
                        .build());
        rig.pass(10).halt();
        assertThat(rig.robot.metrics()).noneMatch(NodeMetrics::inSafeState);
        assertThat(rig.said(EventKind.CALLBACK_STUCK)).hasSize(30);
        assertThat(folder.resolve("latch")).exists();
    }

    @Test
    void aFirstInitIsOvertakenAtOnceAndCalledOnTheStartingThread() {
        List<Thread> threads = new ArrayList<>();
        rig.add(motor).build();
        robot.add("lidar", new Node() {
                    @Override
                    public void init(NodeContext ctx) {
                        threads.add(Thread.currentThread());
                    }

                    @Override
                    public void tick(TickContext ctx) {}
                })
                .build();
        Motor last = rig.motor("last").fail(INIT, takes(300));
        last.atBegin = callback -> motor.context.emergencyStop("now");
        rig.add(last).build();
        emergency();
        assertThat(threads).containsExactly(Thread.currentThread());
        assertThat(last.millisOf("safe")).containsExactly(0L, 300L);
    }

    @Test
    void onceTheStopHasInterruptedTheTicksNoOtherBeginsInTheirCycle() {
        rig.add(rig.motor("hog").fail(TICK, takes(700))).build().cooperative("main");
        rig.add(motor).build();
        rig.pass(10).stop();
        assertThat(motor.ticks).hasValue(0);
    }
}
