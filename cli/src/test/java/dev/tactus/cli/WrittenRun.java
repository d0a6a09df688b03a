package dev.tactus.cli;

import dev.tactus.blackbox.Event;
import dev.tactus.blackbox.EventKind;
import dev.tactus.blackbox.RunInfo;
import dev.tactus.blackbox.internal.format.Status;
import dev.tactus.blackbox.internal.store.RunWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A made-up run of one second, put down event by event by the real writer. */
final class WrittenRun {
    static final int MOTOR = 0;
    static final int ARM = 1;
    static final String ARM_NAME = "</script>\u001b[2J\narm";

    // The values of events about callbacks.
    static final int TICK = 0;
    static final int SHUTDOWN = 2;
    static final int ENTER_SAFE_STATE = 3;

    private static final long END = 1_000_000_000;

    private final RunWriter writer;
    private long now;

    WrittenRun(Path folder) throws IOException {
        List<RunInfo.Node> nodes = List.of(
                new RunInfo.Node("motor", "RT", "main", 0, 1_000_000, 0, 0),
                new RunInfo.Node(ARM_NAME, "RT", "main", 1, 1_000_000, 0, 0));
        writer = new RunWriter(RunWriter.Options.of(folder, 1 << 20, true), "rover", nodes, Map.of());
    }

    /** Sets the time of the events that follow. */
    WrittenRun at(long millis) {
        now = millis * 1_000_000;
        return this;
    }

    WrittenRun event(EventKind kind, int node) {
        return event(kind, node, 0, 0);
    }

    WrittenRun event(EventKind kind, int node, long value, long limit) {
        writer.recorder().event(kind, node, now, value, limit, Event.NO_NODE, "Oops");
        return this;
    }

    WrittenRun times(int count, EventKind kind, int node) {
        for (int i = 0; i < count; i++) {
            event(kind, node);
        }
        return this;
    }

    /** The node's {@code enterSafeState} throws. */
    WrittenRun failsToEnter(int node) {
        return event(EventKind.CALLBACK_FAILED, node, ENTER_SAFE_STATE, 0);
    }

    /** The node begins a tick that never ends. */
    WrittenRun hangs(int node) {
        writer.recorder().begin(node, 1, now);
        return this;
    }

    /** Overwrites the whole ring of events. */
    WrittenRun flood() {
        return times(5000, EventKind.NOTICE, Event.NO_NODE);
    }

    /** Puts all so far on the disk, and leaves the run going. */
    Path flush() throws IOException {
        writer.flush(END);
        return writer.file();
    }

    Path copyTo(Path file) throws IOException {
        writer.copyTo(file, END);
        return file;
    }

    /** Ends it as an engine does that has counted this many faults. */
    Path stop(Status.State state, long faults) throws IOException {
        now = END;
        return event(EventKind.STOPPED, Event.NO_NODE, faults, 0).end(state);
    }

    /** Ends it without a stop. */
    Path end(Status.State state) throws IOException {
        writer.ended(state);
        writer.close(END);
        return writer.file();
    }
}
