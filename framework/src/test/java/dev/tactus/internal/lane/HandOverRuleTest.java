package dev.tactus.internal.lane;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tactus.Units;
import dev.tactus.internal.Fixture;
import dev.tactus.internal.config.Settings;
import dev.tactus.internal.node.NodeSlot;
import org.junit.jupiter.api.Test;

class HandOverRuleTest {
    private final Fixture fixture = new Fixture(() -> 0, Settings.DEFAULTS, Units.hz(100), ctx -> {}, ctx -> {});
    private final NodeSlot first = fixture.nodes.get(0);

    @Test
    void theStandbyLooksMoreOftenOnceARateIsRaised() {
        assertThat(fixture.lane.handOverRule.lookIntervalNanos()).isEqualTo(9_500_000 / 4);
        first.setPace(first.spec.limits().resolve(Units.hz(500), 0));
        assertThat(fixture.lane.handOverRule.lookIntervalNanos()).isEqualTo(1_900_000 / 4);
    }

    @Test
    void aTickIsYoungUntilItCouldLoseTheLaneOrTheWatchdogHasWarnedOfIt() {
        fixture.beginTick(0);
        assertThat(HandOverRule.isYoung(first, first.state.token(), 99_999)).isTrue();
        assertThat(HandOverRule.isYoung(first, first.state.token(), 100_000)).isFalse();

        first.state.escalate(first.state.token(), false, () -> {});
        assertThat(HandOverRule.isYoung(first, first.state.token(), 1)).isFalse();
    }
}
