package dev.tactus.internal.topic;

import dev.tactus.rt.internal.Sleeper;
import java.util.Arrays;
import java.util.List;

/**
 * Decides whether an event node has unread data. A tick that reads some of it is followed by another for the rest. A
 * tick that reads none has still been told, so what was there at its start wakes the node no more. For the thread that
 * runs the node or, between its ticks, walks its lane.
 */
public final class Triggers {
    private final Ports ports;
    private final String[] names;
    private final Channel[] channels;
    private final long[] newestAtStart;
    private final long[] settled;
    private long readAtStart;

    /** Triggers on the named topics. */
    public Triggers(Ports ports, List<String> topicNames) {
        this.ports = ports;
        names = topicNames.toArray(String[]::new);
        channels = topicNames.stream().map(ports::channel).toArray(Channel[]::new);
        Arrays.stream(channels).forEach(Channel::noteAwaited);
        newestAtStart = new long[names.length];
        settled = new long[names.length];
    }

    /** Has {@code sleeper} woken by a publish on any of the topics. */
    public void wake(Sleeper sleeper) {
        for (Channel channel : channels) {
            channel.listen(sleeper);
        }
    }

    /** Whether the node should tick. */
    public boolean pending() {
        for (int i = 0; i < channels.length; i++) {
            if (channels[i].newest() > settled[i]) {
                return true;
            }
        }
        return false;
    }

    /** Makes the messages that the node was told of, and has not read, wake it once more. */
    public void remind() {
        for (int i = 0; i < channels.length; i++) {
            settled[i] = ports.readUpTo(names[i]);
        }
    }

    /** Call before each tick. */
    public void beforeTick() {
        readAtStart = 0;
        for (int i = 0; i < channels.length; i++) {
            newestAtStart[i] = channels[i].newest();
            readAtStart += ports.readUpTo(names[i]);
        }
    }

    /** Call after each tick. */
    public void afterTick() {
        long read = 0;
        for (int i = 0; i < channels.length; i++) {
            long upTo = ports.readUpTo(names[i]);
            read += upTo;
            settled[i] = Math.max(settled[i], upTo);
        }
        if (read == readAtStart) {
            for (int i = 0; i < channels.length; i++) {
                settled[i] = Math.max(settled[i], newestAtStart[i]);
            }
        }
    }
}
