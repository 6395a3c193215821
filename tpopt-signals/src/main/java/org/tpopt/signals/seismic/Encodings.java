package org.tpopt.signals.seismic;

import static org.tpopt.signals.seismic.SeedHeader.require;

import edu.iris.dmc.seedcodec.B1000Types;
import edu.iris.dmc.seedcodec.Codec;
import edu.iris.dmc.seedcodec.CodecException;
import edu.sc.seis.seisFile.mseed.SeedFormatException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Decodes the samples of a miniSEED record, mostly with seisFile's codecs, and makes the checks that those leave out. */
final class Encodings {
    private static final int FRAME_BYTES = 64;
    /** The third word of Steim's first frame repeats the record's last sample. */
    private static final int LAST_SAMPLE = 2 * Integer.BYTES;

    private Encodings() {}

    static boolean isSteim(int encoding) {
        return encoding == B1000Types.STEIM1 || encoding == B1000Types.STEIM2;
    }

    static boolean isGeoscope(int encoding) {
        return encoding >= 12 && encoding <= 14;
    }

    static boolean isKnown(int encoding) {
        return new Codec().isDecompressable(encoding);
    }

    /** Puts all the record's samples in {@code into} from {@code offset}. */
    static void decode(SeedHeader header, ByteBuffer record, double[] into, int offset) throws SeedFormatException {
        ByteBuffer data = record.slice(header.dataOffset(), header.bytes() - header.dataOffset())
                .order(header.order());
        try {
            if (isSteim(header.encoding())) {
                steim(header, data, into, offset);
            } else {
                System.arraycopy(words(header, data), 0, into, offset, header.count());
            }
        } catch (CodecException | ArrayIndexOutOfBoundsException e) {
            // A damaged first frame makes the codecs read past an array.
            throw new SeedFormatException("does not hold the samples that it claims", e);
        }
    }

    private static void steim(SeedHeader header, ByteBuffer data, double[] into, int offset)
            throws CodecException, SeedFormatException {
        int[] samples;
        if (header.encoding() == B1000Types.STEIM2 && header.order() == ByteOrder.BIG_ENDIAN) {
            samples = Steim2Frames.decode(data, header.count())
                    .orElseThrow(() -> new CodecException("too few differences"));
        } else {
            byte[] frames = new byte[data.limit() / FRAME_BYTES * FRAME_BYTES];
            data.get(0, frames);
            samples = new Codec()
                    .decompress(header.encoding(), frames, header.count(), header.order() == ByteOrder.LITTLE_ENDIAN)
                    .getAsInt();
        }
        require(samples[header.count() - 1] == data.getInt(LAST_SAMPLE), "fails Steim's integrity check");
        for (int i = 0; i < header.count(); i++) {
            into[offset + i] = samples[i];
        }
    }

    /** Not every codec heeds the byte order, so each is given the big end first. */
    private static double[] words(SeedHeader header, ByteBuffer data) throws CodecException {
        int width = switch (header.encoding()) {
            case B1000Types.INT24 -> 3;
            case B1000Types.INTEGER, B1000Types.FLOAT -> 4;
            case B1000Types.DOUBLE -> 8;
            default -> 2;
        };
        byte[] bytes = new byte[width * Math.min(header.count(), data.limit() / width)];
        data.get(0, bytes);
        for (int at = 0; header.order() == ByteOrder.LITTLE_ENDIAN && at < bytes.length; at += width) {
            for (int i = 0; i < width; i++) {
                bytes[at + i] = data.get(at + width - 1 - i);
            }
        }
        return new Codec()
                .decompress(header.encoding(), bytes, header.count(), false)
                .getAsDouble();
    }
}
