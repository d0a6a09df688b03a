package dev.tactus.internal.safety;

import static dev.tactus.Units.ms;
import static dev.tactus.Units.secs;
import static dev.tactus.internal.event.Callback.TICK;
import static dev.tactus.internal.safety.Motor.Fault.HANGS;
import static dev.tactus.internal.safety.Motor.Fault.THROWS;
import static dev.tactus.internal.safety.Motor.Fault.takes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tactus.Node;
import dev.tactus.NodeBuilder;
import dev.tactus.TickContext;
import dev.tactus.Topic;
import dev.tactus.blackbox.EventKind;
import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.util.Threads;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.channels.spi.AbstractInterruptibleChannel;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What becomes of the motor when one of the scheduler's own threads is blocked or dies. */
@DisabledIfSystemProperty(named = "tactus.virtualOnly", matches = "true")
class ThreadFailureTest extends RigTest {
    private final Semaphore gate = new Semaphore(0);

    @AfterEach
    void open() {
        gate.release(1000);
    }

    /** Has the engine's own code fail, once, on the first thread that tells of this. */
    private void failAt(EventKind fatal) {
        AtomicBoolean once = new AtomicBoolean();
        rig.robot.observe((kind, node, time, value, limit, other, detail) -> {
            if (kind == fatal && !once.getAndSet(true)) {
                throw new InternalError(Thread.currentThread().getName());
            }
        });
    }

    @ParameterizedTest
    @CsvSource({
        "LIVE, ERROR, main",
        "STEPPED, ERROR, rig",
        "LIVE, WATCHDOG_WARNING, watchdog",
        "STEPPED, WATCHDOG_WARNING, watchdog",
        "LIVE, RELEASED, supervisor",
        "LIVE, SAFE_STATE_ENTERED, safer"
    })
    void theDeathOfAThreadThatTicksWatchesOrSafesIsAnEmergencyStop(Rig.Mode mode, EventKind where, String thread) {
        on(mode);
        failAt(where);
        rig.add(motor).build();
        rig.sensor(COMMAND);
        rig.add(rig.motor("other").fail(TICK, THROWS, takes(300)))
                .requires(COMMAND, secs(5))
                .watchdog(ms(200))
                .build();
        rig.end();
        assertThat(robot.safetyStats().emergencyStop().orElseThrow())
                .hasMessageContaining("own threads failed")
                .cause()
                .hasMessageContaining(thread);
        assertThat(motor.calls()).isEqualTo("init safe shutdown");
        assertThat(motor.on).isFalse();
    }

    private SimpleMeterRegistry onLateTopic(Runnable listener) {
        SimpleMeterRegistry registry = new SimpleMeterRegistry();
        registry.config().onMeterAdded(meter -> {
            if ("late".equals(meter.getId().getTag("topic"))) {
                listener.run();
            }
        });
        motor.body = ctx -> ctx.publish(Topic.of("late", Long.class), 1L);
        return registry;
    }

    @Test
    void theDeathOfOneThatOnlyReportsIsADegradation() {
        on(Rig.Mode.LIVE);
        robot.meterRegistry(onLateTopic(() -> {
            throw new InternalError("broken listener");
        }));
        rig.add(motor).build();
        rig.until(() -> !rig.said(EventKind.DEGRADED).isEmpty()).ticks(motor, 5);
        assertThat(robot.degradations())
                .singleElement()
                .asString()
                .contains("reporting", "meters thread", "broken listener");
        assertThat(rig.stop()).isNull();
    }

    @ParameterizedTest
    @EnumSource(names = {"LIVE", "STEPPED"})
    void aListenerThatBlocksHoldsUpNoEmergencyStopAndNoClose(Rig.Mode mode) {
        on(mode);
        robot.meterRegistry(onLateTopic(gate::acquireUninterruptibly)).stopTimeout(ms(400));
        rig.add(motor).build();
        rig.until(gate::hasQueuedThreads);
        robot.emergencyStop("button");
        awaitOffAfter("init safe shutdown");
        robot.close();
        assertThat(gate.hasQueuedThreads()).isTrue();
        gate.release(1000);
    }

    /** A port whose close, which an interrupt calls on the interrupting thread, does not return. */
    private final class Port extends AbstractInterruptibleChannel implements Node {
        final Semaphore reading = new Semaphore(0);

        @Override
        public void tick(TickContext ctx) throws IOException {
            begin();
            reading.release();
            Threads.await(Timeline.NEVER, () -> rig.over);
            end(true);
        }

        @Override
        protected void implCloseChannel() {
            gate.acquireUninterruptibly();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anInterruptThatBlocksHoldsUpNeitherTheWatchdogNorTheStop(boolean stop) {
        on(Rig.Mode.LIVE);
        Port port = new Port();
        NodeBuilder reader = robot.stopTimeout(ms(400)).add("reader", port).asyncIo();
        (stop ? reader.blocking() : reader.watchdog(ms(30))).build();
        rig.add(motor).actuator().watchdog(ms(500)).build();
        rig.until(() -> port.reading.availablePermits() > 0);
        if (stop) {
            rig.stop();
        } else {
            rig.until(gate::hasQueuedThreads);
            motor.fail(TICK, HANGS);
        }
        awaitOffAfter(stop ? "init safe shutdown" : "init safe");
        gate.release(1000);
    }

    @Test
    void onTheVirtualClockANodeThatAsksForAnEmergencyStopAndThenReallyHangsDoesNotKeepTheMotorOn() {
        rig.add(motor).build();
        AtomicBoolean wentOff = new AtomicBoolean();
        robot.add("monitor", ctx -> {
                    ctx.emergencyStop("cliff");
                    wentOff.set(Threads.await(secs(20).toNanos(), () -> !motor.on));
                })
                .build();
        emergency();
        assertThat(wentOff).isTrue();
    }
}
