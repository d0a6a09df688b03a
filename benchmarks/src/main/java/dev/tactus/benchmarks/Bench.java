package dev.tactus.benchmarks;

import dev.tactus.blackbox.internal.text.Text;
import dev.tactus.rt.internal.GarbageCollector;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code tactus bench}. */
@Command(name = "tactus bench", description = "Measures Tactus beside its baselines.", mixinStandardHelpOptions = true)
public final class Bench implements Callable<Integer> {
    private static final Map<String, Benchmark> ALL = all();

    @Parameters(
            paramLabel = "NAME",
            completionCandidates = Names.class,
            description = "Any of ${COMPLETION-CANDIDATES}; all by default.")
    private List<String> names = new ArrayList<>();

    @Option(names = "--quick", description = "Fewer and shorter rounds.")
    private boolean quick;

    private Bench() {}

    private static Map<String, Benchmark> all() {
        Map<String, Benchmark> all = new LinkedHashMap<>();
        all.put("lateness", new LatenessBenchmark());
        all.put("loaded", new LoadedBenchmark());
        all.put("overhead", new OverheadBenchmark());
        all.put("topics", new TopicBenchmark());
        all.put("reference", new ReferenceBenchmark());
        all.put("allocation", new AllocationBenchmark());
        all.put("handover", new HandOverBenchmark());
        all.put("estop", new EmergencyStopBenchmark());
        all.put("blackbox", new BlackboxBenchmark());
        all.put("crashes", new CrashBenchmark());
        all.put("groups", new GroupsBenchmark());
        all.put("replay", new ReplayBenchmark());
        all.put("soak", new SoakBenchmark());
        return Collections.unmodifiableMap(all);
    }

    /** Runs the benchmarks and ends the JVM. */
    public static void main(String[] args) {
        System.exit(new CommandLine(new Bench())
                .setParameterExceptionHandler(
                        (error, given) -> refuse(error.getMessage() + ". See 'tactus bench --help'."))
                .execute(args));
    }

    private static int refuse(String line) {
        System.err.println("tactus: " + Text.oneLine(line));
        return CommandLine.ExitCode.USAGE;
    }

    @Override
    public Integer call() throws Exception {
        for (String name : names) {
            if (!ALL.containsKey(name)) {
                return refuse("there is no benchmark '" + name + "'; choose " + String.join(", ", ALL.keySet()));
            }
        }
        System.out.println("JDK " + Runtime.version() + ", " + new GarbageCollector().name() + ", "
                + Runtime.getRuntime().availableProcessors() + " cores, " + System.getProperty("os.name") + " "
                + System.getProperty("os.version") + " " + System.getProperty("os.arch"));
        for (String name : names.isEmpty() ? ALL.keySet() : names) {
            System.out.println("\n== " + name);
            System.out.println(Objects.requireNonNull(ALL.get(name)).run(quick));
        }
        return 0;
    }

    /** For the help text. */
    static final class Names implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return ALL.keySet().iterator();
        }
    }
}
