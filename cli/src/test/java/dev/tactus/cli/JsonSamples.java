package dev.tactus.cli;

import static dev.tactus.Units.hz;
import static dev.tactus.Units.ms;
import static dev.tactus.Units.secs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.tactus.EmergencyStopException;
import dev.tactus.FailurePolicy;
import dev.tactus.Node;
import dev.tactus.Scheduler;
import dev.tactus.blackbox.Event;
import dev.tactus.blackbox.EventKind;
import dev.tactus.blackbox.internal.format.Status;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** Real samples of each JSON output. Between them, every list has an item, and what can be null both is and is not. */
final class JsonSamples {
    /** No machine that runs the tests has it, so asking for it is a degradation. */
    private static final int ABSENT_CORE = 1023;

    private JsonSamples() {}

    private static Scheduler failing(Scheduler robot) {
        Node motor = ctx -> {
            ctx.recordValue("current", ctx.tick() == 1 ? Double.NaN : 0.5);
            if (ctx.tick() == 3) {
                throw new IOException("the bus is down");
            }
        };
        robot.verbose(false).add("log", ctx -> {}).asyncIo().build();
        return robot.add("motor", motor)
                .rate(hz(100))
                .budget(ms(5))
                .failurePolicy(FailurePolicy.fatal())
                .build();
    }

    static List<String> dumps(Path folder) throws IOException {
        Scheduler robot = failing(Scheduler.create().deterministic(true).blackbox(1, folder));
        assertThatThrownBy(robot::run).isInstanceOf(EmergencyStopException.class);
        return Stream.of(
                        robot.blackboxFile().orElseThrow(),
                        new WrittenRun(folder).stop(Status.State.CLEAN, 0),
                        new WrittenRun(folder).hangs(WrittenRun.MOTOR).end(Status.State.SALVAGED),
                        new WrittenRun(folder)
                                .event(EventKind.EMERGENCY_STOP, Event.NO_NODE)
                                .stop(Status.State.EMERGENCY_STOP, 1),
                        new WrittenRun(folder)
                                .event(EventKind.EMERGENCY_STOP, WrittenRun.MOTOR)
                                .event(EventKind.STACK, WrittenRun.MOTOR)
                                .stop(Status.State.EMERGENCY_STOP, 1))
                .map(file -> Run.of("blackbox", "dump", file, "--json", "--last", 100)
                        .succeeded())
                .toList();
    }

    static List<String> plans(Path folder) throws IOException {
        Path formation = Path.of("../examples/src/main/resources/dev/tactus/examples/formation/formation.yaml");
        Path troubled = Files.writeString(folder.resolve("troubled.yaml"), """
                components: [{type: T, name: slow}, {type: T, name: fast}, {type: T, name: ungrouped}]
                scheduler:
                  groups:
                    - {name: s, rate_hz: 10, members: [{component: slow, budget_us: 5000}]}
                    - {name: f, rate_hz: 1000, priority: 1, members: [{component: fast, budget_us: 100}]}
                """);
        return Stream.of(formation, troubled)
                .map(file -> {
                    Run run = Run.of("plan", file, "--json");
                    assertThat(run.exit()).as(run.err()).isZero();
                    return run.out();
                })
                .toList();
    }

    static List<String> snapshots() throws IOException {
        List<String> posts = new CopyOnWriteArrayList<>();
        HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        server.createContext("/", exchange -> {
            posts.add(new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8));
            exchange.sendResponseHeaders(204, -1);
            exchange.close();
        });
        server.start();
        try {
            // A stop waits for its last post.
            String url = "http://127.0.0.1:" + server.getAddress().getPort();
            failing(Scheduler.create().deterministic(true).stopTimeout(secs(30)).telemetry(url))
                    .runFor(ms(10));
            Scheduler degraded = failing(Scheduler.create()
                    .pinToCpu(ABSENT_CORE)
                    .stopTimeout(secs(30))
                    .telemetry(url));
            assertThatThrownBy(degraded::run).isInstanceOf(EmergencyStopException.class);
        } finally {
            server.stop(0);
        }
        return posts;
    }
}
