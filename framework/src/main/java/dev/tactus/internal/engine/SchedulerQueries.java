package dev.tactus.internal.engine;

import dev.tactus.Health;
import dev.tactus.NodeMetrics;
import dev.tactus.RtStats;
import dev.tactus.Scheduler;
import dev.tactus.internal.blackbox.BlackboxSink;
import dev.tactus.internal.config.SettingsBuilder;
import dev.tactus.internal.plan.Layout;
import dev.tactus.internal.record.Recording;
import dev.tactus.internal.stats.NodeStats;
import dev.tactus.rt.Degradation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a scheduler says about its nodes and files: from the engine once there is one, and from the layout until then. */
abstract class SchedulerQueries extends SettingsBuilder<Scheduler> implements Scheduler {
    /** Set once, at the start. */
    volatile @Nullable Engine engine;

    /** The nodes that have been added so far. */
    abstract Layout layoutSoFar();

    @Override
    public long nowNanos() {
        Engine started = engine;
        return started == null ? 0 : started.timeline().logicalNow();
    }

    @Override
    public List<String> nodeList() {
        Engine started = engine;
        return started == null
                ? layoutSoFar().names()
                : started.nodes().stream().map(node -> node.spec.name()).toList();
    }

    @Override
    public List<NodeMetrics> metrics() {
        Engine started = engine;
        if (started == null) {
            return layoutSoFar().nodes().stream()
                    .map(spec -> NodeStats.blank(spec).metrics(spec, Health.HEALTHY, false, false, List.of(), 0))
                    .toList();
        }
        long uptime = nowNanos();
        return started.nodes().stream().map(node -> node.metrics(uptime)).toList();
    }

    @Override
    public Optional<RtStats> rtStats(String nodeName) {
        Engine started = engine;
        if (started != null) {
            return started.node(nodeName).flatMap(node -> node.stats.rtStats(node.pace()));
        }
        Layout layout = layoutSoFar();
        int id = layout.names().indexOf(nodeName);
        return id < 0
                ? Optional.empty()
                : NodeStats.blank(layout.nodes().get(id)).rtStats(layout.paces().get(id));
    }

    @Override
    public List<Degradation> degradations() {
        Engine started = engine;
        return started == null ? List.of() : started.outputs().degradations();
    }

    private Optional<BlackboxSink> openBlackbox() {
        return Optional.ofNullable(engine).flatMap(started -> started.outputs().blackbox);
    }

    @Override
    public Optional<Path> recordingFile() {
        return Optional.ofNullable(engine)
                .flatMap(started -> started.outputs().recording)
                .map(Recording::file);
    }

    @Override
    public Optional<Path> blackboxFile() {
        return openBlackbox().map(BlackboxSink::file);
    }

    @Override
    public void dumpBlackbox(Path file) {
        try {
            openBlackbox()
                    .orElseThrow(() -> new IllegalStateException(
                            "there is no blackbox to dump. Call blackbox(mb), and start the scheduler first"))
                    .dump(file);
        } catch (IOException e) {
            throw new UncheckedIOException("the blackbox could not be dumped: " + e.getMessage(), e);
        }
    }
}
