package dev.tactus.internal.safety;

import dev.tactus.Node;
import dev.tactus.NodeContext;
import dev.tactus.TickContext;
import dev.tactus.internal.config.Setting;
import dev.tactus.internal.event.Callback;
import dev.tactus.internal.step.Faulty;
import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.util.Threads;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * A node with an output. Its tick, init and exitSafeState turn that on, when they begin and again when they end, and only
 * an enterSafeState that gets through turns it off. Any call can be made to misbehave, in the same way on both clocks.
 */
final class Motor implements Node, Faulty {
    /** A way to misbehave. Only the last one heeds an interrupt. */
    record Fault(boolean throwing, long nanos, boolean interruptible) {
        static final Fault NONE = new Fault(false, 0, false);
        static final Fault THROWS = new Fault(true, 0, false);
        static final Fault HANGS = new Fault(false, Timeline.NEVER, false);
        static final Fault BLOCKS = new Fault(false, Timeline.NEVER, true);

        static Fault takes(long millis) {
            return new Fault(false, millis * 1_000_000, false);
        }
    }

    /** A call other than a tick, and when it began. */
    record Seen(String call, long nanos) {}

    static final IllegalStateException BROKEN = new IllegalStateException("the bus is down");

    private static final List<String> NAMES = List.of("tick", "init", "shutdown", "safe", "exit", "error");

    final String name;
    final List<Seen> seen = new CopyOnWriteArrayList<>();
    final AtomicInteger ticks = new AtomicInteger();
    final AtomicInteger opened = new AtomicInteger();
    volatile boolean on;
    volatile long turnedOnAt;
    volatile Fault lastSafing = Fault.NONE;
    volatile boolean shutdownFailed;
    volatile Node body = ctx -> {};
    volatile Consumer<Callback> atBegin = callback -> {};
    volatile NodeContext context;

    private final Rig rig;
    private final Map<Callback, Queue<Fault>> faults = new EnumMap<>(Callback.class);
    private final Set<Callback> aboutToThrow = ConcurrentHashMap.newKeySet();
    private final AtomicIntegerArray announced = new AtomicIntegerArray(NAMES.size());
    private final AtomicInteger releases = new AtomicInteger();

    Motor(String name, Rig rig) {
        this.name = name;
        this.rig = rig;
        Arrays.stream(Callback.values()).forEach(callback -> faults.put(callback, new ConcurrentLinkedQueue<>()));
    }

    /** Has the next calls of this method misbehave in these ways. */
    Motor fail(Callback callback, Fault... next) {
        Collections.addAll(faults.get(callback), next);
        return this;
    }

    Motor failAlways(Callback callback, Fault fault) {
        faults.get(callback).addAll(Collections.nCopies(5000, fault));
        return this;
    }

    void mend() {
        faults.values().forEach(Queue::clear);
    }

    /** Lets the calls that hang return. */
    void release() {
        releases.incrementAndGet();
        rig.cutShort(name);
    }

    /** Its calls other than ticks, in the order in which they began. */
    String calls() {
        return seen.stream().map(Seen::call).collect(Collectors.joining(" "));
    }

    /** When each such call began. */
    List<Long> millisOf(String call) {
        return seen.stream()
                .filter(each -> each.call().equals(call))
                .map(each -> each.nanos() / 1_000_000)
                .toList();
    }

    void turnOn() {
        on = true;
        turnedOnAt = rig.now();
    }

    private static boolean drives(Callback callback) {
        return callback == Callback.TICK || callback == Callback.INIT || callback == Callback.EXIT_SAFE_STATE;
    }

    private Fault begin(Callback callback) {
        Fault fault = Objects.requireNonNullElse(faults.get(callback).poll(), Fault.NONE);
        atBegin.accept(callback);
        if (drives(callback)) {
            turnOn();
        }
        if (callback == Callback.ENTER_SAFE_STATE) {
            lastSafing = fault;
        } else if (callback == Callback.SHUTDOWN) {
            opened.decrementAndGet();
            shutdownFailed = fault.throwing() || fault.nanos() == Timeline.NEVER;
        }
        if (callback == Callback.TICK) {
            ticks.incrementAndGet();
        } else {
            rig.order.add(name + "." + NAMES.get(callback.ordinal()));
            seen.add(new Seen(NAMES.get(callback.ordinal()), rig.now()));
        }
        return fault;
    }

    @Override
    public Throwable before(Callback callback) {
        Fault fault = begin(callback);
        announced.incrementAndGet(callback.ordinal());
        if (fault.interruptible()) {
            rig.robot.virtualClock().block();
        } else {
            rig.robot.virtualClock().spend(fault.nanos());
        }
        if (fault.throwing()) {
            aboutToThrow.add(callback);
        }
        return null;
    }

    private void call(Callback callback) throws InterruptedException {
        boolean throwing = aboutToThrow.remove(callback);
        try {
            // A stop that cannot wait for the stepping thread leaves the virtual clock, and announces no call.
            if (announced.getAndUpdate(callback.ordinal(), count -> Math.max(0, count - 1)) == 0) {
                int released = releases.get();
                Fault fault = begin(callback);
                throwing = fault.throwing();
                BooleanSupplier free = () -> releases.get() != released || rig.over;
                while (fault.interruptible() && !free.getAsBoolean()) {
                    Thread.sleep(1);
                }
                Threads.await(fault.nanos(), free);
            }
        } finally {
            if (drives(callback)) {
                turnOn();
            }
        }
        if (throwing) {
            throw BROKEN;
        }
    }

    @Override
    public void tick(TickContext ctx) throws Exception {
        if (rig.isVirtual()) {
            before(Callback.TICK);
            body.tick(ctx);
            if (aboutToThrow.remove(Callback.TICK)) {
                throw BROKEN;
            }
        } else {
            body.tick(ctx);
            call(Callback.TICK);
        }
    }

    @Override
    public void init(NodeContext ctx) throws InterruptedException {
        context = ctx;
        call(Callback.INIT);
        opened.incrementAndGet();
    }

    @Override
    public void shutdown() throws InterruptedException {
        call(Callback.SHUTDOWN);
    }

    @Override
    public void enterSafeState() {
        callUnchecked(Callback.ENTER_SAFE_STATE);
        on = false;
        long began = millisOf("safe").stream().reduce(0L, Math::max) * 1_000_000;
        if (rig.isVirtual() && rig.now() - began <= rig.robot.settings().get(Setting.STOP_TIMEOUT)) {
            lastSafing = Fault.NONE; // It may have hung, but was let go in time.
        }
    }

    @Override
    public void exitSafeState() {
        callUnchecked(Callback.EXIT_SAFE_STATE);
    }

    @Override
    public void onError(Throwable error) {
        callUnchecked(Callback.ON_ERROR);
    }

    private void callUnchecked(Callback callback) {
        try {
            call(callback);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }
}
