package dev.tactus.blackbox.internal.export;

import dev.tactus.blackbox.internal.text.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;

/**
 * The ids of the JSON schemas in an exported file. Each property has one plain type, which every viewer understands,
 * so a message leaves out what it has no value for.
 */
record McapSchemas(int tick, int value, int event) {

    /** Adds the schemas to a file. */
    static McapSchemas addTo(McapWriter file) throws IOException {
        return new McapSchemas(
                add(
                        file,
                        "tactus.Tick",
                        "tick",
                        property("integer", "The node's count, from 1"),
                        "lateness_ns",
                        property("integer", "From its scheduled release to its start"),
                        "duration_ns",
                        property("integer", "How long it ran"),
                        "failed",
                        property("boolean", "It threw"),
                        "over_budget",
                        property("boolean", "It took longer than its budget"),
                        "missed",
                        property("boolean", "It ended after its deadline"),
                        "warmup",
                        property("boolean", "Its overrun or miss was during warm-up")),
                add(
                        file,
                        "tactus.Value",
                        "value",
                        property("number", "What the node recorded, if it is finite"),
                        "non_finite",
                        property("string", "Otherwise NaN, Infinity or -Infinity")),
                // Foxglove's log panel knows this name and the first six properties.
                add(
                        file,
                        "foxglove.Log",
                        "timestamp",
                        object(
                                "time",
                                "sec",
                                property("integer", "Seconds since 1970"),
                                "nsec",
                                property("integer", "Nanoseconds in that second")),
                        "level",
                        property("integer", "2 information, 3 warning, 4 error, 5 emergency stop"),
                        "message",
                        property("string", "The event in words"),
                        "name",
                        property("string", "The node, or empty"),
                        "file",
                        property("string", "Always empty"),
                        "line",
                        property("integer", "Always 0"),
                        "kind",
                        property("string", "Such as deadline_miss"),
                        "value",
                        property("number", "Depends on the kind"),
                        "limit",
                        property("integer", "Depends on the kind"),
                        "other_node",
                        property("string", "A second node that it concerns")));
    }

    private static int add(McapWriter file, String name, Object... properties) throws IOException {
        return file.addSchema(
                name, "jsonschema", Json.write(object(name, properties)).getBytes(StandardCharsets.UTF_8));
    }

    private static Map<String, ?> object(String title, Object... properties) {
        return Json.object("title", title, "type", "object", "properties", Json.object(properties));
    }

    private static Map<String, ?> property(String type, String description) {
        return Json.object("type", type, "description", description);
    }
}
