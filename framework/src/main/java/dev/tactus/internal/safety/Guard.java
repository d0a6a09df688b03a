package dev.tactus.internal.safety;

import dev.tactus.Health;
import dev.tactus.Scheduler;
import dev.tactus.blackbox.EventKind;
import dev.tactus.internal.config.NodeSpec;
import dev.tactus.internal.config.Safety;
import dev.tactus.internal.config.Setting;
import dev.tactus.internal.event.Callback;
import dev.tactus.internal.run.Cause;
import dev.tactus.internal.run.Services;
import dev.tactus.internal.topic.Ports;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * One node under the safety rules. This part makes the calls that its {@link SafeState} asks for, and judges how they
 * went. The parts that it holds decide on the {@link Reason}s. Any thread, unless said otherwise; nothing here allocates.
 */
public final class Guard {
    /** How long {@code enterSafeState} waits for a running call, rather than run beside it. */
    static final long GRACE_NANOS = 50_000_000;

    public final int id;
    public final NodeSpec spec;
    public final NodeState state;
    public final Reactions reactions;
    public final Holds holds;
    public final Turns turns;

    final Supervised node;
    final Supervised.Ticking tick;
    final Services services;
    final Life life;
    final CallWatch watch;
    final Interrupter interrupter;
    final boolean actuator;
    final boolean critical;
    final boolean blocking;
    final long stopTimeout;

    /** Set before the first {@code init}. */
    Roster roster = Roster.NONE;

    /** The calls of {@code enterSafeState} that have not ended, given up or not. */
    private final AtomicInteger entering = new AtomicInteger();

    /** Since when a call of {@code enterSafeState} has been due. */
    private volatile long dueSince;

    private volatile boolean hadDeviceAtEnter;
    private volatile boolean everUnsafe;

    /** Whether the stop has interrupted it or given it up, after which what its tick does is no fault. */
    volatile boolean dismissed;

    /** Guards a node, whose ends of the topics that it requires are in {@code ports}. */
    public Guard(
            int id,
            NodeSpec spec,
            NodeState state,
            Supervised node,
            Supervised.Ticking tick,
            Ports ports,
            Services services) {
        this.id = id;
        this.spec = spec;
        this.state = state;
        this.node = node;
        this.tick = tick;
        this.services = services;
        actuator = spec.safety().is(Safety.Trait.ACTUATOR);
        critical = spec.safety().is(Safety.Trait.CRITICAL);
        blocking = spec.safety().is(Safety.Trait.BLOCKING);
        stopTimeout = services.settings().get(Setting.STOP_TIMEOUT);
        watch = new CallWatch(this);
        interrupter = new Interrupter(this);
        life = new Life(this);
        reactions = new Reactions(this);
        holds = new Holds(this, ports);
        turns = new Turns(this);
    }

    /** Adds a reason, and says whether it is new. */
    boolean add(Reason reason) {
        return !state.has(reason) && add(reason, false);
    }

    /** As {@link NodeState#add}. */
    boolean add(Reason reason, boolean urgent) {
        mayFallDue();
        boolean isNew = state.add(reason, urgent);
        flag();
        return isNew;
    }

    /** Call it before anything that may make a call fall due. */
    void mayFallDue() {
        if (!state.safeState().owesACall()) {
            dueSince = services.timeline().uptime();
        }
    }

    long dueSince() {
        return dueSince;
    }

    /** Isolates it, which for a critical node is an emergency stop. False if it was isolated already. */
    boolean isolate(Cause ifCritical, @Nullable Throwable failure, boolean urgent) {
        if (state.has(Reason.ISOLATED)) {
            return false;
        }
        if (critical) {
            halt(ifCritical, failure);
            add(Reason.EMERGENCY); // First, so that one call serves both reasons.
        }
        boolean isNew = add(Reason.ISOLATED, urgent);
        services.control().alert();
        return isNew;
    }

    /** From when the call that is due may be made beside the node's holder. */
    long overtakeAt(long now) {
        if (state.isOvertaken() || blocking || watch.isRunning(Callback.INIT)) {
            return Long.MIN_VALUE;
        }
        long at = dueSince + GRACE_NANOS;
        if (state.has(Reason.HELD) && state.token() != NodeState.NO_TICK && !reactions.isReacting()) {
            // A hold is promised within a period of the expiry, and this tick began before that.
            at = Math.min(
                    at,
                    now
                            + tick.start()
                            + node.pace().period().nanos()
                            - services.timeline().now());
        }
        return at;
    }

    /** Begins, as {@code call}, the {@code enterSafeState} that is due, if another thread than the holder may now make it. */
    boolean beginEnter(Call call, long now) {
        return state.safeState() == SafeState.DUE && beginEnter(call, false, state.isBusy() && now >= overtakeAt(now));
    }

    /** As {@link NodeState#beginEnter}. */
    boolean beginEnter(Call call, boolean asHolder, boolean overtaking) {
        if (!state.beginEnter(asHolder, overtaking)) {
            return false;
        }
        entering.incrementAndGet();
        hadDeviceAtEnter = life.hasDevice();
        call.begin(this, Callback.ENTER_SAFE_STATE, asHolder);
        flag();
        return true;
    }

