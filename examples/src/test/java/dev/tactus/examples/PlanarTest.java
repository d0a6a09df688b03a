package dev.tactus.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class PlanarTest {
    @Test
    void sineAndCosineAgreeWithTheJdksOverSeveralTurns() {
        for (int degrees = -1000; degrees <= 1000; degrees++) {
            double radians = Math.toRadians(degrees);
            assertThat(Planar.sin(radians)).isCloseTo(StrictMath.sin(radians), within(1e-14));
            assertThat(Planar.cos(radians)).isCloseTo(StrictMath.cos(radians), within(1e-14));
        }
    }
}
