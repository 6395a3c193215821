package org.tpopt.signals.seismic;

import static org.tpopt.signals.seismic.SeedHeader.require;

import edu.iris.dmc.seedcodec.B1000Types;
import edu.iris.dmc.seedcodec.Codec;
import edu.iris.dmc.seedcodec.CodecException;
import edu.sc.seis.seisFile.mseed.SeedFormatException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Decodes the samples of a miniSEED record. Steim's encodings, which hold nearly all real data, have a loop of their
 * own: seisFile's allocates for every word, and does not check the last sample.
 */
final class Encodings {
    private static final int FRAME_WORDS = 16;

    /** The differences in a word of Steim 2, by its two bits in the frame's first word and then its own top two. */
    private static final int[] STEIM2_COUNTS = {0, 0, 0, 0, 4, 4, 4, 4, -1, 1, 2, 3, 5, 6, 7, -1};

    private static final int[] STEIM2_WIDTHS = {0, 0, 0, 0, 8, 8, 8, 8, 0, 30, 15, 10, 6, 5, 4, 0};
    private static final int[] STEIM1_COUNTS = {0, 0, 0, 0, 4, 4, 4, 4, 2, 2, 2, 2, 1, 1, 1, 1};
    private static final int[] STEIM1_WIDTHS = {0, 0, 0, 0, 8, 8, 8, 8, 16, 16, 16, 16, 32, 32, 32, 32};

    private Encodings() {}

    static boolean isSteim(int encoding) {
        return encoding == B1000Types.STEIM1 || encoding == B1000Types.STEIM2;
    }

    static boolean isKnown(int encoding) {
        return new Codec().isDecompressable(encoding);
    }

    /** Puts all the record's samples in {@code into} from {@code offset}. */
    static void decode(SeedHeader header, ByteBuffer record, double[] into, int offset) throws SeedFormatException {
        ByteBuffer data = record.slice(header.dataOffset(), header.bytes() - header.dataOffset())
                .order(header.order());
        if (isSteim(header.encoding())) {
            steim(data, header.encoding() == B1000Types.STEIM2, header.count(), into, offset);
            return;
        }
        int width = switch (header.encoding()) {
            case B1000Types.INT24 -> 3;
            case B1000Types.INTEGER, B1000Types.FLOAT -> 4;
            case B1000Types.DOUBLE -> 8;
            default -> 2;
        };
        require(width * header.count() <= data.limit(), "claims more samples than it holds");
        // seisFile does not heed the byte order in every encoding, so it is always given the big end first.
        byte[] bytes = new byte[width * header.count()];
        data.get(0, bytes);
        for (int at = 0; header.order() == ByteOrder.LITTLE_ENDIAN && at < bytes.length; at += width) {
            for (int i = 0; i < width; i++) {
                bytes[at + i] = data.get(at + width - 1 - i);
            }
        }
        try {
            double[] samples = new Codec()
                    .decompress(header.encoding(), bytes, header.count(), false)
                    .getAsDouble();
            System.arraycopy(samples, 0, into, offset, samples.length);
        } catch (CodecException e) {
            throw new SeedFormatException("cannot be decoded", e);
        }
    }

    /**
     * The SEED manual's appendix B. A frame's first word has two bits for each of its words, which say how that word
     * packs differences. Words 1 and 2 of the first frame are the first sample and the last.
     */
    private static void steim(ByteBuffer data, boolean second, int count, double[] into, int offset)
            throws SeedFormatException {
        int[] words = new int[data.limit() / (Integer.BYTES * FRAME_WORDS) * FRAME_WORDS];
        data.asIntBuffer().get(words);
        require(words.length > 0, "claims more samples than it holds");
        int[] counts = second ? STEIM2_COUNTS : STEIM1_COUNTS;
        int[] widths = second ? STEIM2_WIDTHS : STEIM1_WIDTHS;
        boolean little = data.order() == ByteOrder.LITTLE_ENDIAN;
        int sample = words[1];
        int done = 0;
        for (int at = 3; at < words.length && done < count; at++) {
            int place = at % FRAME_WORDS;
            if (place == 0) {
                continue;
            }
            int word = words[at];
            int kind = ((words[at - place] >>> (30 - 2 * place)) & 3) << 2 | word >>> 30;
            int held = counts[kind];
            int width = widths[kind];
            require(held >= 0, "has a word that is not Steim 2");
            if (little) {
                // Differences of whole bytes are stored in the order of time, whatever the byte order.
                word = width == 8 ? Integer.reverseBytes(word) : width == 16 ? Integer.rotateLeft(word, 16) : word;
            }
            word <<= Integer.SIZE - held * width;
            if (done == 0 && held > 0) {
                // The first difference leads from the record before.
                sample -= word >> (Integer.SIZE - width);
            }
            for (int end = Math.min(count, done + held); done < end; done++) {
                sample += word >> (Integer.SIZE - width);
                word <<= width;
                into[offset + done] = sample;
            }
        }
        require(done == count, "claims more samples than it holds");
        require(sample == words[2], "fails Steim's integrity check");
    }
}
