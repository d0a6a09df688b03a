package dev.tactus.replay.internal;

import dev.tactus.ConfigurationException;
import dev.tactus.Scheduler;
import dev.tactus.blackbox.RunInfo;
import dev.tactus.blackbox.internal.text.Text;
import dev.tactus.internal.config.Checks;
import dev.tactus.internal.config.Setting;
import dev.tactus.internal.config.Settings;
import dev.tactus.internal.engine.DefaultScheduler;
import dev.tactus.internal.event.Callback;
import dev.tactus.internal.event.Sink;
import dev.tactus.internal.node.NodeRunner;
import dev.tactus.internal.node.NodeSlot;
import dev.tactus.internal.plan.Layout;
import dev.tactus.internal.record.Call;
import dev.tactus.internal.record.RecordingFile;
import dev.tactus.internal.run.Pauses;
import dev.tactus.internal.run.RunControl;
import dev.tactus.internal.run.Services;
import dev.tactus.internal.time.Timeline;
import dev.tactus.internal.time.VirtualClock;
import dev.tactus.internal.topic.Topics;
import dev.tactus.internal.util.Threads;
import dev.tactus.replay.Replay;
import dev.tactus.replay.ReplayResult;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The one implementation of {@link Replay}. The recording stands in for the lanes, the clock and the policies. */
public final class Player implements Replay {
    final RecordingFile file;
    final Settings settings;
    final Topics topics;
    private final NodeRunner runner;
    private final Map<String, NodeSlot> nodes = new LinkedHashMap<>();
    private final Set<String> only = new LinkedHashSet<>();
    private double speed = Double.POSITIVE_INFINITY;
    private boolean keepGoing;

    /** By the recording's index, the nodes that are replayed. Null until the first step. */
    private @Nullable ReplayTap @Nullable [] taps;

    private @Nullable Call upcoming;
    private @Nullable ReplayTap calling;
    private @Nullable Thread caller;
    private long beganAt;
    private long ticks;
    private long endNanos;
    private boolean closed;
    private ReplayResult.@Nullable Difference difference;
    private @Nullable String gap;
    private @Nullable ConfigurationException mismatch;

