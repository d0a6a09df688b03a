package dev.tactus.examples.snippets;

import dev.tactus.Node;
import dev.tactus.NodeContext;
import dev.tactus.TickContext;
import dev.tactus.examples.snippets.SafeDrive.Stick;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A {@code blocking()} driver for a joystick that sends two signed bytes, 20 times a second or more. Datagrams queue up
 * while the process stands still, and would look fresh once published. So after any gap it drops all that has come.
 */
final class UdpJoystick implements Node {
    private static final long LONGEST_GAP_NANOS = 100_000_000;

    private final int port;
    private final ByteBuffer packet = ByteBuffer.allocate(16);
    private volatile @Nullable DatagramChannel channel;
    private long heardAt = Long.MIN_VALUE;

    /** One that listens on this port of the loopback address; 0 picks a free one. */
    UdpJoystick(int port) {
        this.port = port;
    }

    @Override
    public void init(NodeContext ctx) throws IOException {
        channel = DatagramChannel.open();
        try {
            channel().bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
        } catch (IOException e) {
            shutdown(); // The scheduler calls it only after an init that returned.
            throw e;
        }
    }

    @Override
    public void tick(TickContext ctx) throws IOException {
        channel().receive(packet.clear());
        long now = ctx.clockNanos();
        if (now > heardAt + LONGEST_GAP_NANOS) {
            dropBacklog();
        } else if (packet.position() == 2) {
            ctx.publish(SafeDrive.STICK, new Stick(packet.get(0) / 128.0, packet.get(1) / 128.0), now);
        }
        heardAt = now;
    }

    private void dropBacklog() throws IOException {
        channel().configureBlocking(false);
        while (channel().receive(packet.clear()) != null) {
            // There is no telling how old it is.
        }
        channel().configureBlocking(true);
    }

    @Override
    public void shutdown() throws IOException {
        channel().close();
    }

    DatagramChannel channel() {
        return Objects.requireNonNull(channel);
    }
}
