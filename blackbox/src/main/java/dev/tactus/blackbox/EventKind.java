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
    /** As {@link #ERROR}, under the policy that asks for silence. */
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
    /** How long the tick has run, and the timeout; or the number of misses in a row, and 0. */
    ISOLATED,
    RECOVERED,
    /** How overdue the pacing source is; the timeout. */
    SOURCE_SILENT,
    /**
     * Value: 0 to 5 for tick, init, shutdown, enterSafeState, exitSafeState and onError. Text: what that method threw.
     */
    CALLBACK_FAILED,
    /** The method, as for {@link #CALLBACK_FAILED}; how long it was waited for. */
    CALLBACK_STUCK,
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
    /** The nodes have been shut down. */
    STOPPED,
    /** Text: the stack that belongs to the event with the same node and time. */
    STACK,
    /** Value: how many records were overwritten before the disk had taken them. */
    RECORDS_LOST
}
