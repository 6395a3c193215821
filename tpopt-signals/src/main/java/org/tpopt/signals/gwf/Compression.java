package org.tpopt.signals.gwf;

import io.airlift.compress.zstd.ZstdInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.util.Optional;
import java.util.zip.InflaterInputStream;

/** The ways in which a vector's samples are packed. What frames call gzip is a zlib stream. */
enum Compression {
    RAW,
    GZIP,
    DIFFERENTIAL_GZIP,
    ZERO_SUPPRESSION,
    ZSTD,
    DIFFERENTIAL_ZSTD;

    /** The meaning of a code for numbers of {@code wordBytes}. Version 9 renumbered them all. */
    static Optional<Compression> of(int version, int code, int wordBytes) {
        int scheme = code & ~littleEndianBit(version);
        if (version >= 9) {
            return switch (scheme) {
                case 0 -> Optional.of(RAW);
                case 1 -> Optional.of(ZERO_SUPPRESSION);
                case 2 -> Optional.of(GZIP);
                case 4 -> Optional.of(DIFFERENTIAL_GZIP);
                case 8 -> Optional.of(ZSTD);
                case 16 -> Optional.of(DIFFERENTIAL_ZSTD);
                default -> Optional.empty();
            };
        }
        return switch (scheme) {
            case 0 -> Optional.of(RAW);
            case 1 -> Optional.of(GZIP);
            case 3 -> Optional.of(DIFFERENTIAL_GZIP);
            case 5 -> Optional.of(ZERO_SUPPRESSION).filter(unused -> wordBytes == 2);
            case 8 -> Optional.of(ZERO_SUPPRESSION).filter(unused -> wordBytes == 4);
            case 10 -> Optional.of(ZERO_SUPPRESSION).filter(unused -> wordBytes == 8);
            default -> Optional.empty();
        };
    }

    /** A vector may be copied from file to file still packed, so its code gives its own byte order. */
    static ByteOrder order(FrameBytes file, int code) {
        if (code == 0 && file.version() < 9) {
            return file.order();
        }
        return (code & littleEndianBit(file.version())) == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    }

    private static int littleEndianBit(int version) {
        return version >= 9 ? 0x8000 : 0x100;
    }

    /** Whether the unpacked words are the differences between samples, whose bits are taken for integers. */
    boolean isDifferential() {
        return this == DIFFERENTIAL_GZIP || this == DIFFERENTIAL_ZSTD || this == ZERO_SUPPRESSION;
    }

    /** The {@code count} words that a stream holds, in the same byte order. */
    InputStream unpack(InputStream packed, long count, int wordBytes, ByteOrder order) throws IOException {
        return switch (this) {
            case RAW -> packed;
            case GZIP, DIFFERENTIAL_GZIP -> new InflaterInputStream(packed);
            case ZSTD, DIFFERENTIAL_ZSTD -> new ZstdInputStream(packed);
            case ZERO_SUPPRESSION -> new ZeroSuppressedWords(packed, count, wordBytes, order);
        };
    }
}
