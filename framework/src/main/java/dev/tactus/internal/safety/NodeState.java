package dev.tactus.internal.safety;

import dev.tactus.internal.util.Word;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;

/**
 * Who may call a node right now, its {@link Reason}s and its {@link SafeState}, as one atomic word. Whoever moves it out
 * of the idle phase has the node to itself until it moves it back, and sees all that earlier holders wrote. Because it is
 * one word, no tick begins after a reason has arisen, and no call that {@code enterSafeState} has overtaken returns
 * unnoticed. Any thread; nothing here allocates.
 *
 * <p>The standby thread and the watchdog act on a running tick with a compare-and-set against a <em>token</em>, the word
 * as they saw it. The word counts ticks, so a token is never good for a later one.
 */
public final class NodeState extends Word {
    /** In place of a token, when no tick is running. */
    public static final long NO_TICK = 0;

    private static final SafeState[] STATES = SafeState.values();

    private static final long PHASE = 0b11;
    private static final long IDLE = 0;

    /** A lane has taken the node and is filling in its tick. */
    private static final long CLAIMED = 1;

    private static final long RUNNING = 2;

    /** In {@code init} or {@code exitSafeState}, off its lane. */
    private static final long SERVING = 3;

    private static final int STATE_SHIFT = 2;
    private static final long STATE = 0b111 << STATE_SHIFT;

    // These last until the holder lets go.
    private static final long HANDED_OVER = 1 << 5;
    private static final long OVERTAKEN = 1 << 6;
    private static final long INTERRUPTED = 1 << 7;

    // While either is set the holder may not let go, or what is meant for its call could land in a later one.
    private static final long STRIKING = 1 << 8;
    private static final long INTERRUPTING = 1 << 14;

    private static final int STAGE_SHIFT = 9;
    private static final long STAGE = 0b11 << STAGE_SHIFT;
    private static final long HOLDERS = PHASE | HANDED_OVER | OVERTAKEN | INTERRUPTED | STAGE;

    /** Only ever set beside {@link Reason#ISOLATED}, and cleared with it, so that no request outlives its isolation. */
    private static final long RECOVERY_WANTED = 1 << 11;

    /** No {@code init} has begun, so there is nothing to make safe. */
    private static final long NEW = 1 << 12;

    /** The stop has finished with the node, so a call that returns late must see to the rest itself. */
    private static final long LEFT = 1 << 13;

    private static final int REASONS_SHIFT = 15;
    private static final long ONE_TICK = 1L << (REASONS_SHIFT + Reason.values().length);
    private static final long ALL_BUT_COUNT = ONE_TICK - 1;
    private static final long REASONS = ONE_TICK - (1L << REASONS_SHIFT);
    private static final long LIMPING = bit(Reason.LIMPING);

    /** The reasons that make this node safe. */
    private final int safing;

    /** That of a node that is idle and may tick. */
    public NodeState(boolean actuator) {
        long mask = 0;
        for (Reason reason : Reason.values()) {
            mask |= actuator || reason.forAnyNode ? bit(reason) : 0;
        }
        safing = (int) mask;
    }

    private static long bit(Reason reason) {
        return 1L << (REASONS_SHIFT + reason.ordinal());
    }

    private static SafeState stateOf(long word) {
        return STATES[(int) ((word & STATE) >> STATE_SHIFT)];
    }

    private static boolean allows(long word, SafeState.Step step) {
        return stateOf(word).after(step) != null;
    }

    private static long after(long word, SafeState.Step step) {
        return (word & ~STATE)
                | (long) Objects.requireNonNull(stateOf(word).after(step)).ordinal() << STATE_SHIFT;
    }

    /** Takes the node for a tick, if it {@link #isOpen}. */
    public boolean claim() {
        long old = get();
        return isOpen(old) && compareAndSet(old, old + ONE_TICK + CLAIMED);
    }

    /** Publishes the tick that the claimer has filled in. */
    public void run() {
        add(RUNNING - CLAIMED);
    }

    /** Whether a lane could take it. */
    public boolean isOpen() {
        return isOpen(get());
    }

    private static boolean isOpen(long word) {
        long flags = word & ALL_BUT_COUNT;
        return flags == IDLE || ((flags & ~STATE) == LIMPING && stateOf(word).isSettled());
    }

