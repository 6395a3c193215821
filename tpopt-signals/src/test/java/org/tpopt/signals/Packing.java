package org.tpopt.signals;

import io.airlift.compress.zstd.ZstdOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;
import java.util.zip.DeflaterOutputStream;

/** Compresses the vectors of a {@link FrameEncoder}. A width is the bytes in one word. */
enum Packing {
    RAW(0),
    SUPPRESSED(1),
    GZIP(2),
    DIFFERENCES_GZIP(4),
    ZSTD(8),
    DIFFERENCES_ZSTD(16);

    private static final int BLOCK = 12;

    private final int codeInVersion9;

    Packing(int codeInVersion9) {
        this.codeInVersion9 = codeInVersion9;
    }

    short code(int version, int width, ByteOrder order) {
        int old = switch (this) {
            case RAW -> 0;
            case GZIP -> 1;
            case DIFFERENCES_GZIP -> 3;
            default -> width == 2 ? 5 : width == 4 ? 8 : 10;
        };
        int code = version < 9 ? old : codeInVersion9;
        return (short) (order.equals(ByteOrder.BIG_ENDIAN) ? code : code | (version < 9 ? 0x100 : 0x8000));
    }

    byte[] pack(long[] words, int width, ByteOrder order) throws IOException {
        int unused = 64 - 8 * width;
        if (this == SUPPRESSED || name().startsWith("DIFFERENCES")) {
            for (int i = words.length - 1; i >= 0; i--) {
                words[i] = (words[i] - (i == 0 ? 0 : words[i - 1])) << unused >> unused;
            }
        }
        BitSet bits = new BitSet();
        int length = 0;
        if (this == SUPPRESSED) {
            length = suppress(words, width, bits);
        } else {
            for (long word : words) {
                length = append(bits, length, word, 8 * width);
            }
        }
        byte[] little = Arrays.copyOf(bits.toByteArray(), (length + 8 * width - 1) / (8 * width) * width);
        byte[] plain = new byte[little.length];
        for (int i = 0; i < plain.length; i++) {
            plain[i] = little[order.equals(ByteOrder.BIG_ENDIAN) ? i ^ (width - 1) : i];
        }
        if (this == RAW || this == SUPPRESSED) {
            return plain;
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out =
                name().endsWith("ZSTD") ? new ZstdOutputStream(bytes) : new DeflaterOutputStream(bytes)) {
            out.write(plain);
        }
        return bytes.toByteArray();
    }

    private static int suppress(long[] words, int width, BitSet bits) {
        int length = append(bits, 0, BLOCK, 16);
        for (int first = 0; first < words.length; first += BLOCK) {
            long[] block = Arrays.copyOfRange(words, first, Math.min(words.length, first + BLOCK));
            long largest = Arrays.stream(block).map(Math::abs).reduce(0, (a, b) -> a | b);
            int size = Math.min(8 * width, 65 - Long.numberOfLeadingZeros(largest));
            length = append(bits, length, size - 1, Integer.numberOfTrailingZeros(8 * width));
            for (long word : block) {
                length = append(bits, length, word + (1L << (size - 1)) - 1, size == 1 ? 0 : size);
            }
        }
        return length;
    }

    private static int append(BitSet bits, int length, long value, int size) {
        for (int bit = 0; bit < size; bit++) {
            bits.set(length + bit, (value >> bit & 1) == 1);
        }
        return length + size;
    }
}
