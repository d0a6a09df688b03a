package dev.tactus.examples.snippets;

import static dev.tactus.Units.secs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tactus.Scheduler;
import dev.tactus.StartException;
import dev.tactus.examples.snippets.SafeDrive.Stick;
import dev.tactus.testkit.TactusExtension;
import dev.tactus.testkit.TestRobot;
import dev.tactus.testkit.TopicProbe;
import java.io.IOException;
import java.net.BindException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(TactusExtension.class)
@Timeout(60)
class UdpJoystickTest {
    private final UdpJoystick joystick = new UdpJoystick(0);

    private void send(int... bytes) throws IOException {
        ByteBuffer packet = ByteBuffer.allocate(bytes.length);
        for (int value : bytes) {
            packet.put((byte) value);
        }
        try (DatagramChannel sender = DatagramChannel.open()) {
            sender.send(packet.flip(), joystick.channel().getLocalAddress());
        }
    }

    /** A step runs the tick on this thread, so each has its datagram sent first. */
    private TopicProbe<Stick> listening(TestRobot robot) throws IOException {
        robot.add("joystick", joystick).asyncIo().blocking().driver().build();
        TopicProbe<Stick> sticks = robot.probe(SafeDrive.STICK);
        robot.scheduler().tick();
        send(0, 0);
        robot.step();
        return sticks;
    }

    @Test
    void whatQueuedUpDuringAPauseIsNeverPublished(TestRobot robot) throws IOException {
        TopicProbe<Stick> sticks = listening(robot);
        send(32, 0);
        robot.step();

        for (int i = 0; i < 5; i++) {
            send(127, 127);
        }
        long ticks = robot.node("joystick").metrics().totalTicks();
        robot.pauseProcess(secs(1))
                .stepUntil(() -> robot.node("joystick").metrics().totalTicks() > ticks, secs(2));
        send(-64, 32);
        robot.step();

        assertThat(sticks.messages()).containsExactly(new Stick(0.25, 0), new Stick(-0.5, 0.25));
    }

    @Test
    void aDatagramOfAnotherLengthIsIgnored(TestRobot robot) throws IOException {
        TopicProbe<Stick> sticks = listening(robot);
        send(127);
        send(127, 127, 127);
        send(64, 0);
        robot.step(3);

        assertThat(sticks.messages()).containsExactly(new Stick(0.5, 0));
    }

    @Test
    void aPortThatIsTakenFailsTheStartAndLeavesNothingOpen(TestRobot robot) throws IOException {
        try (DatagramSocket taken = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            UdpJoystick second = new UdpJoystick(taken.getLocalPort());
            robot.add("joystick", second).asyncIo().blocking().build();
            robot.allowErrors("joystick");

            assertThatThrownBy(robot::step).isInstanceOf(StartException.class).hasCauseInstanceOf(BindException.class);
            assertThat(second.channel().isOpen()).isFalse();
        }
    }

    @Test
    void onTheRealClockItDrivesTheMotorsAndAStopEndsItsWait() throws Exception {
        CountDownLatch started = new CountDownLatch(1);
        CountDownLatch driven = new CountDownLatch(1);
        try (Scheduler robot = Scheduler.create().verbose(false)) {
            SafeDrive.assemble(robot, joystick, (left, right) -> {
                if (left > 0) {
                    driven.countDown();
                }
            });
            robot.add("started", ctx -> started.countDown()).build();
            CompletableFuture<Void> run = CompletableFuture.runAsync(robot::run, task -> new Thread(task).start());
            started.await();
            do {
                send(64, 0);
            } while (!driven.await(20, TimeUnit.MILLISECONDS));

            robot.stop();
            run.get();
            assertThat(joystick.channel().isOpen()).isFalse();
            assertThat(robot.metrics()).allMatch(node -> node.errorsCount() == 0);
        }
    }
}
