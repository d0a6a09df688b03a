package dev.tactus.testkit;

import dev.tactus.Frequency;
import dev.tactus.Health;
import dev.tactus.MissCause;
import dev.tactus.NodeMetrics;
import dev.tactus.RtStats;
import dev.tactus.Units;
import dev.tactus.blackbox.internal.text.Text;
import java.time.Duration;

/**
 * One node's figures as they stand, and checks on them. A failed check prints the recent schedule.
 * For the test's thread.
 */
public final class NodeChecks {
    private static final int TICKS_IN_A_ROUND = 1000;
    private static final int ROUNDS = 4;

    private final TestRobot robot;
    private final String name;
    private final ScriptedNode node;
    private final Journal journal;

    NodeChecks(TestRobot robot, String name, ScriptedNode node, Journal journal) {
        this.robot = robot;
        this.name = name;
        this.node = node;
        this.journal = journal;
    }

    /** A snapshot of its figures. */
    public NodeMetrics metrics() {
        return robot.scheduler().metrics().get(robot.idOf(name));
    }

    /** A snapshot of its timing. Fails unless it is a real-time node. */
    public RtStats rtStats() {
        return robot.scheduler()
                .rtStats(name)
                .orElseThrow(() -> journal.failure("node '" + name + "' has no deadline, since it is not RT", null));
    }

    private NodeChecks check(boolean holds, String expected, Object found) {
        if (!holds) {
            throw journal.failure("expected node '" + name + "' " + expected + ", but found " + found, null);
        }
        return this;
    }

    /** Checks how many of its ticks have ended. */
    public NodeChecks assertTicks(long ticks) {
        long found = metrics().totalTicks();
        return check(found == ticks, "to have ticked " + ticks + " times", found);
    }

    /** Checks that it has ticked at this rate since the start, to within one tick. */
    public NodeChecks assertRate(Frequency rate) {
        NodeMetrics figures = metrics();
        double expected = rate.hertz() * figures.uptimeSeconds();
        return check(
                figures.totalTicks() > 0 && Math.abs(figures.totalTicks() - expected) < 1 + 1e-9,
                "to tick at " + rate,
                figures.totalTicks() + " ticks in " + Text.number(figures.uptimeSeconds()) + " s");
    }

    /** Checks how many deadlines it has missed. */
    public NodeChecks assertMisses(long misses) {
        long found = rtStats().deadlineMisses();
        return check(found == misses, "to have missed " + misses + " deadlines", found);
    }

    /** Checks how many deadlines it has missed for one cause. */
    public NodeChecks assertMisses(long misses, MissCause cause) {
        long found = rtStats().deadlineMisses(cause);
        return check(found == misses, "to have missed " + misses + " deadlines through " + cause, found);
    }

    /** Checks that it is in its safe state. */
    public NodeChecks assertSafe() {
        return check(metrics().inSafeState(), "to be in its safe state", "that it is not");
    }

    /** Checks that it is not in its safe state. */
    public NodeChecks assertNotSafe() {
        return check(!metrics().inSafeState(), "not to be in its safe state", "that it is");
    }

    /** Checks that it is held, for want of a topic that it requires or by its latch, and is in its safe state. */
    public NodeChecks assertHeld() {
        return check(metrics().isHeld(), "to be held", "that it is not").assertSafe();
    }

    /** Checks that it is not held. */
    public NodeChecks assertNotHeld() {
        return check(!metrics().isHeld(), "not to be held", "that it is");
    }

    /**
     * Stops the robot in the ordinary way, unless it has stopped, and checks that this node's {@code enterSafeState} has
     * returned with no tick, {@code init} or {@code exitSafeState} after it.
     */
    public NodeChecks assertSafeAfterStop() {
        robot.scheduler().close();
        return check(
                metrics().inSafeState() && !node.hasDrivenSinceSafe(),
                "to be safe after the stop",
                "that it is not. Only an actuator() is made safe at every stop");
    }

    /** Checks its health. */
    public NodeChecks assertHealth(Health health) {
        Health found = metrics().health();
        return check(found == health, "to be " + health, found);
    }

    /**
     * Steps the robot until a thousand ticks in a row have allocated nothing, and fails if none of four such rounds
     * does. The spare rounds are for first uses and for the JVM, which allocates a little on a thread whose code it
     * compiles.
     */
    public NodeChecks assertAllocatesNothing() {
        Duration period = robot.scheduler()
                .plan()
                .nodes()
                .get(robot.idOf(name))
                .rate()
                .orElse(Units.hz(1))
                .period();
        long bytes = 0;
        for (int round = 0; round < ROUNDS; round++) {
            bytes = node.bytesDuring(() -> {
                for (int i = 0; i < TICKS_IN_A_ROUND; i++) {
                    long before = node.ticks();
                    robot.stepUntil(() -> node.ticks() > before, period.multipliedBy(100));
                }
            });
            if (bytes == 0) {
                break;
            }
        }
        return check(bytes == 0, "to allocate nothing", bytes + " bytes in " + TICKS_IN_A_ROUND + " ticks");
    }
}
