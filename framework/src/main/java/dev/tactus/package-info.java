/**
 * Runs a robot's nodes on time. Start at {@link dev.tactus.Scheduler}.
 *
 * <p>A program implements {@link dev.tactus.Node}, {@link dev.tactus.MutableMessage}, {@link dev.tactus.Codec} and {@link
 * dev.tactus.PacingSource}, and in the other packages {@code Component} and {@code Blackbox.Visitor}. Only Tactus
 * implements its other interfaces, and later releases add methods to them.
 */
@NullMarked
package dev.tactus;

import org.jspecify.annotations.NullMarked;
