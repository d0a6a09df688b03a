package dev.tactus.benchmarks.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.tactus.MutableMessage;
import dev.tactus.Topic;
import dev.tactus.internal.topic.Ring;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IIII_Result;
import org.openjdk.jcstress.infra.results.ZJ_Result;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** Races on a topic's ring. */
public final class RingStress {
    private static final Topic<Pair> PAIRS =
            Topic.preallocated("pairs", Pair.class, Pair::new).withCapacity(4);

    private RingStress() {}

    /** Torn if its halves differ. */
    static final class Pair implements MutableMessage<Pair> {
        int first;
        int second;

        @Override
        public void copyFrom(Pair source) {
            first = source.first;
            second = source.second;
        }
    }

    private static void publish(Ring<Pair> ring, int firstSpare, int from, int to) {
        Pair message = new Pair();
        int spare = firstSpare;
        for (int value = from; value <= to; value++) {
            message.first = value;
            message.second = value;
            spare = Ring.spareOf(ring.write(spare, message, value, value));
        }
    }

    /** The result is whether the first message could still be read, and whether every read was whole. */
    @JCStressTest
    @Outcome(
            id = {"true, true", "false, true"},
            expect = ACCEPTABLE,
            desc = "Read whole, or known to be lost.")
    @Outcome(expect = FORBIDDEN, desc = "Torn, or under another message's number.")
    @State
    public static class ALappedReaderSeesNothingTorn {
        private final Ring<Pair> ring = new Ring<>(PAIRS);
        private final Ring.Cell<Pair> copy = ring.newCell();
        private final int spare = ring.newSpare();

        public ALappedReaderSeesNothingTorn() {
            publish(ring, ring.newSpare(), 1, 4);
        }

        private boolean holds(long number) {
            return copy.message().first == number && copy.message().second == number && copy.timestampNanos() == number;
        }

        @Actor
        public void writer() {
            publish(ring, spare, 5, 10);
        }

        @Actor
        public void reader(ZZ_Result result) {
            result.r1 = ring.read(1, copy);
            result.r2 = (!result.r1 || holds(1)) && holds(ring.readNewest(copy));
        }
    }

    /** The result is whether the message was there, and then the number of the newest. */
    @JCStressTest
    @Outcome(
            id = {"false, 0", "false, 1", "true, 1"},
            expect = ACCEPTABLE,
            desc = "The two ways of reading agree.")
    @Outcome(expect = FORBIDDEN, desc = "A message that could be polled was not yet the newest.")
    @State
    public static class WhatCanBePolledIsTheNewest {
        private final Ring<Pair> ring = new Ring<>(PAIRS);
        private final int spare = ring.newSpare();

        @Actor
        public void writer() {
            publish(ring, spare, 1, 1);
        }

        @Actor
        public void reader(ZJ_Result result) {
            result.r1 = ring.has(1);
            result.r2 = ring.newest();
        }
    }

    /** The result is the four messages in the order of their numbers. */
    @JCStressTest
    @Outcome(
            id = {"1, 2, 3, 4", "1, 3, 2, 4", "1, 3, 4, 2", "3, 1, 2, 4", "3, 1, 4, 2", "3, 4, 1, 2"},
            expect = ACCEPTABLE,
            desc = "All there, and each writer's in order.")
    @Outcome(expect = FORBIDDEN, desc = "Lost, doubled or out of order.")
    @State
    public static class TwoWritersLoseNothing {
        private final Ring<Pair> ring = new Ring<>(PAIRS);

        @Actor
        public void one() {
            publish(ring, ring.newSpare(), 1, 2);
        }

        @Actor
        public void other() {
            publish(ring, ring.newSpare(), 3, 4);
        }

        private int valueAt(long number) {
            Ring.Cell<Pair> copy = ring.newCell();
            return ring.newest() == 4 && ring.read(number, copy) ? copy.message().first : 0;
        }

        @Arbiter
        public void outcome(IIII_Result result) {
            result.r1 = valueAt(1);
            result.r2 = valueAt(2);
            result.r3 = valueAt(3);
            result.r4 = valueAt(4);
        }
    }
}
