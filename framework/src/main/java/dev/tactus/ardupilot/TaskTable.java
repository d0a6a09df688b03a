package dev.tactus.ardupilot;

import dev.tactus.ConfigurationException;
import dev.tactus.Node;
import dev.tactus.internal.config.Checks;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Tasks in order of priority, as a vehicle's source lists them. Each call that adds one returns this table, or throws
 * {@link ConfigurationException} if its priority is below the last one's or it is the 256th. One thread.
 */
public final class TaskTable {
    /** The firmware counts its tasks in a byte. */
    private static final int MAX_TASKS = 255;

    private final List<Task> tasks = new ArrayList<>();

    private TaskTable() {}

    /** An empty table. */
    public static TaskTable create() {
        return new TaskTable();
    }

    /** Adds a {@code FAST_TASK}: priority 0, in every loop. Like the firmware, it puts a star after the name. */
    public TaskTable fast(String name, Runnable fn) {
        return fast(name, asNode(fn));
    }

    /** As {@link #fast(String, Runnable)}, for a task that uses topics or has a safe state. */
    public TaskTable fast(String name, Node fn) {
        return add(new Task(Checks.name("task", name).endsWith("*") ? name : name + "*", fn, 0, 0, 0));
    }

    /** Adds a {@code SCHED_TASK}; see {@link Task}. */
    public TaskTable task(String name, Runnable fn, double rateHz, int maxTimeMicros, int priority) {
        return task(name, asNode(fn), rateHz, maxTimeMicros, priority);
    }

    /** As {@link #task(String, Runnable, double, int, int)}, for a task that uses topics or has a safe state. */
    public TaskTable task(String name, Node fn, double rateHz, int maxTimeMicros, int priority) {
        return add(new Task(name, fn, (float) rateHz, maxTimeMicros, priority));
    }

    private static Node asNode(Runnable fn) {
        Objects.requireNonNull(fn, "fn");
        return ctx -> fn.run();
    }

    private TaskTable add(Task task) {
        if (tasks.size() == MAX_TASKS) {
            throw new ConfigurationException(
                    "task '" + task.name() + "' is the 256th. The firmware holds at most 255: remove some");
        }
        Task last = tasks.isEmpty() ? task : tasks.get(tasks.size() - 1);
        if (task.priority() < last.priority()) {
            throw new ConfigurationException(
                    "task '" + task.name() + "' has priority " + task.priority() + ", after '" + last.name() + "' with "
                            + last.priority() + ". Priorities must not decrease: move the row up, or raise its number");
        }
        tasks.add(task);
        return this;
    }

    /** The tasks in order. */
    public List<Task> tasks() {
        return List.copyOf(tasks);
    }
}
