package dev.tactus.internal.event;

import dev.tactus.blackbox.EventKind;
import dev.tactus.blackbox.internal.format.Kinds;
import dev.tactus.blackbox.internal.text.EventText;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/**
 * Turns events into log lines, away from the threads that report them. The first of its kind is logged at once. Repeats
 * are counted, and logged as one line after 1 s, then 2 s, and so on up to a minute, and at the end. An event that
 * finds its queue full loses its details but is still counted.
 */
public final class EventLog implements Sink {
    private static final EventKind[] KINDS = EventKind.values();
    private static final long FIRST_GAP_NANOS = 1_000_000_000L;
    private static final long LONGEST_GAP_NANOS = 60_000_000_000L;

    /** A node that builds a new text for each warning must not fill the heap or the log. */
    private static final int MAX_VARIANTS = 16;

    /** Events that are logged as repeats of each other. */
    private static final class Series {
        Report latest;
        long count;
        long logged;
        long quietUntil;
        long gap = FIRST_GAP_NANOS;

        Series(Report first) {
            latest = first;
        }
    }

    private final Logger logger = LoggerFactory.getLogger("dev.tactus.Scheduler");
    /** Misses, overruns and hand-overs, which an untuned laptop has all the time, can be silenced apart from the rest. */
    private final Logger timingLogger = LoggerFactory.getLogger("dev.tactus.Scheduler.timing");

    private final String prefix;
    private final boolean verbose;
    private final EventText text;
    private final EventQueue frequent = new EventQueue(2048);
    private final EventQueue rare = new EventQueue(512);

    /** For each node and kind, the events that found no room. */
    private final AtomicLongArray overflow;

    private final AtomicBoolean overflowed = new AtomicBoolean();

    // The draining thread's.
    private final Map<Integer, Map<String, Series>> series = new HashMap<>();
    private final Set<Series> unlogged = new LinkedHashSet<>();
    private final List<Report> batch = new ArrayList<>();
    private final Consumer<Report> toBatch = batch::add;

    /** A log for the named scheduler, whose nodes are given in running order. */
    public EventLog(String schedulerName, List<String> nodeNames, boolean verbose) {
        prefix = schedulerName + ": ";
        this.verbose = verbose;
        text = new EventText(nodeNames);
        overflow = new AtomicLongArray((nodeNames.size() + 1) * KINDS.length);
    }

    @Override
    public Optional<Sink> ofTicks() {
        return Optional.empty();
    }

    @Override
    public void event(EventKind kind, int node, long time, long value, long limit, int other, @Nullable Object detail) {
        if (kind != EventKind.IGNORED_ERROR
                && kind != EventKind.NOTE
                && !(Kinds.isFrequent(kind) ? frequent : rare).offer(kind, node, time, value, limit, other, detail)) {
            overflow.incrementAndGet(index(node, kind));
            overflowed.set(true);
        }
    }

    private static int index(int node, EventKind kind) {
        return (node + 1) * KINDS.length + kind.ordinal();
    }

    /** Logs what is due by {@code now}. It may block on the log's output, so never call it on a lane. */
    public synchronized void drain(long now) {
        frequent.drain(toBatch);
        rare.drain(toBatch);
        if (!batch.isEmpty()) {
            batch.sort(Comparator.comparingLong(Report::time));
            batch.forEach(event -> take(event, now));
            batch.clear();
        }
        if (overflowed.get() && overflowed.getAndSet(false)) {
            countOverflow();
        }
        if (!unlogged.isEmpty()) {
            unlogged.stream().filter(due -> now >= due.quietUntil).toList().forEach(due -> log(due, now));
        }
    }

    /** Logs every count that is still owed, then the closing report. */
    public synchronized void close(Supplier<String> report) {
        drain(Long.MAX_VALUE / 2);
        List.copyOf(unlogged).forEach(owed -> log(owed, 0));
        if (verbose) {
            logger.info("{}", report.get());
        }
    }

