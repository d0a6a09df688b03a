package dev.tactus.cli;

import dev.tactus.blackbox.internal.analysis.Story;
import dev.tactus.blackbox.internal.analysis.Summary;
import dev.tactus.blackbox.internal.read.RunReader;
import dev.tactus.blackbox.internal.report.HtmlReport;
import dev.tactus.blackbox.internal.text.Text;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code tactus blackbox report}. */
@Command(
        name = "report",
        description = "Writes one offline HTML page with a run's outcome, timeline, plots and events.")
final class ReportCommand extends Subcommand {
    @Parameters(paramLabel = "PATH", description = "A run's file, or a folder for its newest run.")
    private Path path = Path.of("");

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "The page to write; report.html by default.")
    private Path output = Path.of("report.html");

    @Override
    public Integer call() throws IOException {
        try (RunReader run = BlackboxCommand.open(path)) {
            Summary summary = HtmlReport.write(run, output);
            // Not on standard output, where the page itself may have gone.
            Story.losses(summary.losses).forEach(err()::println);
            err().println("Wrote " + Text.oneLine(output.toString()) + ": " + new Story(summary).headline());
        }
        return 0;
    }
}