    /** A call of {@code enterSafeState} has ended. */
    void entered(long ticket, @Nullable Throwable failure) {
        entering.decrementAndGet();
        long now = services.timeline().uptime();
        if (failure == null && now > watch.deadline(ticket, stopTimeout, now)) {
            giveUpEnter(ticket);
        } else if (watch.close(Callback.ENTER_SAFE_STATE, ticket)) {
            if (failure == null) {
                report(EventKind.SAFE_STATE_ENTERED, state.isSafeByRoutine() ? 1 : 0, 0, null);
            } else {
                // With its device closed or never opened, the call is only a precaution, and may well throw.
                boolean excused = !hadDeviceAtEnter || !life.hasDevice();
                if (!excused) {
                    couldNotBeMadeSafe(failure);
                }
                report(EventKind.CALLBACK_FAILED, Callback.ENTER_SAFE_STATE.ordinal(), excused ? 1 : 0, failure);
            }
            state.endEnter(failure == null);
        }
    }

    /** Takes the call with this ticket for one that will not return. */
    void giveUpEnter(long ticket) {
        if (watch.close(Callback.ENTER_SAFE_STATE, ticket)) {
            couldNotBeMadeSafe(null);
            reportStuck(Callback.ENTER_SAFE_STATE, stopTimeout);
            state.endEnter(false);
        }
    }

    private void couldNotBeMadeSafe(@Nullable Throwable failure) {
        everUnsafe = true;
        if ((actuator || critical) && !state.isLeft()) {
            halt(Cause.NOT_SAFE, failure);
        }
    }

    /** Whether a call of {@code enterSafeState} has ever failed while it had a device open. */
    boolean wasEverUnsafe() {
        return everUnsafe;
    }

    /** Whether any call of {@code enterSafeState} is still running, so that {@code exitSafeState} would overlap it. */
    boolean isEntering() {
        return entering.get() > 0;
    }

    /** A call of {@code exitSafeState} or {@code onError} has ended. */
    void returned(Callback callback, long ticket, @Nullable Throwable failure, boolean inTick) {
        watch.close(callback, ticket);
        if (failure != null) {
            report(EventKind.CALLBACK_FAILED, callback.ordinal(), 0, failure);
        }
        if (inTick) {
            holderReturned();
        } else {
            turns.resumed();
            release();
        }
    }

    /** For the holder, whose call has returned and who has more to do. */
    void holderReturned() {
        if (state.isOvertaken()) {
            mayFallDue();
            state.returned();
            flag();
            services.control().alert();
        }
    }

    /** For the holder of an {@code init} or an {@code exitSafeState}. */
    void release() {
        mayFallDue();
        if (NodeState.wasInterrupted(state.release())) {
            Thread.interrupted();
        }
    }

    /** For the thread that has let go of a tick whose last token was not plain. */
    public void tickReleased(long token) {
        if (NodeState.wasInterrupted(token)) {
            Thread.interrupted(); // That was for this tick alone.
        }
        if (!state.isOpen()) {
            flag();
            services.control().alert();
            finishIfLeft(reactions.call);
        }
    }

    /** Once the stop has finished with the node, the thread of a late call makes those that must follow it. */
    void finishIfLeft(Call call) {
        if (state.isLeft()
                && !state.isBusy()
                && (beginEnter(call, false, false) || life.beginShutdown(call, stopTimeout))) {
            call.make();
        }
    }

    /** See {@link Scheduler#recover}. */
    public boolean recover() {
        boolean unlatched = holds.unlatch();
        boolean asked = state.requestRecovery() || unlatched;
        flag();
        services.control().alert();
        return asked;
    }

    /** Has the supervisor look at this node in its next round. */
    void flag() {
        roster.flag(id);
    }

    void halt(Cause why, @Nullable Throwable failure) {
        services.control().halt(why, spec.name(), failure);
    }

    /** For how much of this much time, up to now, the whole process stood still. */
    long pausedInLast(long nanos) {
        long now = services.timeline().now();
        return services.pauses().within(now - nanos, now);
    }

    void reportStuck(Callback callback, long waited) {
        report(EventKind.CALLBACK_STUCK, callback.ordinal(), waited, null);
    }

    /** Reports an event about this node, as of now. */
    void report(EventKind kind, long value, long limit, @Nullable Object detail) {
        report(kind, services.timeline().now(), value, limit, detail);
    }

    void report(EventKind kind, long time, long value, long limit, @Nullable Object detail) {
        try {
            services.sink().event(kind, id, time, value, limit, detail);
        } catch (OutOfMemoryError e) {
            // The name of an exception's class may need the heap. The motor matters more than the record.
        }
    }

    /** Whether it is in its safe state, as others are told. */
    public boolean isSafe() {
        return state.isSafe();
    }

    /** The calls that have been running for 5 s or more, each with how long. It allocates. */
    public Map<Callback, Long> slowCalls() {
        return watch.slowCalls();
    }

    /** How it is doing. */
    public Health health() {
        long token = state.token();
        if (state.has(Reason.ISOLATED) && (token != NodeState.NO_TICK || !state.wantsRecovery())) {
            return Health.ISOLATED;
        }
        if (NodeState.stageOf(token) >= 2
                || state.has(Reason.RESTARTING)
                || state.safeState() == SafeState.UNSAFE
                || reactions.isUnwell()) {
            return Health.UNHEALTHY;
        }
        return NodeState.stageOf(token) == 1 ? Health.WARNING : Health.HEALTHY;
    }
}
