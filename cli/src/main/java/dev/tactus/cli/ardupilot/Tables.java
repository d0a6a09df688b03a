package dev.tactus.cli.ardupilot;

import dev.tactus.ConfigurationException;
import dev.tactus.ardupilot.Task;
import dev.tactus.ardupilot.TaskTable;
import dev.tactus.ardupilot.internal.Merge;
import dev.tactus.internal.util.TextFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A vehicle's table and the common one, read from files. */
public final class Tables {
    private static final List<String> HEADINGS = List.of("name", "rate_hz", "max_time_micros", "priority");

    private final Map<String, String> macros;
    private final boolean assumeEnabled;
    private final TaskTable vehicle = TaskTable.create();
    private final TaskTable common = TaskTable.create();
    private final List<String> notes = new ArrayList<>();
    private int rows;

    /** Empty tables. The arguments are for C++ files. */
    public Tables(Map<String, String> macros, boolean assumeEnabled) {
        this.macros = macros;
        this.assumeEnabled = assumeEnabled;
    }

    /** Adds a file's rows: all to the common table if {@code isCommon}, and else where the file says. */
    public void read(Path file, boolean isCommon) {
        int before = rows;
        int notesBefore = notes.size();
        String text = TextFile.read(file, false);
        if (file.toString().matches("(?i).*\\.(cpp|cc|cxx|h|hpp)")
                || CppTable.ROW.matcher(text).find()) {
            new CppTable(file, new Preprocessor(file, macros, assumeEnabled), this, isCommon).read(text);
        } else {
            Sheet.read(file, TextFile.read(file, true), HEADINGS).forEach(row -> add(row, isCommon));
        }
        if (rows == before) {
            throw new ConfigurationException(file
                    + (notes.size() == notesBefore
                            ? ": there is no task in this file"
                            : ": #if leaves out every task. Pass -D NAME=1, or --assume-enabled"));
        }
    }

    private void add(Sheet.Row row, boolean isCommon) {
        String table = row.text("table").toLowerCase(Locale.ROOT);
        if (!table.matches("vehicle|common") && row.cells().containsKey("table")) {
            throw row.problem("table is '" + row.text("table") + "'. Give vehicle or common");
        }
        float rate = row.text("rate_hz").equalsIgnoreCase("LOOP_RATE") ? 0 : Float.parseFloat(row.number("rate_hz"));
        int maxTime = (int) row.whole("max_time_micros", 0, 0xFFFF);
        int priority = (int) row.whole("priority", 0, 0xFF);
        try {
            add(isCommon || table.equals("common"), row.text("name"), rate, maxTime, priority);
        } catch (ConfigurationException e) {
            throw row.problem(String.valueOf(e.getMessage()));
        }
    }

    void add(boolean isCommon, String name, float rateHz, int maxTimeMicros, int priority) {
        (isCommon ? common : vehicle).task(name, ctx -> {}, rateHz, maxTimeMicros, priority);
        rows++;
        Merge.of(vehicle, common); // So that the row which makes the two too long together is the one named.
    }

    void note(String line) {
        notes.add(line);
    }

    /** The tasks in running order. They do nothing. */
    public List<Task> merged() {
        return Merge.of(vehicle, common).tasks();
    }

    /** A line for each row that was left out. */
    public List<String> notes() {
        return List.copyOf(notes);
    }
}
