package dev.tactus.ardupilot.internal;

import dev.tactus.ardupilot.Task;
import dev.tactus.ardupilot.TaskTable;
import java.util.Comparator;
import java.util.stream.Stream;

/** Joins a vehicle's tasks and the common ones, as the firmware does. */
public final class Merge {
    private Merge() {}

    /** A new table of both, by priority. On a tie the vehicle's tasks come first. */
    public static TaskTable of(TaskTable vehicle, TaskTable common) {
        TaskTable merged = TaskTable.create();
        Stream.concat(vehicle.tasks().stream(), common.tasks().stream())
                .sorted(Comparator.comparingInt(Task::priority))
                .forEachOrdered(task ->
                        merged.task(task.name(), task.body(), task.rateHz(), task.maxTimeMicros(), task.priority()));
        return merged;
    }
}
