package dev.tactus.internal.config;

import dev.tactus.internal.time.Timeline;

/**
 * What a plan must know of a node beyond its limits.
 *
 * @param firstDueNanos when it is first due, or {@link Timeline#NEVER} if as things stand it is not
 * @param declaredNanos the time that its user says a tick needs, or 0
 */
public record Role(long firstDueNanos, long declaredNanos) {}
