package dev.tactus.blackbox.internal.analysis;

import dev.tactus.blackbox.Event;
import dev.tactus.blackbox.Losses;
import dev.tactus.blackbox.NodeStatus;
import dev.tactus.blackbox.RunInfo;
import dev.tactus.blackbox.Verdict;
import dev.tactus.blackbox.internal.format.Status;
import dev.tactus.blackbox.internal.text.EventText;
import dev.tactus.blackbox.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** What happened, in plain words. Each line is safe for a terminal. */
public record Story(Summary summary) {

    /** A time on the run's clock, to the microsecond. */
    public static String seconds(long nanos) {
        return String.format(Locale.ROOT, "%.6f s", nanos / 1e9);
    }

    /** How the run ended, in one sentence. */
    public String headline() {
        String who = "'" + Text.oneLine(summary.run.info().name()) + "' ";
        String after = " after " + Text.time(summary.endNanos());
        return who
                + switch (summary.outcome()) {
                    case CLEAN -> "stopped cleanly" + after + ".";
                    case FAULTS -> "stopped" + after + ", with faults on the way.";
                    case STUCK -> "stopped" + after + ", with a node stuck.";
                    case UNSAFE ->
                        (summary.run.verdict() == Verdict.EMERGENCY_STOP ? "ended in an emergency stop" : "stopped")
                                + after + ", and left " + unsafeNodes() + " unsafe.";
                    case EMERGENCY_STOP -> "ended in an emergency stop" + after + ".";
                    case FAILED_TO_START -> "failed to start.";
                    case RUNNING ->
                        summary.run.status().state() == Status.State.COPY
                                ? "was still running when this copy was made," + after + "."
                                : "is running, and has been for " + Text.time(summary.endNanos()) + ".";
                    case DIED -> "died" + after + ": its process or machine ended without a stop.";
                };
    }

    private String unsafeNodes() {
        List<String> names = summary.failuresToMakeSafe().stream()
                .map(failure -> "'"
                        + Text.oneLine(
                                summary.run.info().nodes().get(failure.node()).name()) + "'")
                .toList();
        return (names.size() == 1 ? "node " : "nodes ") + String.join(", ", names);
    }

    /** What each thread was in, unsafe nodes, the emergency stop, what the file lacks and the faults: a line each. */
    public List<String> findings() {
        EventText words = EventText.of(summary.run.info());
        List<String> lines = new ArrayList<>();
        for (int id : summary.running()) {
            RunInfo.Node node = summary.run.info().nodes().get(id);
            NodeStatus status = summary.statuses.get(id);
            lines.add(Text.oneLine(
                    "Lane '" + node.lane() + "' was in node '" + node.name() + "': its tick " + (status.lastTick() + 1)
                            + " began at " + seconds(status.lastStartNanos()) + " and had not ended."));
        }
        if (lines.isEmpty() && summary.run.verdict() == Verdict.DIED) {
            lines.add("No thread was inside a tick.");
        }
        for (Event failure : summary.failuresToMakeSafe()) {
            lines.add("Unsafe since " + seconds(failure.timeNanos()) + ": " + words.line(failure));
        }
        // A miss stands in for the first fault only in a run that had no other.
        long counted = summary.faultsCounted();
        Optional<Event> fault = summary.firstFault().filter(first -> summary.holdsFault() || counted <= 0);
        summary.emergencyStop()
                .filter(stop -> !fault.equals(Optional.of(stop)))
                .ifPresent(stop -> lines.add("At " + seconds(stop.timeNanos()) + ", " + words.line(stop)));
        summary.firstMiss()
                .filter(miss -> !fault.equals(Optional.of(miss)))
                .ifPresent(miss ->
                        lines.add("First missed deadline, at " + seconds(miss.timeNanos()) + ": " + words.line(miss)));
        lines.addAll(losses(summary.losses));
        if (summary.run.lacksItsEnd()) {
            lines.add("Its shared memory is gone, as after a loss of power, so up to the last 250 ms are missing.");
        }
        if (counted > 0) {
            lines.add("The run had " + counted + (counted == 1 ? " fault" : " faults")
                    + (fault.isPresent()
                            ? " in all."
                            : ", which a failure policy ignored or the file no longer holds."));
        } else if (fault.isEmpty()) {
            lines.add("No fault was recorded.");
        }
        fault.ifPresent(first -> lines.add("First fault, at " + seconds(first.timeNanos()) + ": " + words.line(first)));
        return lines;
    }

    /** The lines of the first fault's stack, if it has one. */
    public List<String> stack() {
        return summary.firstFault().flatMap(summary::stackOf).stream()
                .flatMap(String::lines)
                .map(line -> Text.oneLine(line.replace("\t", "    ")))
                .toList();
    }

    /** What a file lacks: a line for each sort of loss. */
    public static List<String> losses(Losses losses) {
        List<String> lines = new ArrayList<>();
        if (losses.damaged() > 0) {
            lines.add("The file is damaged: " + losses.damaged()
                    + " records are cut off or corrupt, and lost. All others were read.");
        }
        if (losses.headerDamaged()) {
            lines.add("One of the header's two copies is damaged; the other was used.");
        }
        if (losses.unwritten() > 0) {
            lines.add(losses.unwritten() + " records were lost, because the disk was too slow or full.");
        }
        return lines;
    }
}
