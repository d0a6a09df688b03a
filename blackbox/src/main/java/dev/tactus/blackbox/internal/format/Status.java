package dev.tactus.blackbox.internal.format;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;

/**
 * How far a run had got when its file was last written.
 *
 * @param written the cells ever written to each {@link Region}
 * @param lost the cells that never reached the disk
 */
public record Status(State state, long timeNanos, List<Long> written, long lost) {

    /** A constant's position is its code in the file. */
    public enum State {
        /** The writer has not closed the file. */
        OPEN,
        CLEAN,
        EMERGENCY_STOP,
        /** The process died, and what it left in shared memory has been added. */
        SALVAGED,
        FAILED_TO_START,
        /** A copy made during the run. */
        COPY,
        /** It was stopped, but a node never returned from its tick or from a call of the stop, or was left unsafe. */
        STUCK
    }

    /** The same in another state. */
    public Status in(State other) {
        return new Status(other, timeNanos, written, lost);
    }

    /** Writes both copies at the start of {@code cells}, without their checksums. */
    public void put(ByteBuffer cells) {
        for (int at = 0; at < Geometry.TABLE_AT * Cell.BYTES; at += 2 * Cell.BYTES) {
            Cell.put(cells, at, Cell.tag(Cell.STATUS, 0, 0), timeNanos, state.ordinal(), lost);
            Cell.put(
                    cells,
                    at + Cell.BYTES,
                    Cell.tag(Cell.STATUS, 0, 1),
                    written.get(0),
                    written.get(1),
                    written.get(2));
        }
    }

    /** The first copy that is intact and makes sense, of cells read from {@code fileOffset}. */
    public static Optional<Status> get(ByteBuffer cells, long fileOffset, Seal seal) {
        for (int at = 0; at < Geometry.TABLE_AT * Cell.BYTES; at += 2 * Cell.BYTES) {
            int next = at + Cell.BYTES;
            long state = cells.getLong(at + Cell.B);
            List<Long> written =
                    List.of(cells.getLong(next + Cell.A), cells.getLong(next + Cell.B), cells.getLong(next + Cell.C));
            if (seal.isIntact(cells, at, fileOffset + at)
                    && seal.isIntact(cells, next, fileOffset + next)
                    && state >= 0
                    && state < State.values().length
                    && written.stream().allMatch(Status::isCount)) {
                return Optional.of(new Status(
                        State.values()[(int) state],
                        cells.getLong(at + Cell.A),
                        written,
                        Math.max(0, cells.getLong(at + Cell.C))));
            }
        }
        return Optional.empty();
    }

    /** Whether this many cells could have been written. */
    public static boolean isCount(long cells) {
        return cells >= 0 && cells < 1L << 56;
    }
}
