package dev.tactus.internal.lane;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tactus.Units;
import dev.tactus.internal.Fixture;
import dev.tactus.internal.config.Limits;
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
    void aTickThatHasJustBegunLateInTheCycleStillBringsTheNextLookForward() {
        first.setPace(new Limits(Units.hz(100), 1_000_000, 0, true).resolve(Units.hz(100)));
        fixture.beginTick(7_200_000);
        assertThat(fixture.lane.handOverRule.nextLookAt(first, 7_210_000)).isEqualTo(9_500_000 * 9 / 10);
    }

    @Test
    void aLookThatFallsBetweenTwoTicksIsRepeatedSoon() {
        HandOverRule rule = fixture.lane.handOverRule;
        assertThat(rule.nextLookWithNoHolder(true, 0, 7_200_000)).isEqualTo(7_300_000);
        assertThat(rule.nextLookWithNoHolder(false, 10_000_000, 7_200_000)).isEqualTo(10_000_000 + 9_500_000 / 4);
    }

    @Test
    void theStandbyDoesNotWakeAtARelease() {
        Fixture lone = new Fixture(() -> 0, Settings.DEFAULTS, Units.hz(1000), ctx -> {});
        assertThat(lone.lane.handOverRule.nextLookWithNoHolder(false, 1_000_000, 100))
                .isEqualTo(25_500_000);
    }
}
