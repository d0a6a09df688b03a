package dev.tactus.internal.safety;

/** Why a node is safe, or not ticked, or both. Reasons add up, and a node leaves its safe state when none remains. */
public enum Reason {
    /** It missed a deadline under {@code Miss.SAFE_MODE}. This alone lets it tick on. */
    LIMPING(true, false),
    /** A topic that it requires is stale. */
    HELD(true, false),
    /** It was held, and waits for {@code recover}. */
    LATCHED(true, false),
    /** It is an actuator whose turn is not coming: its lane is held up, or its group is out of phase. */
    NO_TURN(false, false),
    /** It is an actuator that its failure policy rests. */
    RESTING(false, false),
    /** Its failure policy restarts it. */
    RESTARTING(false, false),
    /** It hung, or kept failing or missing, and waits for {@code recover}. */
    ISOLATED(true, true),
    /** Its {@code shutdown} threw or hung, or the stop has found it stuck or unsafe. */
    FAILED(true, true),
    /** The run is ending in order. */
    STOPPED(false, true),
    /** There has been an emergency stop. */
    EMERGENCY(true, true);

    /** Whether it makes any node safe, and not only an actuator. */
    final boolean forAnyNode;

    /** Whether it calls {@code enterSafeState} even on a node that another reason keeps safe and still. */
    final boolean hasLastWord;

    Reason(boolean forAnyNode, boolean hasLastWord) {
        this.forAnyNode = forAnyNode;
        this.hasLastWord = hasLastWord;
    }
}
