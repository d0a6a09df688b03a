package dev.tactus.examples;

import java.util.concurrent.atomic.AtomicLongArray;

/**
 * A simulated board with a few outputs, each of which keeps its last value as a real one would. An actuator writes it
 * and the simulated world reads it. Any thread; no method locks or allocates.
 */
public final class Device {
    private final AtomicLongArray outputs;

    /** One with this many outputs, all at zero. */
    public Device(int count) {
        outputs = new AtomicLongArray(count);
    }

    /** Sets an output, counted from 0. */
    public void set(int output, double value) {
        outputs.set(output, Double.doubleToRawLongBits(value));
    }

    /** What an output was last set to. */
    public double get(int output) {
        return Double.longBitsToDouble(outputs.get(output));
    }

    /** Sets every output to zero. */
    public void zero() {
        for (int output = 0; output < outputs.length(); output++) {
            set(output, 0);
        }
    }
}
