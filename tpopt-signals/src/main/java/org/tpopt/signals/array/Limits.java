package org.tpopt.signals.array;

import java.util.Arrays;
import org.tpopt.api.InputException;

/** The most that a file may hold or claim. Each is far above real use, and docs/inputs.md states them all. */
public final class Limits {
    /** Samples in one signal. */
    public static final int SIGNAL_LENGTH = 1 << 24;

    /** Signals in one file. */
    public static final long SIGNALS = Integer.MAX_VALUE - 8;

    /** Columns of one table that are read as channels. */
    public static final int CHANNELS = 1 << 14;

    /** Samples a second in a WAV file. */
    public static final int SOUND_RATE = 100_000_000;

    /** Numbers in one array. */
    public static final long ELEMENTS = 1L << 40;

    /** Dimensions of one array. */
    public static final int DIMENSIONS = 32;

    /** Bytes in a NumPy header. */
    public static final int HEADER_BYTES = 1 << 16;

    /** Arrays in an archive, objects in an HDF5 file, or files in a folder. */
    public static final int MEMBERS = 1_000_000;

    /** Depth of HDF5 groups. */
    public static final int NESTING = 32;

    /** Bytes in one chunk of a compressed HDF5 dataset. */
    public static final int CHUNK_BYTES = 1 << 30;

    /** Characters in one line of text. */
    public static final int LINE_LENGTH = 1 << 23;

    /** Bytes in a text file of marks. */
    public static final int MARKS_BYTES = 1 << 26;

    /** Rows of titles and headings above the numbers of a text file. Comments do not count. */
    public static final int PREAMBLE_ROWS = 200;

    /** The most by which deflate can shrink data, so that a compressed file's claims can be checked unread. */
    public static final int DEFLATE_RATIO = 1032;

    private Limits() {}

    /** The number of elements in an array of this shape, or a refusal. */
    public static long elements(String origin, long[] shape) {
        long product = 1;
        for (long size : shape) {
            if (size == 0) {
                throw new InputException(origin + " is empty: its shape is " + Arrays.toString(shape)
                        + ". Write it again with some samples in it.");
            }
            if (size < 0 || size > ELEMENTS / product) {
                throw new InputException(
                        origin + " claims the shape " + Arrays.toString(shape) + ", beyond the limit of " + ELEMENTS
                                + " numbers. Its header is damaged: write or download it again.");
            }
            product *= size;
        }
        return product;
    }

    /** Refuses signals that are too long or too many. */
    public static void checkSignals(String origin, long count, long length) {
        if (length > SIGNAL_LENGTH) {
            throw new InputException(origin + " has signals of " + length + " samples, beyond the limit of "
                    + SIGNAL_LENGTH + ". If it is a recording, search it with 'tpopt scan'.");
        }
        if (count > SIGNALS) {
            throw new InputException(
                    origin + " has " + count + " signals, beyond the limit of " + SIGNALS + ". Split it.");
        }
    }

    /** The refusal of a header that claims more than its file holds. */
    public static InputException truncated(String origin, long[] shape, long needed, long held) {
        return new InputException(origin + " is truncated: its header claims the shape " + Arrays.toString(shape)
                + ", which takes " + needed + " bytes, but at most " + Math.max(0, held)
                + " follow. Write or download it again.");
    }
}
