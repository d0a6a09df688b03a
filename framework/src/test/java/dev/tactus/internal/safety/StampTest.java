package dev.tactus.internal.safety;

import static dev.tactus.Units.hz;
import static dev.tactus.Units.ms;
import static dev.tactus.Units.secs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tactus.MergedReader;
import dev.tactus.NodeContext;
import dev.tactus.blackbox.EventKind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A stamp cannot make data fresh. */
class StampTest extends RigTest {
    private static final long HOUR = secs(3600).toNanos();

    @ParameterizedTest
    @ValueSource(longs = {3_600_000_000_000L, Long.MAX_VALUE})
    void theAgeOfAMessageFromTheFutureCountsFromItsArrival(long stamp) {
        List<Long> seen = new ArrayList<>();
        robot.add("joystick", ctx -> {
                    if (ctx.tick() == 3 || ctx.tick() == 4) {
                        ctx.publish(COMMAND, 1L, stamp);
                    }
                })
                .build();
        robot.add("reader", ctx -> {
                    seen.clear();
                    Collections.addAll(seen, ctx.ageNanos(COMMAND), ctx.timestampNanos(COMMAND));
                })
                .build();
        rig.add(motor).requires(COMMAND, ms(50)).build();
        rig.pass(200);
        assertThat(seen).containsExactly(ms(160).toNanos(), stamp);
        assertThat(motor.millisOf("safe")).containsExactly(0L, 80L);
        assertThat(robot.safetyStats().futureStamps()).isEqualTo(2);
        assertThat(rig.said(EventKind.FUTURE_STAMP))
                .singleElement()
                .asString()
                .contains("'command'", "clockNanos", "fromNanoTime");
    }

    @Test
    void soItDoesFromOutsideAndBeforeTheStart() {
        robot.publish(COMMAND, 1L, HOUR);
        rig.add(motor).requires(COMMAND, ms(50)).build();
        assertThat(rig.pass(100).motor("motor").millisOf("safe")).containsExactly(50L);
        assertThat(rig.said(EventKind.FUTURE_STAMP)).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(longs = {-60_000_000, Long.MIN_VALUE, Long.MIN_VALUE + 1})
    void anOldStampIsOldOnArrival(long stamp) {
        robot.add("joystick", ctx -> ctx.publish(COMMAND, 1L, stamp)).build();
        rig.add(motor).requires(COMMAND, ms(50)).build();
        rig.pass(100);
        assertThat(motor.ticks).hasValue(0);
    }

    @Test
    void oneFromTheFutureHoldsUpNoMergedReader() {
        MergedReader merged = MergedReader.of(ms(30), COMMAND, Rig.PULSE);
        List<Long> fixes = new ArrayList<>();
        robot.add("gps", ctx -> ctx.publish(COMMAND, ctx.tick(), ctx.nowNanos() + (ctx.tick() == 2 ? HOUR : 0)))
                .rate(hz(10))
                .build();
        rig.sensor(Rig.PULSE);
        robot.add("filter", ctx -> {
                    while (merged.next(ctx)) {
                        Optional.ofNullable(merged.from(COMMAND)).ifPresent(fixes::add);
                    }
                })
                .build();
        rig.pass(400);
        assertThat(fixes).containsExactly(1L, 2L, 3L, 4L);
        assertThat(merged.lateArrivals()).isZero();
    }

    @ParameterizedTest
    @MethodSource("dev.tactus.internal.safety.Rig#modes")
    void aDriversThreadCanStampWithTheSchedulersClock(Rig.Mode mode) {
        on(mode);
        rig.add(motor).build();
        rig.ticks(motor, 5);
        NodeContext ctx = motor.context;
        long before = ctx.clockNanos();
        long measured = ctx.fromNanoTime(System.nanoTime() - secs(10).toNanos());
        assertThat(before).isBetween(ms(30).toNanos(), robot.nowNanos());
        assertThat(measured + secs(10).toNanos()).isBetween(before - secs(1).toNanos(), ctx.clockNanos());
        for (int i = 0; i < 1000; i++) {
            ctx.publish(COMMAND, 1L, ctx.fromNanoTime(System.nanoTime()));
            ctx.publish(COMMAND, 1L, ctx.clockNanos());
        }
        assertThat(robot.safetyStats().futureStamps()).isZero();
    }
}
