package dev.tactus.ardupilot;

import dev.tactus.PacingSource;
import dev.tactus.Scheduler;
import dev.tactus.ardupilot.internal.Firmware;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.function.Consumer;

/**
 * ArduPilot's {@code AP_Scheduler}, on a Tactus scheduler. Each task becomes a node on the lane {@code ardupilot}, and
 * native nodes run beside them. Configure it, call {@link #init}, and then either call {@link #loop} again and again or
 * run the scheduler itself, which gives the loop a real-time thread.
 *
 * <p>Configuration is for one thread. The figures may be read from any, and are as of the last loop that ended.
 */
public interface ApScheduler {

    /** A facade for a scheduler that has not started. */
    static ApScheduler on(Scheduler scheduler) {
        return new Firmware(scheduler);
    }

    /**
     * Sets {@code SCHED_LOOP_RATE} (50 to 2000, 400 by default), {@code SCHED_DEBUG}, {@code SCHED_OPTIONS} or {@code
     * SIM_LOOP_DELAY}. Any thread. After {@link #init} a new loop rate changes the tasks' intervals but not the loop's
     * period, as in the firmware.
     */
    ApScheduler setParameter(String name, int value);

    /** A parameter's value. Any thread. */
    int parameter(String name);

    /** Takes those four parameters from a file saved by Mission Planner, MAVProxy or QGroundControl. */
    ApScheduler loadParameters(Path file);

    /** Begins each loop when {@code source} returns, rather than by the clock. The virtual clock does not call it. */
    ApScheduler waitForSample(PacingSource source);

    /** Takes the PERF texts and overrun messages, on a thread that may block, in place of the log. */
    ApScheduler console(Consumer<String> lines);

    /** Writes a {@code PM} record to this DataFlash log at each {@link #updateLogging}. The file must not exist. */
    ApScheduler dataFlash(Path file);

    /** Sends {@code HEARTBEAT}, {@code SYS_STATUS} and the PERF texts over UDP. Needs {@code io.dronefleet.mavlink:mavlink}. */
    ApScheduler mavlink(InetSocketAddress groundStation);

    /** Adds the table's tasks to the scheduler, and sets its tick rate to the loop rate. Call it once. */
    ApScheduler init(TaskTable table);

    /** As {@link #init(TaskTable)}, with a vehicle's table and the common one merged by priority; the vehicle's win ties. */
    ApScheduler init(TaskTable vehicle, TaskTable common);

    /**
     * Waits for the next sample and runs one loop, and the native nodes that are due, on the calling thread.
     *
     * @throws dev.tactus.EmergencyStopException after an emergency stop
     */
    void loop();

    /** The loops begun, in 16 bits. */
    int ticks();

    /** For a running task: its allowed time less what it has used, not below 0. */
    int timeAvailableUsec();

    /** The firmware's load, from 0 to 1. It reads 1 on an idle system that has extra time; see {@link #realLoad}. */
    float loadAverage();

    /** The share of the time that tasks have really taken, over about the last second. */
    double realLoad();

    /** The loop rate as it was at {@link #init}. */
    int loopRateHz();

    /** The loop's period, rounded down. */
    int loopPeriodUs();

    /** The loop's period as the firmware has it, one over the loop rate. */
    float loopPeriodSeconds();

    /** The measured loop rate, smoothed. */
    float filteredLoopRateHz();

    /** The measured time of a loop, smoothed. */
    float filteredLoopTimeSeconds();

    /** The time from the last loop's start to this one's; the period in the first. */
    float lastLoopTimeSeconds();

    /** The time added to each loop's allowance because tasks have been starving, up to 5000. */
    int extraLoopUs();

    /** Reports and clears the statistics. Put it in the table as a slow task, or call it under {@link #lock}. */
    void updateLogging();

    /**
     * The firmware's {@code tasks.txt}. If bit 0 of {@code SCHED_OPTIONS} is off this turns it on, and there are rows
     * after the next {@link #updateLogging}.
     */
    String taskInfo();

    /** The loop statistics. */
    PerfInfo perfInfo();

    /** The truth about each task, in running order. */
    List<TaskStats> taskStats();

    /** The loop holds this except while it waits for a sample. Hold it briefly: the next loop waits for it. */
    Lock lock();
}