    /** Takes an idle node for {@code init}, unless the run is ending or a call of {@code enterSafeState} is pending. */
    boolean beginInit() {
        long old = get();
        return (old & (PHASE | bit(Reason.STOPPED) | bit(Reason.EMERGENCY))) == 0
                && stateOf(old).isSettled()
                && compareAndSet(old, (old & ~NEW & ~bit(Reason.FAILED)) | SERVING);
    }

    /** Takes an idle node for {@code exitSafeState}, if it is in its safe state for no reason. */
    boolean beginExit() {
        long old = get();
        return (old & (PHASE | REASONS)) == 0
                && allows(old, SafeState.Step.EXIT)
                && compareAndSet(old, after(old, SafeState.Step.EXIT) | SERVING);
    }

    /** For the holder of a tick, who is then to call {@code exitSafeState}: ends its limping, if that is the only reason. */
    boolean endLimping() {
        long old = get();
        return (old & REASONS) == LIMPING
                && allows(old, SafeState.Step.EXIT)
                && compareAndSet(old, after(old, SafeState.Step.EXIT) & ~LIMPING);
    }

    /** For the holder, whose call has returned: if it was overtaken, it may have undone the safe state. */
    void returned() {
        long old;
        do {
            old = get();
        } while ((old & OVERTAKEN) != 0 && !compareAndSet(old, after(old, SafeState.Step.DEMAND) & ~OVERTAKEN));
    }

    /** For the holder, whose {@code init} may have armed what a safe state had made harmless. */
    void initReturned(boolean well) {
        long old;
        do {
            old = get();
        } while ((old & safing & ~(well ? bit(Reason.RESTARTING) : 0)) != 0
                && !compareAndSet(old, after(old, SafeState.Step.DEMAND)));
    }

    /** Ends a restart, and says whether there was one. A reason that has come since its {@code init} finds it armed. */
    boolean restarted() {
        long old;
        long next;
        do {
            old = get();
            if ((old & bit(Reason.RESTARTING)) == 0) {
                return false;
            }
            next = old & ~bit(Reason.RESTARTING);
        } while (!compareAndSet(old, (next & safing) == 0 ? next : after(next, SafeState.Step.DEMAND)));
        return true;
    }

    /** Whether it is {@link SafeState#SAFE}, with no {@code init} running that began since. */
    boolean isSafe() {
        long word = get();
        return stateOf(word) == SafeState.SAFE && (word & (PHASE | OVERTAKEN)) != SERVING;
    }

    /** Lets go of the node, as {@link #returned} too, and returns the word as it was. */
    public long release() {
        while (true) {
            long old = get();
            long next = (old & OVERTAKEN) == 0 ? old : after(old, SafeState.Step.DEMAND);
            if ((old & (STRIKING | INTERRUPTING)) != 0) {
                LockSupport.parkNanos((old & INTERRUPTING) == 0 ? 10_000 : 200_000);
            } else if (compareAndSet(old, next & ~HOLDERS)) {
                return old;
            }
        }
    }

    /** The running tick's token, or {@link #NO_TICK}. The caller then sees that tick's fields, or a later one's. */
    public long token() {
        long now = get();
        return (now & PHASE) == RUNNING ? now : NO_TICK;
    }

    /** Whether nothing at all has happened to the node during this tick. */
    public static boolean isPlain(long token) {
        return (token & ALL_BUT_COUNT) == RUNNING;
    }

    /** Whether the lane has gone on without this tick. */
    public static boolean isHandedOver(long token) {
        return (token & HANDED_OVER) != 0;
    }

    /** How many watchdog timeouts this tick has been charged, from 0 to 3. */
    static int stageOf(long token) {
        return (int) ((token & STAGE) >> STAGE_SHIFT);
    }

    static boolean wasInterrupted(long word) {
        return (word & INTERRUPTED) != 0;
    }

    /** Whether the watchdog or the stop has interrupted the call that holds the node. */
    public boolean isInterrupted() {
        return wasInterrupted(get());
    }

    /** Takes the lane from this tick. False if the tick has ended, or the token is stale. */
    public boolean handOver(long token) {
        return token != NO_TICK && !isHandedOver(token) && compareAndSet(token, token | HANDED_OVER);
    }

    /** Charges this tick one more timeout, and keeps it from ending until {@link #struck}. False if the token is stale. */
    public boolean strike(long token) {
        return (token & STRIKING) == 0 && compareAndSet(token, (token + (1 << STAGE_SHIFT)) | STRIKING);
    }

    /** Lets the tick end again. */
    public void struck() {
        add(-STRIKING);
    }

