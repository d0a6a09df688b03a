package dev.tactus.internal.safety;

import dev.tactus.StartException;
import dev.tactus.blackbox.EventKind;
import dev.tactus.blackbox.internal.store.SafeFiles;
import dev.tactus.blackbox.internal.text.Text;
import dev.tactus.internal.event.Sink;
import dev.tactus.internal.run.Services;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Objects;
import java.util.UUID;

/** The file that keeps a robot from starting after an emergency stop, until a person removes it. */
public final class EmergencyLatch {
    private static final int MOST_BYTES_SHOWN = 500;

    private final Path path;

    /** Creating a file through this needs no heap. */
    private final File file;

    /** The latch at this path. */
    public EmergencyLatch(Path path) {
        this.path = path.toAbsolutePath();
        file = this.path.toFile();
    }

    /** Throws {@link StartException} if it is set, or if it could not be. Makes its folder. */
    public void checkOpen() {
        if (Files.isDirectory(path)) {
            throw new StartException("the emergency latch " + path + " is a folder. Name a file in it", null);
        }
        if (Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
            throw new StartException(
                    "the last run ended in an emergency stop (" + cause() + "). Make sure that the robot is safe to"
                            + " start, then remove " + path,
                    null);
        }
        try {
            Path folder = Objects.requireNonNull(path.getParent());
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            // The same native call as sets the latch, which is thereby linked.
            File trial = folder.resolve(".latch-" + UUID.randomUUID()).toFile();
            if (trial.createNewFile()) {
                Files.delete(trial.toPath());
            }
        } catch (IOException e) {
            throw new StartException(
                    "the emergency latch " + path + " cannot be written: " + SafeFiles.reason(e)
                            + ". Name a file in a folder that this user may write",
                    e);
        }
    }

    private String cause() {
        try (InputStream in = Files.isRegularFile(path) ? Files.newInputStream(path) : InputStream.nullInputStream()) {
            String text = new String(in.readNBytes(MOST_BYTES_SHOWN), StandardCharsets.UTF_8).strip();
            return text.isEmpty() ? "its cause was not written down" : Text.oneLine(text);
        } catch (IOException e) {
            return "its cause cannot be read: " + SafeFiles.reason(e);
        }
    }

    /** Sets it, so that it outlasts the reset of the machine that may follow. With the heap full the file stays empty. */
    void set(Services services) {
        try {
            if (!file.createNewFile()) {
                return;
            }
            String cause = services.control().emergency().orElseThrow().getMessage();
            try (FileOutputStream out = new FileOutputStream(file)) {
                out.write((cause + "\n").getBytes(StandardCharsets.UTF_8));
                out.getFD().sync();
            }
        } catch (IOException e) {
            String line = "the emergency latch " + path + " could not be written, so a restart may not be refused: "
                    + SafeFiles.reason(e);
            services.sink()
                    .event(EventKind.CAUTION, Sink.NO_NODE, services.timeline().now(), line);
        }
        try (FileChannel folder = FileChannel.open(Objects.requireNonNull(path.getParent()))) {
            folder.force(true);
        } catch (IOException e) {
            // Not every system can sync a folder.
        }
    }
}
