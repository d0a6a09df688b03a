package dev.tactus.internal.safety;

import static dev.tactus.Units.ms;
import static dev.tactus.Units.secs;
import static dev.tactus.internal.event.Callback.TICK;
import static dev.tactus.internal.safety.Motor.Fault.BLOCKS;
import static dev.tactus.internal.safety.Motor.Fault.HANGS;
import static dev.tactus.internal.safety.Motor.Fault.THROWS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tactus.ExecutionClass;
import dev.tactus.FailurePolicy;
import dev.tactus.Health;
import dev.tactus.Node;
import dev.tactus.NodeBuilder;
import dev.tactus.TickContext;
import dev.tactus.blackbox.EventKind;
import dev.tactus.internal.event.Report;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Nodes that wait for the outside world, and lanes that never go on without a node. */
class BlockingTest extends RigTest {

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modesWithLanes")
    void aBlockingTickIsNotTimedAndItsEndAtTheStopIsNoFault(Rig.Mode mode) {
        on(mode);
        robot.watchdog(ms(20));
        rig.add(motor.fail(TICK, BLOCKS))
                .asyncIo()
                .blocking()
                .failurePolicy(FailurePolicy.fatal())
                .build();
        rig.ticks(motor, 1).pass(rig.isVirtual() ? 6000 : 200);
        assertThat(rig.health(motor)).isEqualTo(Health.HEALTHY);
        assertThat(rig.stop()).isNull();
        assertThat(motor.calls()).isEqualTo("init shutdown");
        assertThat(List.of(rig.metrics(motor).totalTicks(), rig.metrics(motor).errorsCount()))
                .containsExactly(1L, 0L);
        assertThat(rig.events).extracting(Report::kind).isSubsetOf(EventKind.CAUTION, EventKind.PAUSE);
    }

    @Test
    void itsShutdownComesAtOnceBesideItsTickAndOnlyThenIsItStuck() {
        rig.add(rig.motor("before")).build();
        rig.add(motor.fail(TICK, HANGS)).asyncIo().blocking().build();
        rig.pass(10).stop();
        assertThat(motor.millisOf("shutdown")).containsExactly(10L);
        assertThat(motor.millisOf("safe")).containsExactly(1010L);
        assertThat(rig.motor("before").millisOf("shutdown")).containsExactly(1010L);
        assertThat(rig.said(EventKind.CALLBACK_STUCK))
                .singleElement()
                .asString()
                .contains("from tick");
    }

    @Test
    void aFailureWhileTheRobotRunsStillCounts() {
        rig.add(motor.fail(TICK, THROWS))
                .asyncIo()
                .blocking()
                .failurePolicy(FailurePolicy.fatal())
                .build();
        assertThat(emergency()).hasCause(Motor.BROKEN);
    }

    @Test
    @DisabledIfSystemProperty(named = "tactus.virtualOnly", matches = "true")
    void aReadThatOnlyACloseEndsIsNeitherStuckNorAnErrorAndItsMessagesAreStampedOnArrival() throws IOException {
        on(Rig.Mode.LIVE);
        robot.stopTimeout(secs(100));
        try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            AtomicLong stamp = new AtomicLong(-1);
            robot.add("radio", new Node() {
                        @Override
                        public void tick(TickContext ctx) throws IOException {
                            socket.receive(new DatagramPacket(new byte[8], 8));
                            ctx.publish(COMMAND, 1L);
                        }

                        @Override
                        public void shutdown() {
                            socket.close();
                        }
                    })
                    .asyncIo()
                    .blocking()
                    .build();
            motor.body = ctx -> stamp.set(ctx.timestampNanos(COMMAND));
            rig.add(motor).on(COMMAND).build();
            rig.until(() -> robot.nowNanos() > ms(300).toNanos());
            socket.send(new DatagramPacket(new byte[1], 1, socket.getLocalSocketAddress()));
            assertThat(rig.until(() -> stamp.get() >= 0).pass(50).stop()).isNull();
            assertThat(stamp.get()).isGreaterThan(ms(300).toNanos());
            assertThat(robot.metrics().get(0).errorsCount()
                            + robot.metrics().get(0).lostPeriods())
                    .isZero();
            assertThat(rig.said(EventKind.CALLBACK_STUCK)).isEmpty();
        }
    }

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modesAndClasses")
    void whileOneNodeHoldsACooperativeLaneNoOtherTicksAndItsActuatorsAreOff(Rig.Mode mode, ExecutionClass type) {
        on(mode);
        boolean onALane = type != ExecutionClass.COMPUTE && type != ExecutionClass.ASYNC_IO;
        Motor hog = rig.motor("hog");
        robot.cooperative("shared");
        rig.add(hog).lane("shared").watchdog(ms(200)).build();
        NodeBuilder builder = rig.add(motor, type).actuator().watchdog(secs(10));
        (onALane ? builder.lane("shared") : builder).build();
        rig.ticks(motor, 2);
        hog.fail(TICK, HANGS);
        rig.until(() -> rig.health(hog) == Health.ISOLATED);
        if (onALane || mode == Rig.Mode.STEPPED) {
            awaitOffAfter("init safe");
        } else {
            assertThat(rig.ticks(motor, 2).motor("motor").calls()).isEqualTo("init");
        }
        hog.release();
        assertThat(rig.ticks(motor, 2).metrics(hog).handOvers()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"40, 300, 40", "0, 70, 70"})
    void thatHappensAtTheShorterOfTheTwoTimeouts(int hogs, int own, long safeAt) {
        robot.cooperative("shared");
        rig.add(motor).on(COMMAND).lane("shared").actuator().watchdog(ms(own)).build();
        NodeBuilder hog = rig.add(rig.motor("hog").fail(TICK, HANGS)).lane("shared");
        (hogs == 0 ? hog : hog.watchdog(ms(hogs))).build();
        assertThat(rig.pass(1000).motor("motor").millisOf("safe")).containsExactly(safeAt);
        assertThat(motor.millisOf("exit")).isEmpty();
    }
}