    /** Says that the holder is to be interrupted. False if there is none. */
    boolean markInterrupted() {
        return setWhile(PHASE, INTERRUPTED);
    }

    /** Keeps a holder that is marked so from letting go, until {@link #interrupted}. False if it has gone. */
    boolean beginInterrupt() {
        return setWhile(INTERRUPTED, INTERRUPTING);
    }

    void interrupted() {
        add(-INTERRUPTING);
    }

    private boolean setWhile(long anyOf, long bit) {
        long old;
        do {
            old = get();
            if ((old & anyOf) == 0) {
                return false;
            }
        } while (!compareAndSet(old, old | bit));
        return true;
    }

    /**
     * Adds a reason, and says whether it is new. A call of {@code enterSafeState} then falls due if the reason calls for one.
     *
     * @param urgent whether one falls due even if the reason is not new, and need not wait for the holder
     */
    public boolean add(Reason reason, boolean urgent) {
        long bit = bit(reason);
        while (true) {
            long old = get();
            boolean isNew = (old & bit) == 0;
            boolean keptSafe = (old & safing & ~LIMPING) != 0 && (old & (PHASE | OVERTAKEN)) != SERVING;
            long next = old | bit;
            if ((old & (NEW | LEFT)) == 0
                    && (safing & bit) != 0
                    && (urgent || (isNew && (reason.hasLastWord || !keptSafe)))) {
                next = after(next, SafeState.Step.DEMAND) | (urgent && (old & PHASE) != IDLE ? OVERTAKEN : 0);
            }
            if (next == old || compareAndSet(old, next)) {
                return isNew;
            }
        }
    }

    /** Takes a reason away, and says whether it was there. */
    boolean lift(Reason reason) {
        long bits = bit(reason) | (reason == Reason.ISOLATED ? RECOVERY_WANTED : 0);
        long old;
        do {
            old = get();
        } while (!compareAndSet(old, old & ~bits));
        return (old & bits) != 0;
    }

    /** Whether this reason holds. */
    public boolean has(Reason reason) {
        return (get() & bit(reason)) != 0;
    }

    /** Whether no fault is among the reasons. */
    boolean isSafeByRoutine() {
        return (get() & REASONS & ~(bit(Reason.HELD) | bit(Reason.NO_TURN) | bit(Reason.STOPPED))) == 0;
    }

    /** What is known of its outputs. */
    public SafeState safeState() {
        return stateOf(get());
    }

    /**
     * Begins the call of {@code enterSafeState} that is due. False if none is, or if the caller may not make it.
     *
     * @param asHolder whether the caller holds the node
     * @param overtaking whether to make it beside another holder
     */
    boolean beginEnter(boolean asHolder, boolean overtaking) {
        while (true) {
            long old = get();
            boolean beside = !asHolder && (old & PHASE) != IDLE;
            if (!allows(old, SafeState.Step.ENTER) || (beside && !overtaking)) {
                return false;
            }
            if (compareAndSet(old, after(old, SafeState.Step.ENTER) | (beside ? OVERTAKEN : 0))) {
                return true;
            }
        }
    }

    /** Ends that call. */
    void endEnter(boolean well) {
        long old;
        do {
            old = get();
        } while (!compareAndSet(old, after(old, well ? SafeState.Step.RETURN : SafeState.Step.FAIL)));
    }

    /** Whether {@code enterSafeState} has been, or is to be, called beside the holder. What that publishes is then dropped. */
    public boolean isOvertaken() {
        return (get() & OVERTAKEN) != 0;
    }

    /** Asks for the end of its isolation. False if it is not isolated. */
    boolean requestRecovery() {
        return setWhile(bit(Reason.ISOLATED), RECOVERY_WANTED);
    }

    boolean wantsRecovery() {
        return (get() & RECOVERY_WANTED) != 0;
    }

    /** Says, once, that the node is to be initialised before anything else. */
    void markNew() {
        add(NEW);
    }

    /** Says, once, that the stop has finished with the node. */
    void markLeft() {
        add(LEFT);
    }

    boolean isLeft() {
        return (get() & LEFT) != 0;
    }

    /** Whether a tick has begun and not ended. */
    public boolean isTicking() {
        long phase = get() & PHASE;
        return phase == CLAIMED || phase == RUNNING;
    }

    /** Whether something holds the node. */
    public boolean isBusy() {
        return (get() & PHASE) != IDLE;
    }
}
