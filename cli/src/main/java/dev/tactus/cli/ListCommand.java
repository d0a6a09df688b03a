package dev.tactus.cli;

import dev.tactus.blackbox.BlackboxException;
import dev.tactus.blackbox.NodeStatus;
import dev.tactus.blackbox.internal.format.Status;
import dev.tactus.blackbox.internal.read.RunReader;
import dev.tactus.blackbox.internal.store.RunFolder;
import dev.tactus.blackbox.internal.text.Table;
import dev.tactus.blackbox.internal.text.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code tactus blackbox list}. */
@Command(name = "list", description = "Lists a folder's runs, oldest first.")
final class ListCommand extends Subcommand {
    @Parameters(arity = "0..1", paramLabel = "DIR", description = "By default ./blackbox or ./blackbox-runs.")
    private @Nullable Path folder;

    private static String endingOf(RunReader run) {
        Status.State state = run.status().state();
        return Text.lowerCase(
                state == Status.State.STUCK || state == Status.State.FAILED_TO_START ? state : run.verdict());
    }

    /** A run that died went on after its status was last written. */
    private static long lengthOf(RunReader run) throws IOException {
        return run.nodes().stream()
                .mapToLong(NodeStatus::lastStartNanos)
                .reduce(run.status().timeNanos(), Math::max);
    }

    @Override
    public Integer call() throws IOException {
        Path where = folder == null ? BlackboxCommand.defaultFolder() : folder;
        List<Path> runs = new RunFolder(where).runs();
        Table table = new Table(4, "file", "name", "started", "verdict", "length");
        List<String> unreadable = new ArrayList<>();
        for (Path file : runs) {
            try (RunReader run = RunReader.open(file)) {
                table.row(
                        file.getFileName(),
                        run.info().name(),
                        run.info().startedAt(),
                        endingOf(run),
                        Text.time(lengthOf(run)));
            } catch (BlackboxException e) {
                table.row(file.getFileName(), "-", "-", "unreadable", "-");
                unreadable.add(Text.oneLine(String.valueOf(e.getMessage())));
            }
        }
        out().println(runs.isEmpty() ? Text.oneLine(where + " holds no runs.") : table);
        unreadable.forEach(out()::println);
        return 0;
    }
}
