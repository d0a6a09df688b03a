package dev.tactus.internal.watch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tactus.Units;
import dev.tactus.internal.Fixture;
import dev.tactus.internal.config.Setting;
import dev.tactus.internal.config.Settings;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.safety.Watchdog;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The rounds of the watchdog's own thread, which leaves out those that can find nothing. */
class WatchdogRoundsTest {
    private static final long MS = 1_000_000;

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 50, 99, 100, 101, 250})
    void eachStageComesOnTimeWheneverTheTickBegan(int beganMs) {
        Fixture fixture =
                new Fixture(() -> 0, Settings.DEFAULTS.with(Setting.WATCHDOG, 100 * MS), Units.hz(100), ctx -> {});
        Watchdog watchdog = new Watchdog(NodeSlot.guardsOf(fixture.nodes), fixture.services);
        List<Integer> stagesAt = new ArrayList<>();
        for (int now = 0; now < 1000; now++) {
            int before = fixture.events.size();
            watchdog.inspectAll(now * MS);
            if (fixture.events.size() > before) {
                stagesAt.add(now - beganMs);
            }
            if (now == beganMs) {
                fixture.beginTick(now * MS);
            }
        }
        assertThat(Thread.interrupted()).isTrue();
        assertThat(stagesAt).containsExactly(100, 200, 300);
        assertThat(fixture.events).containsExactly("WATCHDOG_WARNING", "WATCHDOG_INTERRUPT", "ISOLATED");
    }
}
