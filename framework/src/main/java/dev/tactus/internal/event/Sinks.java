package dev.tactus.internal.event;

import dev.tactus.blackbox.EventKind;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Tells several sinks in turn, and spends no time in a tick on those that only want events. */
public final class Sinks implements Sink {
    private final Sink[] all;
    private final Sink[] ofTicks;

    /** These, in this order. */
    public Sinks(List<Sink> sinks) {
        all = sinks.toArray(Sink[]::new);
        ofTicks = sinks.stream().flatMap(sink -> sink.ofTicks().stream()).toArray(Sink[]::new);
    }

    @Override
    public Optional<Sink> ofTicks() {
        return ofTicks.length > 1 ? Optional.of(this) : Arrays.stream(ofTicks).findAny();
    }

    @Override
    public void begin(int node, long number, long start) {
        for (Sink sink : ofTicks) {
            sink.begin(node, number, start);
        }
    }

    @Override
    public void value(int node, String name, long time, double value) {
        for (Sink sink : ofTicks) {
            sink.value(node, name, time, value);
        }
    }

    @Override
    public void tick(int node, long number, long release, long start, long end, int outcome) {
        for (Sink sink : ofTicks) {
            sink.tick(node, number, release, start, end, outcome);
        }
    }

    @Override
    public void event(EventKind kind, int node, long time, long value, long limit, int other, @Nullable Object detail) {
        for (Sink sink : all) {
            sink.event(kind, node, time, value, limit, other, detail);
        }
    }
}
