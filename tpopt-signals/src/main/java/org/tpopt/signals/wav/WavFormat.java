package org.tpopt.signals.wav;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.Optional;
import org.tpopt.api.InputException;
import org.tpopt.signals.array.Limits;
import org.tpopt.signals.array.NumberType;

/** What the {@code fmt} chunk says of the samples, which are stored with their channels interleaved. */
record WavFormat(int channels, double rate, boolean isPcm, NumberType type, ByteOrder order) {
    /** The chunk's size in WAVE_FORMAT_EXTENSIBLE, the longest form that matters. */
    static final int LONGEST = 40;

    private static final int SHORTEST = 16;
    private static final int PCM = 1;
    private static final int FLOAT = 3;
    private static final int EXTENSIBLE = 0xfffe;
    private static final Map<Integer, String> CODECS =
            Map.of(2, "ADPCM", 6, "A-law", 7, "mu-law", 0x11, "IMA ADPCM", 0x31, "GSM", 0x55, "MP3");

    static WavFormat of(String origin, ByteBuffer chunk) {
        int code = chunk.limit() < SHORTEST ? 0 : chunk.getChar(0);
        if (code == 0 || (code == EXTENSIBLE && chunk.limit() < LONGEST)) {
            throw WavHeader.damaged(origin, "its 'fmt' chunk is incomplete");
        }
        if (code == EXTENSIBLE) {
            // The true code is the first field of a GUID. Some big-endian writers give it only two bytes.
            code = chunk.getChar(24) | chunk.getChar(26);
        }
        if (code != PCM && code != FLOAT) {
            throw new InputException(origin + " is compressed with " + CODECS.getOrDefault(code, "the codec " + code)
                    + ". Convert it to PCM, as with 'sox IN.wav -e signed -b 16 OUT.wav'.");
        }
        int channels = chunk.getChar(2);
        long rate = Integer.toUnsignedLong(chunk.getInt(4));
        int stride = chunk.getChar(12);
        int bits = chunk.getChar(14);
        // Bits that do not fill their bytes lie at the top of them, so the bytes alone give the type.
        int bytes = channels == 0 ? 0 : stride / channels;
        Optional<NumberType> type = type(code == PCM, bytes);
        if (type.isEmpty() || rate == 0 || bytes * channels != stride || bits > Byte.SIZE * bytes) {
            throw WavHeader.damaged(
                    origin,
                    "its 'fmt' chunk gives " + channels + " channels of " + bits + " bits in " + stride + " bytes, at "
                            + rate + " Hz");
        }
        if (rate > Limits.SOUND_RATE) {
            throw WavHeader.damaged(origin, "it claims " + rate + " Hz, beyond the limit of " + Limits.SOUND_RATE);
        }
        return new WavFormat(channels, (double) rate, code == PCM, type.get(), chunk.order());
    }

    private static Optional<NumberType> type(boolean pcm, int bytes) {
        if (!pcm) {
            return bytes == Float.BYTES || bytes == Double.BYTES ? NumberType.of('f', bytes) : Optional.empty();
        }
        return bytes == 3 ? Optional.of(NumberType.INT24) : NumberType.of(bytes == 1 ? 'u' : 'i', bytes);
    }

    /** Bytes from one sample of a channel to its next. */
    int stride() {
        return channels * type.bytes();
    }
}
