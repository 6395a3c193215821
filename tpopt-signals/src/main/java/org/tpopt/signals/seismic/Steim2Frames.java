package org.tpopt.signals.seismic;

import java.nio.ByteBuffer;
import java.util.Optional;

/**
 * Decodes Steim 2 with its big end first, as nearly all continuous data are stored. seisFile's decoder took a fifth of the
 * time of a day's scan, since noise mixes the kinds of word at random, and it branches on each. This one looks them up.
 *
 * <p>A frame is 16 words. The first has a 2-bit code for each, and a word may have 2 more bits of its own. Together they
 * say how many differences it packs, and in how many bits.
 */
final class Steim2Frames {
    private static final int WORDS = 16;
    private static final int MOST_IN_A_WORD = 7;

    /** By four times the frame's code, plus the word's own two bits. */
    private static final int[] COUNTS = {0, 0, 0, 0, 4, 4, 4, 4, 0, 1, 2, 3, 5, 6, 7, 0};

    private static final int[] BITS = {8, 8, 8, 8, 8, 8, 8, 8, 8, 30, 15, 10, 6, 5, 4, 8};

    private Steim2Frames() {}

    /** At least {@code count} values, of which those are the samples; empty if the frames hold fewer. */
    static Optional<int[]> decode(ByteBuffer data, int count) {
        int[] words = new int[data.limit() / Integer.BYTES / WORDS * WORDS];
        data.asIntBuffer().get(0, words);
        int[] values = new int[count + WORDS * MOST_IN_A_WORD];
        int found = 0;
        for (int frame = 0; frame < words.length && found < count; frame += WORDS) {
            found = unpack(words, frame, values, found);
        }
        if (found < count) {
            return Optional.empty();
        }
        // The first difference is from the record before, and the first frame's second word has the sample itself.
        values[0] = words[1];
        for (int i = 1; i < count; i++) {
            values[i] += values[i - 1];
        }
        return Optional.of(values);
    }

    private static int unpack(int[] words, int frame, int[] differences, int from) {
        int at = from;
        for (int w = 1; w < WORDS; w++) {
            int word = words[frame + w];
            int kind = (((words[frame] >>> (30 - 2 * w)) & 3) << 2) | (word >>> 30);
            int bits = BITS[kind];
            int left = word << (Integer.SIZE - bits * COUNTS[kind]);
            // All seven are written, and the next word overwrites those that are none.
            for (int i = 0; i < MOST_IN_A_WORD; i++) {
                differences[at + i] = left >> (Integer.SIZE - bits);
                left <<= bits;
            }
            at += COUNTS[kind];
        }
        return at;
    }
}