    /** See {@link Replay#of}. */
    public Player(Path recording, Scheduler robot) {
        DefaultScheduler scheduler = DefaultScheduler.of(robot);
        try {
            file = new RecordingFile(recording);
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
        Layout layout;
        try {
            layout = scheduler.retire();
        } catch (RuntimeException e) {
            close();
            throw e;
        }
        settings = scheduler.settings().with(Setting.SEED, file.seed);
        topics = scheduler.topics();
        Sink deaf = (kind, node, time, value, limit, other, detail) -> {};
        Services services = new Services(
                settings, new Timeline(new VirtualClock(), layout.cycle()), deaf, new RunControl(), new Pauses(deaf));
        runner = new NodeRunner(services);
        NodeSlot.allOf(layout, topics, services).forEach(node -> nodes.put(node.spec.name(), node));
    }

    private NodeSlot known(String name) {
        NodeSlot node = nodes.get(name);
        if (node == null) {
            throw Checks.unknownNode(name, nodes.keySet());
        }
        if (node.spec.wiring().driver()) {
            throw new ConfigurationException(
                    "node '" + name + "' is a driver, which a replay never runs. Name another");
        }
        return node;
    }

    @Override
    public Replay only(String... nodeNames) {
        if (taps != null) {
            throw new IllegalStateException("the replay has begun. Choose its nodes first");
        }
        Checks.atLeast("the number of nodes to replay", nodeNames.length, 1);
        Arrays.stream(nodeNames).forEach(name -> only.add(known(name).spec.name()));
        return this;
    }

    @Override
    public Replay speed(double factor) {
        if (!(factor > 0)) {
            throw new ConfigurationException("the speed is " + factor + ". Give a factor above zero");
        }
        speed = factor;
        beganAt = System.nanoTime() - (long) (endNanos / factor);
        return this;
    }

    @Override
    public Replay keepGoing() {
        keepGoing = true;
        return this;
    }

    private @Nullable ReplayTap[] match() {
        List<String> recorded =
                file.info.nodes().stream().map(RunInfo.Node::name).toList();
        Set<String> wanted = !only.isEmpty()
                ? only
                : nodes.keySet().stream()
                        .filter(name -> !Objects.requireNonNull(nodes.get(name))
                                .spec
                                .wiring()
                                .driver())
                        .collect(Collectors.toCollection(LinkedHashSet::new));
        Set<String> notRecorded = new LinkedHashSet<>(wanted);
        recorded.forEach(notRecorded::remove);
        List<String> notHere = IntStream.range(0, only.isEmpty() ? recorded.size() : 0)
                .filter(id -> !file.drivers.get(id))
                .mapToObj(recorded::get)
                .filter(name -> !nodes.containsKey(name))
                .toList();
        if (!notRecorded.isEmpty() || !notHere.isEmpty() || wanted.isEmpty()) {
            throw new ConfigurationException(
                    Text.oneLine(
                            file.path + " was recorded from other nodes. Only in the recording: " + notHere
                                    + ". Only in this robot: " + notRecorded
                                    + ". Add the missing ones, or name the nodes to replay: in Replay.only, or after the file in assertReplaysIdentically"));
        }
        @Nullable ReplayTap[] matched = new ReplayTap[recorded.size()];
        for (int id = 0; id < matched.length; id++) {
            if (wanted.contains(recorded.get(id))) {
                NodeSlot node = known(recorded.get(id));
                ReplayTap tap = new ReplayTap(node, this);
                node.setTap(tap);
                matched[id] = tap;
            }
        }
        beganAt = System.nanoTime();
        return matched;
    }

    /** The next call to replay, or null if the replay is over. */
    private @Nullable Call peek() {
        if (taps == null) {
            taps = match();
        }
        try {
            while (upcoming == null && !closed && gap == null && (difference == null || keepGoing)) {
                Call call = file.next();
                if (file.hasGap()) {
                    gap = String.join("; ", file.losses());
                } else if (call == null) {
                    break;
                } else if (call.node() >= 0 && taps[call.node()] != null) {
                    upcoming = call;
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
        return upcoming;
    }

    @Override
    public boolean stepTo(String nodeName, long tick) {
        known(nodeName);
        for (Call next = peek(); next != null; next = peek()) {
            if (next.callback() == Callback.TICK
                    && next.tick() == tick
                    && file.info.nodes().get(next.node()).name().equals(nodeName)) {
                return true;
            }
            step();
        }
        return false;
    }

    @Override
    public boolean step() {
        Call call = peek();
        if (call == null) {
            return false;
        }
        upcoming = null;
        endNanos = Math.max(endNanos, call.nowNanos());
        if (speed != Double.POSITIVE_INFINITY) {
            Threads.await(beganAt + (long) (endNanos / speed) - System.nanoTime(), () -> false);
        }
        ticks += call.callback() == Callback.TICK ? 1 : 0;
        play(Objects.requireNonNull(Objects.requireNonNull(taps)[call.node()]), call);
        if (mismatch != null) {
            throw mismatch;
        }
        return true;
    }

    private void play(ReplayTap tap, Call call) {
        tap.expect(call);
        calling = tap;
        caller = Thread.currentThread();
        runner.replay(tap.node, call.callback());
        calling = null;
    }

    boolean isCalling(ReplayTap tap) {
        return caller == Thread.currentThread() && calling == tap;
    }

    /** What follows a gap or a mismatch is no difference of the node's making. */
    void found(ReplayResult.Difference found) {
        if (difference == null && gap == null && mismatch == null) {
            difference = found;
        }
    }

    /** Ends the replay after this call, as a gap does. */
    void giveUp(String why) {
        if (gap == null && difference == null) {
            gap = why;
        }
    }

    /** Ends the node's call, and the replay, if this message's contents are not in the recording. */
    void require(Call.Message message) {
        if (message.bytes() == null) {
            gap = "a message of topic '" + Text.oneLine(message.topic().name())
                    + "' was not recorded, for want of a codec";
            throw new IllegalStateException(gap);
        }
    }

    /** Notes a mismatch, which the node that meets it would otherwise take for a failure of its own. */
    <T> T guarded(Supplier<T> work) {
        try {
            return work.get();
        } catch (ConfigurationException e) {
            mismatch = e;
            throw e;
        }
    }

    @Override
    public ReplayResult run() {
        try {
            while (step()) {
                // Each step compares as it goes.
            }
            if (ticks == 0 && gap == null && difference == null) {
                gap = "the recording holds no tick of these nodes";
            }
            return new Outcome(
                    ticks, endNanos, !file.wasClosed(), Optional.ofNullable(difference), Optional.ofNullable(gap));
        } finally {
            close();
        }
    }

    @Override
    public void close() {
        if (closed) {
            return;
        }
        closed = true;
        for (int id = taps == null ? -1 : taps.length - 1; taps != null && id >= 0; id--) {
            ReplayTap tap = taps[id];
            if (tap != null && tap.up) {
                play(tap, new Call(Callback.SHUTDOWN, id, false, tap.tick(), tap.nowNanos(), 0, List.of(), ""));
            }
        }
        try {
            file.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
