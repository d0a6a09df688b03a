package dev.tactus.internal.run;

/** The scheduler's own reasons for an emergency stop. A literal's first use may need the heap, and a constant's does not. */
public enum Cause {
    UNSTATED("no reason given"),
    FATAL("it failed, and its policy is fatal"),
    LAST_RESTART("it failed again after its last restart"),
    MISS_STOP("it missed its deadline, and its policy is Miss.STOP"),
    CRITICAL_MISSES("it is critical, and missed too many deadlines in a row"),
    CRITICAL_TIMEOUT("it is critical, and ran past its watchdog timeout"),
    CRITICAL_FAILURES("it is critical, and its ticks keep failing"),
    CRITICAL_CALL("it is critical, and a call to bring it back outlasted its limit"),
    LANE_STUCK("it is stuck, and its lane cannot go on without it"),
    NOT_SAFE("it could not be made safe"),
    SOURCE_FAILED("the pacing source failed"),
    LOCK_KEPT("another thread has kept the ArduPilot loop's lock for three watchdog timeouts"),
    THREAD_DIED("one of the scheduler's own threads failed");

    final String text;

    Cause(String text) {
        this.text = text;
    }
}
