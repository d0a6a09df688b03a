package dev.tactus.blackbox.internal.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.tactus.blackbox.Blackbox;
import dev.tactus.blackbox.Runs;
import dev.tactus.blackbox.internal.export.Exports.Ended;
import dev.tactus.blackbox.internal.format.Bytes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class McapExportTest {
    private static final Path CHECKS = Path.of("..", ".ci", "node");

    @TempDir
    Path folder;

    private static long startedAt(Path run) throws IOException {
        try (Blackbox box = Blackbox.open(run)) {
            return box.info().startedAt().toEpochMilli() * 1_000_000;
        }
    }

    private static void require(boolean available, String reason) {
        assertThat(available || !Boolean.getBoolean("tactus.skipNothing"))
                .as(reason)
                .isTrue();
        assumeTrue(available, reason);
    }

    private boolean hasNode() throws InterruptedException {
        try {
            return Ended.run(folder, "node", "--version").code() == 0;
        } catch (IOException e) {
            return false;
        }
    }

    private Ended check(Path mcap) throws Exception {
        require(hasNode(), "needs node");
        require(Files.isDirectory(CHECKS.resolve("node_modules")), "needs 'npm install' in .ci/node");
        return Ended.run(folder, "node", CHECKS.resolve("check-mcap.mjs").toString(), mcap.toString());
    }

    private JsonNode summary(Path run) throws Exception {
        Ended ended = check(Exports.of(run, ExportFormat.MCAP));
        assertThat(ended.code()).as(ended.output()).isZero();
        return new ObjectMapper().readTree(ended.output());
    }

    @Test
    void eachRecordIsAMessageOnItsTopicAtItsWallClockTime() throws IOException {
        Path run = Exports.troubled(folder);
        long start = startedAt(run);
        McapFile file = new McapFile(Files.readAllBytes(Exports.of(run, ExportFormat.MCAP)));
        Map<Short, String> topics = new HashMap<>();
        file.all(4)
                .forEach(channel -> topics.put(
                        channel.content().getShort(),
                        Bytes.text(channel.content().position(4))));
        List<String> messages = new ArrayList<>();
        for (McapFile.Part part : McapFile.inside(file.all(6).get(0))) {
            ByteBuffer message = part.content();
            messages.add(topics.get(message.getShort(0)) + " " + (message.getLong(6) - start) + " "
                    + StandardCharsets.UTF_8
                            .decode(message.position(22))
                            .toString()
                            .replace("\"", ""));
        }
        assertThat(messages)
                .contains(
                        "/ticks/motor 1001 {tick:1,lateness_ns:1,duration_ns:3999,failed:false,over_budget:true,missed:true,warmup:false}",
                        "/values/imu/a_b 10 {value:-1.5}",
                        "/values/imu/a_b_2 20 {non_finite:NaN}")
                .anyMatch(message -> message.matches("/events 30 .*level:3,.*name:imu,.*kind:warning,value:-2.5}"))
                .anyMatch(message -> message.matches("/events 40 .*value:7,limit:5,other_node:motor}"))
                .anyMatch(message -> message.matches("/events 7000 .*name:motor,.*kind:unfinished_tick,value:2}"));
    }

    @Test
    void theReferenceReaderFindsEveryRecord() throws Exception {
        Path run = Runs.clean(folder, 4 << 20, 10_000);
        JsonNode summary = summary(run);
        assertThat(summary.get("messages").asInt())
                .isEqualTo(Runs.Contents.of(run).records().size());
        assertThat(summary.get("chunks").asInt()).isGreaterThan(2);
        assertThat(summary.at("/metadata/tactus.run/verdict").asText()).isEqualTo("clean");
        assertThat(summary.get("schemas").fieldNames())
                .toIterable()
                .containsExactly("tactus.Tick", "tactus.Value", "foxglove.Log");
        Map<String, JsonNode> channels = new HashMap<>();
        summary.get("channels")
                .forEach(channel -> channels.put(channel.get("topic").asText(), channel));
        assertThat(channels).hasSize(6).containsKeys("/events", "/ticks/imu", "/ticks/motor", "/values/imu/roll");
        JsonNode imu = channels.get("/ticks/imu");
        assertThat(imu.at("/first/logTime").asText()).isEqualTo(Long.toString(startedAt(run) + 2000));
        assertThat(imu.at("/last/data/tick").asInt()).isEqualTo(10_000);
        assertThat(channels.get("/events").at("/first/data/kind").asText()).isEqualTo("pause");
        assertThat(channels.keySet()).allMatch(topic -> topic.matches("[\\p{L}\\p{N}/_]+"));
        assertThat(channels.values())
                .extracting(channel -> channel.at("/metadata/name").asText())
                .contains(Runs.HOSTILE);
    }

    @Test
    void theMessagesOfATroubledRunFitTheirSchemas() throws Exception {
        Path run = Exports.troubled(folder);
        assertThat(summary(run).get("messages").asInt())
                .isEqualTo(Runs.Contents.of(run).records().size() + 2);
    }

    @Test
    void theCheckNoticesAFlippedBit() throws Exception {
        Path mcap = Exports.of(Exports.troubled(folder), ExportFormat.MCAP);
        byte[] bytes = Files.readAllBytes(mcap);
        bytes[new McapFile(bytes).all(6).get(0).end() - 3] ^= 1;
        Ended ended = check(Files.write(mcap, bytes));
        assertThat(ended.code()).isOne();
        assertThat(ended.output()).contains("CRC");
    }
}
