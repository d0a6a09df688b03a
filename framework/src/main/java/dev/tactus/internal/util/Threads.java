package dev.tactus.internal.util;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Starts, knows and outlives one scheduler's threads. They are daemons, so a stuck node cannot keep a JVM alive. */
public final class Threads {
    private final String prefix;
    private final Set<Thread> started = ConcurrentHashMap.newKeySet();
    private final Map<String, AtomicReference<@Nullable Throwable>> deaths = new ConcurrentHashMap<>();
    private volatile BiConsumer<String, Throwable> onDeath = (role, cause) -> {};

    /** Threads will be named {@code prefix-role}. */
    public Threads(String prefix) {
        this.prefix = prefix;
    }

    /** A thread that is not started yet. A stack size of 0 means the JVM's default. */
    public Thread create(String role, long stackBytes, Runnable body) {
        Thread thread = new Thread(null, body, prefix + "-" + role, stackBytes);
        thread.setDaemon(true);
        started.removeIf(old -> old.getState() == Thread.State.TERMINATED);
        started.add(thread);
        return thread;
    }

    /** Starts a thread that only reports. It inherits the caller's cores, so call this from an ordinary thread. */
    public Thread start(String role, Runnable body) {
        AtomicReference<@Nullable Throwable> death = new AtomicReference<>();
        deaths.put(role, death);
        Thread thread = create(role, 0, () -> {
            try {
                body.run();
            } catch (Throwable e) {
                death.set(e); // First, since what follows needs the heap.
                onDeath.accept(role, e);
            }
        });
        thread.start();
        return thread;
    }

    /** Sets who is told, on that thread, when one that only reports dies. */
    public void onDeath(BiConsumer<String, Throwable> listener) {
        onDeath = listener;
    }

    /** Tells of each of those that have died, by role. */
    public void forEachDeath(BiConsumer<String, Throwable> listener) {
        new TreeMap<>(deaths)
                .forEach((role, death) -> Optional.ofNullable(death.get()).ifPresent(e -> listener.accept(role, e)));
    }

    /** Whether a thread is one of these. */
    public boolean owns(Thread thread) {
        return started.contains(thread);
    }

    /** Whether all but the calling one have ended. */
    public boolean allEnded() {
        try {
            return started.stream().noneMatch(thread -> thread.isAlive() && thread != Thread.currentThread());
        } catch (OutOfMemoryError e) {
            return false;
        }
    }

    /**
     * Waits on the real clock until {@code done} holds or the time is up, and says which. An interrupt does not end the
     * wait and is kept. It polls, so that the threads it waits for need take no lock to tell it.
     */
    public static boolean await(long timeoutNanos, BooleanSupplier done) {
        long began = System.nanoTime();
        boolean holds = done.getAsBoolean();
        for (long waited = 0; !holds && waited < timeoutNanos; waited = System.nanoTime() - began) {
            boolean interrupted = Thread.interrupted();
            LockSupport.parkNanos(Math.min(20_000 + waited / 8, 2_000_000));
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
            holds = done.getAsBoolean();
        }
        return holds;
    }
}
