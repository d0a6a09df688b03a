package dev.tactus.benchmarks.stress;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

class StressTest {
    @Test
    @Timeout(400)
    @EnabledIfSystemProperty(named = "tactus.stress", matches = "true", disabledReason = "slow; pass -Dtactus.stress")
    void jcstressFindsNoForbiddenOutcome(@TempDir Path folder) throws Exception {
        Path output = folder.resolve("output.txt");
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        "org.openjdk.jcstress.Main",
                        "-v",
                        "-m",
                        "quick",
                        "-iters",
                        "3",
                        "-time",
                        "500",
                        "-f",
                        "1",
                        "-sc",
                        "false",
                        "-af",
                        "NONE",
                        "-jvmArgs",
                        "-XX:+TieredCompilation")
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            int exit = process.waitFor();
            String report = Files.readString(output);
            System.out.println(report);
            assertThat(exit).as(report).isZero();
            assertThat(report)
                    .contains("Failed tests: No matches", "Error tests: No matches", "All remaining tests: 5 matching");
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
    }
}
