package dev.tactus.testkit;

import dev.tactus.internal.config.Checks;
import dev.tactus.internal.event.Callback;
import dev.tactus.internal.time.Timeline;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What some of a node's calls do besides running its code. It applies to every tick from now on, until it is narrowed:
 * {@code robot.script("motor").takes(ms(20)).onTick(3)}. Scripts for one node add up. For the test's thread.
 *
 * <p>A tick's code runs when the tick begins. That of any other method runs when its time is up, so an {@code
 * enterSafeState} that hangs has turned nothing off.
 */
public final class Script {
    long costNanos;
    boolean blocks;

    @Nullable
    Throwable error;

    private Callback callback = Callback.TICK;
    private long first = 1;
    private long last = Long.MAX_VALUE;
    private long remaining = Long.MAX_VALUE;

    Script() {}

    private Script in(Callback method) {
        callback = method;
        return this;
    }

    /** Applies it to the calls of {@code init} in place of the ticks. */
    public Script inInit() {
        return in(Callback.INIT);
    }

    /** Applies it to the calls of {@code shutdown} in place of the ticks. */
    public Script inShutdown() {
        return in(Callback.SHUTDOWN);
    }

    /** Applies it to the calls of {@code enterSafeState} in place of the ticks. */
    public Script inEnterSafeState() {
        return in(Callback.ENTER_SAFE_STATE);
    }

    /** Applies it to the calls of {@code exitSafeState} in place of the ticks. */
    public Script inExitSafeState() {
        return in(Callback.EXIT_SAFE_STATE);
    }

    /** Applies it to the calls of {@code onError} in place of the ticks. */
    public Script inOnError() {
        return in(Callback.ON_ERROR);
    }

    /** The calls take this much virtual time. */
    public Script takes(Duration cost) {
        costNanos = Checks.notNegative("a scripted cost", cost);
        blocks = false;
        return this;
    }

    /** The calls do not return, whatever interrupts them, until {@link TestRobot#unhang}. */
    public Script hangs() {
        costNanos = Timeline.NEVER;
        blocks = false;
        return this;
    }

    /** As {@link #hangs}, but an interrupt from the watchdog or the stop ends a call with {@link InterruptedException}. */
    public Script blocks() {
        costNanos = 0;
        blocks = true;
        return this;
    }

    /** The calls throw this in place of running the node's code. That does not fail the test. */
    public Script throwing(Throwable thrown) {
        error = Objects.requireNonNull(thrown, "thrown");
        return this;
    }

    /** Only the tick with this number, counted from 1; or, for another method, its call with this number. */
    public Script onTick(long number) {
        return onTicks(number, number);
    }

    /** Only those with these numbers, both included. */
    public Script onTicks(long firstNumber, long lastNumber) {
        first = Checks.inRange("a script's first tick", firstNumber, 1, Long.MAX_VALUE);
        last = Checks.inRange("a script's last tick", lastNumber, firstNumber, Long.MAX_VALUE);
        return this;
    }

    /** Only this many more calls. */
    public Script times(int ticks) {
        remaining = Checks.atLeast("a script's number of ticks", ticks, 0);
        return this;
    }

    /** Only the next call. */
    public Script once() {
        return times(1);
    }

    /** Whether it applies to this call, which it then counts. */
    boolean take(Callback method, long number) {
        if (method != callback || number < first || number > last || remaining == 0) {
            return false;
        }
        remaining--;
        return true;
    }
}
