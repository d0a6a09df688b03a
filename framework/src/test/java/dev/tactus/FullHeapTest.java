package dev.tactus;

import static dev.tactus.Units.secs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tactus.blackbox.Blackbox;
import dev.tactus.blackbox.Verdict;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** An emergency stop needs no free heap. Each case fills the heap of a JVM of its own, and keeps it full. */
class FullHeapTest {

    static Stream<Arguments> cases() {
        return Stream.of("-XX:+UseZGC", "-XX:+UseG1GC")
                .flatMap(collector -> Stream.of("fatal", "button", "hang", "stale", "stepped")
                        .map(how -> Arguments.of(collector, how)));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void theMotorGoesOff(String collector, String how, @TempDir Path folder) throws Exception {
        try (ChildJvm child =
                new ChildJvm(List.of(), List.of(collector, "-Xmx64m"), Victim.class, how, folder.toString())) {
            assertThat(child.awaitSuccess()).contains("the motor is off");
        }
        assertThat(Files.exists(folder.resolve("latch"))).isEqualTo(!how.equals("stale"));
        try (Blackbox box = Blackbox.open(folder)) {
            assertThat(box.verdict()).isEqualTo(how.equals("stale") ? Verdict.CLEAN : Verdict.EMERGENCY_STOP);
        }
    }

    /** The robot. Once the heap is full, nothing here allocates until the verdict is in. */
    static final class Victim implements Node {
        private static final Topic<String> COMMAND = Topic.of("command", String.class);

        private volatile boolean on;
        private volatile boolean full;
        private volatile Object[] leak;
        private boolean hangs;

        @Override
        public void tick(TickContext ctx) {
            on = true;
            while (hangs && full) {
                LockSupport.parkNanos(1_000_000);
            }
        }

        @Override
        public void enterSafeState() {
            on = false;
        }

        /** Down to the last few bytes, and returns the last error. */
        private OutOfMemoryError fill() {
            OutOfMemoryError last = null;
            for (int size = 1 << 16; size > 0; size >>= 4) {
                try {
                    while (true) {
                        Object[] more = new Object[size];
                        more[0] = leak;
                        leak = more;
                    }
                } catch (OutOfMemoryError e) {
                    last = e;
                }
            }
            full = true;
            return last;
        }

        private static Scheduler assemble(Victim motor, String how, Path folder) {
            boolean fatal = how.equals("fatal");
            boolean stale = how.equals("stale");
            boolean stepped = how.equals("stepped");
            Scheduler robot = Scheduler.create()
                    .verbose(false)
                    .emergencyLatch(folder.resolve("latch"))
                    .blackbox(1, folder)
                    .withRecording(folder)
                    .stopTimeout(secs(5));
            robot.add("pilot", ctx -> {
                        if (!(stale && motor.full)) {
                            ctx.publish(COMMAND, how);
                        }
                    })
                    .writes(COMMAND)
                    .build();
            robot.add("leak", ctx -> {
                        if (ctx.tick() == 20) {
                            OutOfMemoryError error = motor.fill();
                            if (fatal) {
                                throw error;
                            }
                        }
                    })
                    .asyncIo()
                    .failurePolicy(FailurePolicy.fatal())
                    .build();
            // Collections stall every thread for long, which must not be what turns the motor off.
            NodeBuilder declared = robot.add("motor", motor);
            if (!stepped) {
                declared.actuator()
                        .critical()
                        .watchdog(secs(motor.hangs ? 2 : 50))
                        .requires(COMMAND, secs(stale ? 2 : 50));
            }
            declared.build();
            return robot;
        }

        public static void main(String[] args) throws Exception {
            Victim motor = new Victim();
            Path folder = Path.of(args[1]);
            File latch = folder.resolve("latch").toFile();
            boolean stepped = args[0].equals("stepped");
            boolean button = stepped || args[0].equals("button");
            boolean stale = args[0].equals("stale");
            motor.hangs = args[0].equals("hang");
            String reason = "button";
            Scheduler robot = assemble(motor, args[0], folder);
            LockSupport.parkNanos(1);
            Thread.sleep(1);
            boolean latched = latch.exists();
            if (stepped) {
                // With nothing declared it has no thread ready, so the caller makes the calls.
                robot.tickOnce();
                motor.fill();
            } else {
                Thread runner = new Thread(robot::run);
                runner.setDaemon(true);
                runner.start();
            }
            while (!motor.full || (button && !motor.on)) {
                Thread.sleep(10);
            }
            if (button) {
                robot.emergencyStop(reason);
            }
            for (int i = 0; i < 3000 && (motor.on || !(stale || latched)); i++) {
                Thread.sleep(10);
                latched = latch.exists();
            }
            boolean off = !motor.on;
            Thread.sleep(500); // The run ends with the heap still full.
            motor.leak = null;
            motor.full = false;
            System.out.println(off ? "the motor is off" : "the motor is on");
            robot.close();
        }
    }
}