    private void take(Report event, long now) {
        if (event.kind() == EventKind.NOTICE || event.kind() == EventKind.DEGRADED) {
            write(event.kind(), levelOf(event), text.line(event.toEvent()), null);
            return;
        }
        Map<String, Series> variants =
                series.computeIfAbsent(index(event.node(), event.kind()), unused -> new LinkedHashMap<>());
        String variant = variantOf(event);
        if (variants.size() >= MAX_VARIANTS && !variants.containsKey(variant)) {
            variant = "";
        }
        Series repeats = variants.computeIfAbsent(variant, unused -> new Series(event));
        repeats.latest = event;
        repeats.count++;
        unlogged.add(repeats);
        if (repeats.count == 1) {
            log(repeats, now);
        }
    }

    private static String variantOf(Report event) {
        Object detail = event.detail();
        if (detail instanceof Throwable) {
            return detail.getClass().getName() + (event.kind() == EventKind.CALLBACK_FAILED ? event.value() : 0);
        }
        String words = detail instanceof String || detail instanceof Enum<?> ? detail.toString() : "";
        boolean namesCallback = event.kind() == EventKind.CALLBACK_SLOW || event.kind() == EventKind.CALLBACK_STUCK;
        return words + levelOf(event) + (namesCallback ? event.value() : 0);
    }

    /** Adds each lost event to the latest series of its node and kind, which it most likely belongs to. */
    private void countOverflow() {
        for (int i = 0; i < overflow.length(); i++) {
            long lost = overflow.get(i) == 0 ? 0 : overflow.getAndSet(i, 0);
            if (lost == 0) {
                continue;
            }
            Optional<Series> likeliest = series.getOrDefault(i, Map.of()).values().stream()
                    .max(Comparator.comparingLong(repeats -> repeats.latest.time()));
            if (likeliest.isPresent()) {
                likeliest.get().count += lost;
                unlogged.add(likeliest.get());
            } else {
                EventKind kind = KINDS[i % KINDS.length];
                String subject = text.subject(i / KINDS.length - 1);
                String line = subject + "had " + lost + " " + kind + " events, too fast to keep their details";
                write(kind, levelOf(kind), line, null);
            }
        }
    }

    private void log(Series repeats, long now) {
        Report event = repeats.latest;
        boolean withStack = repeats.logged == 0 && event.kind() != EventKind.EMERGENCY_STOP;
        write(
                event.kind(),
                levelOf(event),
                text.line(event.toEvent()) + (repeats.count == 1 ? "" : " (" + repeats.count + " times in all)"),
                withStack && event.detail() instanceof Throwable error ? error : null);
        repeats.logged = repeats.count;
        repeats.quietUntil = now + repeats.gap;
        repeats.gap = Math.min(LONGEST_GAP_NANOS, repeats.gap * 2);
        unlogged.remove(repeats);
    }

    /** To be held until the first message, and to be made safe as declared, is how every run goes. */
    private static Level levelOf(Report event) {
        boolean routine = switch (event.kind()) {
            case HELD -> event.value() == -1;
            case RELEASED -> event.value() == 0;
            case SAFE_STATE_ENTERED -> event.value() == 1;
            default -> false;
        };
        return routine ? Level.INFO : levelOf(event.kind());
    }

    private static Level levelOf(EventKind kind) {
        return switch (kind) {
            case WARMUP_MISS, PAUSE -> Level.DEBUG;
            case NOTICE, SAFE_STATE_EXITED, RECOVERED -> Level.INFO;
            case ERROR, CALLBACK_FAILED, CALLBACK_STUCK, ISOLATED, EMERGENCY_STOP -> Level.ERROR;
            default -> Level.WARN;
        };
    }

    private void write(EventKind kind, Level level, String line, @Nullable Throwable stack) {
        if (verbose || level == Level.WARN || level == Level.ERROR) {
            Logger target = switch (kind) {
                case DEADLINE_MISS, BUDGET_OVERRUN, HANDED_OVER -> timingLogger;
                default -> logger;
            };
            try {
                target.atLevel(level).setCause(stack).log("{}", prefix + line);
            } catch (RuntimeException e) {
                // The back end ran the user's exception's own methods, and one of them threw.
                target.atLevel(level).log("{}", prefix + line);
            }
        }
    }
}
