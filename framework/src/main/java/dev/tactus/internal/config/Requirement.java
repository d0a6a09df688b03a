package dev.tactus.internal.config;

import dev.tactus.Topic;
import java.time.Duration;

/** That a topic's newest message be no older than this, for a node to tick. */
public record Requirement(Topic<?> topic, long maxAgeNanos) {

    /** One from a user's arguments, checked. */
    public static Requirement of(Topic<?> topic, Duration maxAge) {
        return new Requirement(topic, Checks.positive("the greatest age of topic '" + topic.name() + "'", maxAge));
    }
}
