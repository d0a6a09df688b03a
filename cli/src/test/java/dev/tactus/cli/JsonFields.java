package dev.tactus.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.tactus.blackbox.internal.text.Text;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Every field in some samples of one JSON output, with each type that it has there. */
final class JsonFields {
    private JsonFields() {}

    /** Lines such as {@code NAME .nodes[].budgetNanos: null or number}, in order of path. */
    static List<String> of(String name, List<String> samples) throws IOException {
        Map<String, Set<String>> types = new TreeMap<>();
        for (String sample : samples) {
            gather("", new ObjectMapper().readTree(sample), types);
        }
        return types.entrySet().stream()
                .map(field -> name + " " + (field.getKey().isEmpty() ? "." : field.getKey()) + ": "
                        + String.join(" or ", field.getValue()))
                .toList();
    }

    private static void gather(String path, JsonNode value, Map<String, Set<String>> types) {
        types.computeIfAbsent(path, unused -> new TreeSet<>()).add(Text.lowerCase(value.getNodeType()));
        if (value.isArray()) {
            // An array that is empty in every sample gives a line without a type.
            types.computeIfAbsent(path + "[]", unused -> new TreeSet<>());
            value.forEach(item -> gather(path + "[]", item, types));
        } else {
            value.properties().forEach(field -> gather(path + "." + field.getKey(), field.getValue(), types));
        }
    }
}
