package dev.tactus.cli;

import dev.tactus.blackbox.BlackboxException;
import dev.tactus.blackbox.NodeStatus;
import dev.tactus.blackbox.internal.analysis.Summary;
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

    /** A run that died went on after its status was last written. */
    private static long lengthOf(Summary summary) {
        return summary.statuses.stream()
                .mapToLong(NodeStatus::lastStartNanos)
                .reduce(summary.run.status().timeNanos(), Math::max);
    }

    @Override
    public Integer call() throws IOException {
        Path where = folder == null ? BlackboxCommand.defaultFolder() : folder;
        List<Path> runs = new RunFolder(where).runs();
        Table table = new Table(4, "file", "name", "started", "outcome", "length");
        List<String> unreadable = new ArrayList<>();
        for (Path file : runs) {
            try (RunReader run = RunReader.open(file)) {
                Summary summary = Summary.ofEvents(run);
                table.row(
                        file.getFileName(),
                        run.info().name(),
                        run.info().startedAt(),
                        Text.lowerCase(summary.outcome()),
                        Text.time(lengthOf(summary)));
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
