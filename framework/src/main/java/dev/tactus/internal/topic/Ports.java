package dev.tactus.internal.topic;

import dev.tactus.NodeMetrics;
import dev.tactus.Topic;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One node's ends of all the topics that it uses. For the thread that runs the node, unless said otherwise. */
public final class Ports {
    /** So many ports are found by the identity of their keys, which touches far less memory than a hash table. */
    private static final int CHAINED = 6;

    private final Topics topics;
    private final int node;
    private final Traffic traffic;

    /** All its ports, in the order of their first use. Volatile so that a snapshot can walk them. */
    private volatile @Nullable Port<?> first;

    /** The ports beyond the first {@link #CHAINED}, if there are any. */
    private @Nullable Map<String, Port<?>> further;

    /** A node that has used no topic yet. Its messages are counted in {@code traffic}. */
    public Ports(Topics topics, int node, Traffic traffic) {
        this.node = node;
        this.topics = topics;
        this.traffic = traffic;
    }

    /** Allocates all that the node needs to read the first of these and to publish on the second. */
    public void declare(List<Topic<?>> reads, List<Topic<?>> writes) {
        for (int i = 0; i < reads.size(); i++) {
            lookUp(reads.get(i), false).prepareToRead();
            channel(reads.get(i).name()).noteAwaited();
        }
        for (int i = 0; i < writes.size(); i++) {
            lookUp(writes.get(i), false).declareWriter();
        }
    }

    /** The node's end of a topic, made on first use. Throws if the name is in use with another kind of key. */
    @SuppressWarnings({"unchecked", "ReferenceEquality"}) // Equal keys have the same type; identity is a short cut.
    public <T> Port<T> of(Topic<T> key) {
        Port<?> port = first;
        for (int i = 0; i < CHAINED && port != null; i++, port = port.next) {
            if (port.key == key) {
                return (Port<T>) port;
            }
        }
        return (Port<T>) lookUp(key, true);
    }

    private Port<?> lookUp(Topic<?> key, boolean forAnyUse) {
        Port<?> port = named(key.name());
        if (port == null || !port.topic().equals(key)) {
            Channel channel = topics.channel(key.name());
            port = new Port<>(channel, key, node, traffic);
            if (forAnyUse) {
                channel.noteAwaited();
                port.prepareToRead();
                port.prepareToPublish();
            }
            append(port);
        }
        port.key = key;
        return port;
    }

    private @Nullable Port<?> named(String name) {
        Port<?> port = further == null ? null : further.get(name);
        if (port != null) {
            return port;
        }
        port = first;
        for (int i = 0; i < CHAINED && port != null; i++, port = port.next) {
            if (port.topic().name().equals(name)) {
                return port;
            }
        }
        return null;
    }

    private void append(Port<?> added) {
        Port<?> last = first;
        if (last == null) {
            first = added;
            return;
        }
        int before = 1;
        for (Port<?> next = last.next; next != null; next = next.next) {
            last = next;
            before++;
        }
        last.next = added;
        if (before >= CHAINED) {
            further = further == null ? new HashMap<>() : further;
            further.put(added.topic().name(), added);
        }
    }

    /** The topic itself. Any thread. */
    public Channel channel(String name) {
        return topics.channel(name);
    }

    long readUpTo(String name) {
        Port<?> port = named(name);
        return port == null ? 0 : port.readUpTo();
    }

    /** How the node keeps up with each topic that it polls. Any thread. */
    public List<NodeMetrics.Input> inputs() {
        return Stream.<Port<?>>iterate(first, Objects::nonNull, port -> port.next)
                .flatMap(port -> port.input().stream())
                .sorted(Comparator.comparing(NodeMetrics.Input::topic))
                .toList();
    }
}
