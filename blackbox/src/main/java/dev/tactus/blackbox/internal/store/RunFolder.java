package dev.tactus.blackbox.internal.store;

import dev.tactus.blackbox.BlackboxException;
import dev.tactus.blackbox.internal.format.Header;
import dev.tactus.blackbox.internal.format.Status;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A folder of runs. They are numbered, not dated, since many robots start without knowing the time. */
public record RunFolder(Path path) {
    private static final Pattern RUN = Pattern.compile("run-(\\d{1,15})\\.tbb");
    private static final int NEWEST_KEPT = 10;
    private static final int FIRST_CRASHES_KEPT = 5;
    /** Counted apart from crashes, since a robot that is stuck at every stop would else push those out. */
    private static final int STUCK_KEPT = 2;

    private static final Duration ORPHAN_AGE = Duration.ofHours(1);

    /** The file itself, or a folder's newest run. */
    public static Path resolve(Path fileOrFolder) throws IOException {
        if (!Files.isDirectory(fileOrFolder)) {
            return fileOrFolder;
        }
        List<Path> runs = new RunFolder(fileOrFolder).runs();
        if (runs.isEmpty()) {
            throw new BlackboxException(fileOrFolder + ": this folder holds no run-N.tbb file");
        }
        return runs.get(runs.size() - 1);
    }

    /** Its runs, oldest first. */
    public List<Path> runs() throws IOException {
        try (Stream<Path> files = Files.list(path)) {
            return files.filter(file -> numberOf(file) >= 0)
                    .sorted(Comparator.comparingLong(RunFolder::numberOf))
                    .toList();
        } catch (IOException e) {
            throw new BlackboxException(
                    path + ": " + (Files.isRegularFile(path) ? "this is not a folder" : SafeFiles.reason(e)));
        }
    }

    private static long numberOf(Path file) {
        Matcher name = RUN.matcher(String.valueOf(file.getFileName()));
        return name.matches() ? Long.parseLong(name.group(1)) : -1;
    }

    /** Creates the next run's empty file. */
    Path createRun() throws IOException {
        long last = runs().stream().mapToLong(RunFolder::numberOf).max().orElse(0);
        for (long number = last + 1; ; number++) {
            try {
                return SafeFiles.create(path.resolve(String.format(Locale.ROOT, "run-%06d.tbb", number)));
            } catch (FileAlreadyExistsException e) {
                // Another scheduler has just taken it.
            }
        }
    }

    /** Makes a new file's name survive a loss of power. */
    void sync() {
        try (FileChannel folder = FileChannel.open(path)) {
            folder.force(true);
        } catch (IOException e) {
            // Windows cannot open a folder, and has no need to.
        }
    }

    /**
     * Makes ready for a new run: creates the folder, salvages dead runs, and deletes all but the newest, the first
     * crashes of the latest crash loops and the latest that were stopped with a node stuck or unsafe. It goes by the end
     * state, since reading events would slow the start. It leaves alone what it cannot read and what is still being
     * written.
     *
     * @return whether the newest run crashed
     */
    boolean tidy() throws IOException {
        if (!Files.isDirectory(path)) {
            Files.createDirectories(path, SafeFiles.mode(path, "rwxr-xr-x"));
        }
        List<Path> runs = runs();
        boolean newestCrashed = false;
        int firstCrashes = 0;
        int stuck = 0;
        for (int age = 1; age <= runs.size(); age++) {
            Path run = runs.get(runs.size() - age);
            boolean keep;
            try (RunFile file = new RunFile(run)) {
                file.salvage();
                Header header = file.geometry.header();
                Optional<ScratchFiles> memory = ScratchFiles.find(run, header);
                boolean alive = memory.isPresent() && memory.get().isHeld(header);
                Status.State state = file.status().map(Status::state).orElse(Status.State.OPEN);
                boolean crashed = !alive && state != Status.State.CLEAN && state != Status.State.STUCK;
                newestCrashed |= age == 1 && crashed;
                keep = age < NEWEST_KEPT
                        || alive
                        || (state == Status.State.STUCK && ++stuck <= STUCK_KEPT)
                        || (crashed && !header.afterCrash() && ++firstCrashes <= FIRST_CRASHES_KEPT);
            } catch (IOException e) {
                keep = true;
            }
            if (!keep && Files.isWritable(run)) {
                Files.deleteIfExists(run);
            }
        }
        removeOrphans();
        return newestCrashed;
    }

    /** Frees the shared memory of this user's dead runs whose files have long gone. */
    private void removeOrphans() {
        try (DirectoryStream<Path> locks =
                Files.newDirectoryStream(ScratchFiles.SHARED_MEMORY, "tactus-????????????????.lock")) {
            for (Path lock : locks) {
                if (ScratchFiles.isOwnedLike(lock, path)) {
                    new ScratchFiles(
                                    lock.resolveSibling(
                                            String.valueOf(lock.getFileName()).replace(".lock", ".ring")),
                                    lock)
                            .deleteIfOrphaned(ORPHAN_AGE);
                }
            }
        } catch (IOException e) {
            // There is no shared memory here, or another start is doing the same.
        }
    }
}
