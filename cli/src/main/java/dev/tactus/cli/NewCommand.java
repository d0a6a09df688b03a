package dev.tactus.cli;

import dev.tactus.blackbox.internal.store.SafeFiles;
import dev.tactus.blackbox.internal.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code tactus new}. */
@Command(name = "new", description = "Writes a project: a small robot, its tests, JVM flags and a systemd unit.")
final class NewCommand extends Subcommand {
    /** Each resource, and where it goes. */
    private static final Map<String, String> FILES = Map.of(
            "pom.xml", "pom.xml",
            "README.md", "README.md",
            "gitignore", ".gitignore",
            "jvm.options", "jvm.options",
            "robot.service", "robot.service",
            "Robot.java.txt", "src/main/java/robot/Robot.java",
            "Oven.java.txt", "src/main/java/robot/Oven.java",
            "Playback.java.txt", "src/main/java/robot/Playback.java",
            "RobotTest.java.txt", "src/test/java/robot/RobotTest.java");

    @Parameters(paramLabel = "DIR", description = "The folder, which is made if need be. No file in it is replaced.")
    private Path folder = Path.of("");

    @Override
    public Integer call() throws IOException {
        List<String> taken = FILES.values().stream()
                .filter(name -> Files.exists(folder.resolve(name), LinkOption.NOFOLLOW_LINKS))
                .sorted()
                .toList();
        if (!taken.isEmpty()) {
            throw new IOException(folder + " already has " + String.join(", ", taken) + ". Name another folder");
        }
        for (Map.Entry<String, String> file : FILES.entrySet()) {
            Path target = folder.resolve(file.getValue()).toAbsolutePath();
            try (InputStream in = NewCommand.class.getResourceAsStream("new/" + file.getKey())) {
                Files.createDirectories(Objects.requireNonNull(target.getParent()));
                Files.copy(Objects.requireNonNull(in), target);
            } catch (IOException e) {
                throw new IOException(target + " cannot be written: " + SafeFiles.reason(e), e);
            }
        }
        out().println("Wrote " + Text.oneLine(folder.resolve("README.md").toString())
                + ", which says how to build and run the robot beside it.");
        return 0;
    }
}
