package dev.tactus.blackbox;

/**
 * Something that happened, other than a tick. Each constant says what an {@link Event}'s value, limit and text hold.
 * Later releases add constants, at the end: a constant's position is its code in the file. For any thread.
 */
public enum EventKind {
    /** Execution time; budget. */
    BUDGET_OVERRUN,
    /** Time to the tick's end; deadline; the cause. The other node is the one that held the lane. */
    DEADLINE_MISS,
    /** As {@link #DEADLINE_MISS}, during warm-up. */
    WARMUP_MISS,
    /** Text: what the tick threw. */
    ERROR,
    /** As {@link #ERROR}, under the policy that asks for silence; or, with the value 1, once the stop had interrupted it. */
    IGNORED_ERROR,
    /** The bits of a double; 1 if there is such a number; the node's words. */
    WARNING,
    /** Text: the node's words. */
    NOTE,
    /** The time that the tick was expected to need; the time that was left. */
    SHED,
    /** Messages lost; the topic's capacity; its name. */
    DROPPED,
    /** Value: how long the whole process stood still, up to the event's time. Limit: 1 if the collector ran. */
    PAUSE,
    /** Value: the collector's pause as the JVM reports it, to a millisecond. Text: its name and cause. */
    COLLECTION,
    /** Value: how long the tick had run when its lane went on without it. */
    HANDED_OVER,
    /** How long the tick has run; the timeout. */
    WATCHDOG_WARNING,
    /** How long the tick has run; the timeout. */
    WATCHDOG_INTERRUPT,
    /** How long the tick has run, and the timeout; or the number of misses in a row, and 0; or of failures, and -1; or how long exitSafeState has run, and -2. */
    ISOLATED,
    RECOVERED,
    /** How overdue the pacing source is; the timeout. */
    SOURCE_SILENT,
    /**
     * Value: 0 to 5 for tick, init, shutdown, enterSafeState, exitSafeState and onError. Limit: 1 for an enterSafeState
     * while the node had no device open, which leaves nothing unsafe. Text: what that method threw.
     */
    CALLBACK_FAILED,
    /** The method, as for {@link #CALLBACK_FAILED}; how long it was waited for. */
    CALLBACK_STUCK,
    /** Its enterSafeState has returned. Value: 1 if no fault was the reason. */
    SAFE_STATE_ENTERED,
    SAFE_STATE_EXITED,
    /** Failures in a row; the length of the rest. */
    RESTING,
    RESTARTED,
    /** Text: what the host refused, and the fix. */
    DEGRADED,
    /** Text: a line of the scheduler's own, for information. */
    NOTICE,
    /** Text: a line of the scheduler's own, to warn. */
    CAUTION,
    /** Text: who stopped the robot, and why. */
    EMERGENCY_STOP,
    /** The nodes have been shut down. Value: the faults of the whole run. */
    STOPPED,
    /** Text: the stack that belongs to the event with the same node and time. */
    STACK,
    /** Value: how many records were overwritten before the disk had taken them. */
    RECORDS_LOST,
    /**
     * The age of the topic's newest message, or -1 if it has none, or -2 if its writers are held or isolated; the greatest
     * age allowed; its name. With no name, it is an actuator whose turn is not coming.
     */
    HELD,
    /** What it was held for is over. Value: 1 if it now waits to be recovered. */
    RELEASED,
    /** The method, as for {@link #CALLBACK_FAILED}; how long it has been running. */
    CALLBACK_SLOW,
    /** Value: how far ahead the topic's first such stamp was. Text: its name. */
    FUTURE_STAMP
}
