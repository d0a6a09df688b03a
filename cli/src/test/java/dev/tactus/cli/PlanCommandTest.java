package dev.tactus.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlanCommandTest {
    private static final Path FORMATION =
            Path.of("../examples/src/main/resources/dev/tactus/examples/formation/formation.yaml");

    @TempDir
    Path folder;

    private static JsonNode json(Path file, Object... more) throws IOException {
        Run run = Run.of(Stream.concat(Stream.of("plan", file, "--json"), Arrays.stream(more))
                .toArray());
        assertThat(run.exit()).as(run.err()).isZero();
        return new ObjectMapper().readTree(run.out());
    }

    private static String frame(JsonNode plan, int number) {
        List<String> names = new ArrayList<>();
        plan.get("frames").get(number).forEach(name -> names.add(name.asText()));
        return String.join(" ", names);
    }

    @ParameterizedTest
    @CsvSource({
        "tumbling_body,200,0,Mass Forces Body",
        "orbital_demo,10,0,EarthGravity Satellite",
        "phase_demo,10,COAST_1,Gravity Satellite",
        "phase_demo,10,BURN,Gravity Thrust Satellite",
        // These three follow the routes across groups, as docs/rate-groups.md explains.
        "topology_demo,100,0,Mass Forces Body",
        "aggregation_demo,100,0,MainBody LeftPanel RightPanel ReactionWheel TotalMass TotalForces Satellite EarthGravity MoonGravity",
        "examples/rocket_ascent,100,0,Rocket.Structure Rocket.Engine Rocket.FuelTank Rocket.Vehicle Rocket.Gravity"
    })
    void plansIcarussOwnFiles(String name, int baseRate, String phase, String order) throws IOException {
        JsonNode plan =
                json(SharedData.folder("icarus").resolve("config/" + name + ".yaml"), "--frames", 2, "--phase", phase);
        assertThat(plan.get("baseRateHz").asInt()).isEqualTo(baseRate);
        assertThat(List.of(frame(plan, 0), frame(plan, 1))).containsOnly(order);
    }

    @ParameterizedTest
    @CsvSource({"freefall_demo,scalars.model is 'constant'", "swarm_demo,two entities 'Drone_000'"})
    void rejectsWhatIcarusRejects(String name, String fault) {
        Run run = Run.of("plan", SharedData.folder("icarus").resolve("config/examples/" + name + ".yaml"));
        assertThat(run.exit()).isEqualTo(1);
        assertThat(run.err()).contains(fault);
        assertThat(run.err().lines()).allMatch(line -> line.matches("tactus: .*\\.yaml:\\d+: .*"));
    }

    @Test
    void showsTheFormationAsAGridJsonAndAGraph() throws IOException {
        assertThat(Run.of("plan", FORMATION, "--frames", 6).succeeded())
                .containsPattern("Leader.IMU +RT +groups +400 Hz +4 +10 us .* x\\.\\.\\.x\\.\n")
                .contains(
                        "a frame old: 'Leader.IMU' reads Leader.Dynamics.vx", "worst frame 255 us, utilisation 23.4%");
        assertThat(frame(json(FORMATION, "--frames", 2), 1)).isEqualTo("Leader.Guidance Left.Guidance Right.Guidance");
        assertThat(Run.of("plan", FORMATION, "--dot").succeeded())
                .startsWith("digraph")
                .contains("style=dashed");
    }

    @Test
    void saysWhichNodeWouldMissAndKeepsNamesText() throws IOException {
        Path file = Files.writeString(folder.resolve("w.yaml"), """
                components: [{type: T, name: 'a"]; x'}, {type: T, name: fast}]
                scheduler:
                  groups:
                    - {name: s, rate_hz: 10, members: [{component: 'a"]; x', budget_us: 5000}]}
                    - {name: f, rate_hz: 1000, priority: 1, members: [{component: fast, budget_us: 100}]}
                """);
        assertThat(Run.of("plan", file).succeeded())
                .contains("does not fit: node 'fast' would miss its deadline of 950 us", "would lose a turn");
        assertThat(Run.of("plan", file, "--dot").succeeded()).contains("label=\"a\\\"]; x\\n");
        assertThat(Run.of("plan", folder.resolve("none.yaml")).refused()).contains("no such file");
    }

    @Test
    void theFormationDemoEndsInFormation() {
        assertThat(Run.of("demo", "formation", "--blackbox", folder).succeeded())
                .contains("formation: the followers are within 0.");
    }
}
