package dev.tactus.internal.plan;

import dev.tactus.Plan;
import dev.tactus.blackbox.internal.text.Text;
import dev.tactus.internal.config.NodeSpec;
import dev.tactus.internal.config.Pace;
import dev.tactus.internal.config.Role;
import dev.tactus.internal.config.Safety;
import dev.tactus.internal.time.Timeline;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Whether one lane's declared budgets fit. Every node is due in one cycle sooner or later, and no cycle is worse than
 * that one, so it is the only one to look at.
 */
record Schedulability(String lane, Duration worstFrame, double utilisation, List<String> problems)
        implements Plan.Load {
    private static final int MOST_NAMED = 5;

    static Schedulability of(LaneSpec lane, List<NodeSpec> nodes, List<Pace> paces, List<Role> roles) {
        long worst = 0;
        double utilisation = 0;
        long shortestPeriod = Timeline.NEVER;
        List<String> problems = new ArrayList<>();
        NavigableMap<Long, Long> workByPeriod = new TreeMap<>();
        int longest = lane.nodes().get(0);
        for (int id : lane.nodes()) {
            Pace pace = paces.get(id);
            long need = roles.get(id).declaredNanos();
            long period = pace.period().nanos();
            // Unless the lane is cooperative, it goes on without a slower node in time.
            long ahead = lane.cooperative()
                    ? worst
                    : workByPeriod.headMap(period, true).values().stream()
                            .mapToLong(Long::longValue)
                            .sum();
            boolean mustRun = !nodes.get(id).safety().is(Safety.Trait.SHEDDABLE);
            if (mustRun
                    && !pace.deadlineFromStart()
                    && ahead + need > pace.deadlineNanos()
                    && problems.size() < MOST_NAMED) {
                problems.add("node '" + nodes.get(id).name() + "' would miss its deadline of "
                        + Text.time(pace.deadlineNanos()) + ": the nodes before it on lane '" + lane.name()
                        + "' may take " + Text.time(ahead) + ", '"
                        + nodes.get(longest).name() + "' the most, and it may take " + Text.time(need));
            }
            if (mustRun) {
                worst += need;
                utilisation += (double) need / period;
                workByPeriod.merge(period, need, Long::sum);
                longest = need > roles.get(longest).declaredNanos() ? id : longest;
                shortestPeriod = Math.min(shortestPeriod, period);
            }
        }
        // A task table has no deadlines. Its budgets are limits for its own policy, which skips what does not fit.
        boolean hasDeadlines =
                lane.nodes().stream().anyMatch(id -> paces.get(id).deadlineNanos() != Timeline.NEVER);
        if (utilisation > 1 && hasDeadlines) {
            problems.add("lane '" + lane.name() + "' needs " + Math.round(100 * utilisation)
                    + "% of the time. Lower a rate or a budget" + (lane.frontEnd() ? "" : ", or use another lane"));
        } else if (lane.cooperative() && hasDeadlines && worst > shortestPeriod) {
            problems.add("lane '" + lane.name() + "' has " + Text.time(worst)
                    + " of work in its worst frame, so its fastest nodes, due every " + Text.time(shortestPeriod)
                    + ", would lose a turn; '" + nodes.get(longest).name() + "' takes the most");
        }
        return new Schedulability(lane.name(), Duration.ofNanos(worst), utilisation, List.copyOf(problems));
    }
}
