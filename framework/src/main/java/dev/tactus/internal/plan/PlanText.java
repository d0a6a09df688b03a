package dev.tactus.internal.plan;

import dev.tactus.ExecutionClass;
import dev.tactus.Frequency;
import dev.tactus.Plan;
import dev.tactus.blackbox.internal.text.Table;
import dev.tactus.blackbox.internal.text.Text;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** A plan for people, and for Graphviz. */
public final class PlanText {
    /** How many frames a plan shows unless asked for another number. */
    public static final int FRAMES_SHOWN = 16;

    private PlanText() {}

    /** The nodes with a grid of their first frames, then the stale reads, the loads and the problems. */
    public static String of(Plan plan, int frameCount) {
        List<Set<String>> frames =
                plan.frames(frameCount).stream().<Set<String>>map(HashSet::new).toList();
        Table table = new Table(3, "node", "class", "lane", "rate", "divisor", "budget", "deadline", "frames from 0");
        for (Plan.Entry node : plan.nodes()) {
            boolean periodic = node.executionClass() != ExecutionClass.EVENT;
            table.row(
                    node.name(),
                    node.executionClass(),
                    node.lane(),
                    node.rate().map(Frequency::toString).orElse("-"),
                    node.rate()
                            .filter(rate -> periodic)
                            .map(rate -> Text.number(plan.cycleRate().hertz() / rate.hertz()))
                            .orElse("-"),
                    node.budget().map(time -> Text.time(time.toNanos())).orElse("-"),
                    node.deadline().map(time -> Text.time(time.toNanos())).orElse("-"),
                    periodic
                            ? frames.stream()
                                    .map(due -> due.contains(node.name()) ? "x" : ".")
                                    .collect(Collectors.joining())
                            : "on a message");
        }
        StringJoiner text = new StringJoiner("\n")
                .add("base rate: " + plan.cycleRate() + "; nodes in running order")
                .add(table.toString());
        plan.staleReads().forEach(read -> text.add("at least a frame old: " + read));
        for (Plan.Load load : plan.loads()) {
            text.add("lane '" + load.lane() + "': "
                    + (load.worstFrame().isZero()
                            ? "no budgets are declared, so its fit is not checked"
                            : "worst frame " + Text.time(load.worstFrame().toNanos()) + ", utilisation "
                                    + String.format(Locale.ROOT, "%.1f%%", 100 * load.utilisation())));
        }
        plan.problems().forEach(problem -> text.add("does not fit: " + problem));
        return text.toString();
    }

    static String dot(Plan plan, List<Flows.Flow> flows) {
        StringBuilder dot = new StringBuilder("digraph plan {\n  rankdir=LR;\n  node [shape=box];\n");
        for (int id = 0; id < plan.nodes().size(); id++) {
            Plan.Entry node = plan.nodes().get(id);
            dot.append("  n" + id + " [label=\"" + escaped(node.name()) + "\\n"
                    + node.rate().map(Frequency::toString).orElse("event") + ", " + escaped(node.lane()) + "\"];\n");
        }
        for (Flows.Flow flow : flows) {
            dot.append("  n" + flow.writer() + " -> n" + flow.reader() + " [label=\""
                    + flow.topics().stream().map(PlanText::escaped).collect(Collectors.joining("\\n")) + "\""
                    + (flow.writer() >= flow.reader() ? ", style=dashed" : "") + "];\n");
        }
        return dot.append("}").toString();
    }

    private static String escaped(String text) {
        return text.replace("\\", "\\\\").replace("\"", "\\\"").replace("&", "&amp;");
    }
}
