package dev.tactus.internal.safety;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tactus.EmergencyStopException;
import dev.tactus.blackbox.EventKind;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Random robots, with faults in every callback and stops of every kind, judged by their motors. For more cases than CI
 * runs, pass {@code -Dtactus.cases=100}, which multiplies their number, {@code -Dtactus.firstSeed=N}, and
 * {@code -Dtest.seconds=0}, which lifts the limit on the time of the tests.
 */
class MotorPropertyTest {
    private static final double SCALE = Double.parseDouble(System.getProperty("tactus.cases", "1"));
    private static final long FIRST_SEED = Long.getLong("tactus.firstSeed", 0);

    private static final int MOST_SHOWN = Integer.getInteger("tactus.failures", 1);

    private static void forSeeds(int count, Rig.Mode mode) {
        List<String> failures = new ArrayList<>();
        int ended = 0;
        int held = 0;
        int cases = (int) Math.ceil(count * SCALE);
        for (long seed = FIRST_SEED; seed < FIRST_SEED + cases && failures.size() < MOST_SHOWN; seed++) {
            try (Rig rig = new Rig(mode)) {
                RandomRobot robot = new RandomRobot(rig, new SplittableRandom(seed));
                robot.run();
                if (!robot.violations.isEmpty()) {
                    failures.add("seed " + seed + ": " + robot.violations.peek() + "; the calls were " + rig.order);
                }
                ended += rig.thrown instanceof EmergencyStopException ? 1 : 0;
                held += rig.said(EventKind.HELD).isEmpty() ? 0 : 1;
            }
        }
        assertThat(String.join("\n", failures)).isEmpty();
        // The cases are of both kinds, or half of the checks would have had nothing to say.
        assertThat(List.of(ended, held)).allMatch(some -> mode != Rig.Mode.VIRTUAL || (some > 0 && some < cases));
    }

    @Test
    @Timeout(value = 1, unit = TimeUnit.DAYS)
    void onTheVirtualClock() {
        forSeeds(3000, Rig.Mode.VIRTUAL);
    }

    @ParameterizedTest
    @EnumSource(names = {"LIVE", "STEPPED"})
    @Timeout(value = 1, unit = TimeUnit.DAYS)
    @DisabledIfSystemProperty(named = "tactus.virtualOnly", matches = "true")
    void onTheRealClock(Rig.Mode mode) {
        forSeeds(mode == Rig.Mode.LIVE ? 36 : 12, mode);
    }
}
