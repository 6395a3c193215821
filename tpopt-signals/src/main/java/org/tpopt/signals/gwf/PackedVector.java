package org.tpopt.signals.gwf;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import org.tpopt.api.InputException;
import org.tpopt.signals.array.Limits;
import org.tpopt.signals.array.NumberType;
import org.tpopt.signals.array.Spill;
import org.tpopt.signals.gwf.Fields.Extent;

/**
 * Numbers as an FrVect stores them.
 *
 * @param origin the file and the channel, for messages
 */
record PackedVector(
        String origin,
        FrameFile file,
        Structure structure,
        Extent extent,
        long count,
        NumberType type,
        Compression compression,
        ByteOrder order) {
    /** The codes in between are of complex numbers and strings. */
    private static final Map<Long, NumberType> TYPES = Map.of(
            0L, NumberType.INT8,
            1L, NumberType.INT16,
            2L, NumberType.FLOAT64,
            3L, NumberType.FLOAT32,
            4L, NumberType.INT32,
            5L, NumberType.INT64,
            9L, NumberType.UINT16,
            10L, NumberType.UINT32,
            11L, NumberType.UINT64,
            12L, NumberType.UINT8);

    private static final int PIECE_BYTES = 1 << 16;

    /** The samples of an FrVect. */
    static PackedVector samples(String origin, FrameFile file, FrameBytes bytes, Fields vector) {
        NumberType type = TYPES.get(vector.whole("type"));
        if (type == null || vector.whole("nDim") != 1) {
            throw new InputException(origin + " is not a series of real numbers. Choose another with `channel=NAME`.");
        }
        return of(origin, file, bytes, vector, type, "data", "nData", "compress");
    }

    /** The bytes, new in version 9, that each say of an equal block of samples whether it is invalid. */
    static PackedVector validity(String origin, FrameFile file, FrameBytes bytes, Fields vector) {
        return of(origin, file, bytes, vector, NumberType.UINT8, "dataValid", "nDataValid", "dataValidCompScheme");
    }

    private static PackedVector of(
            String origin,
            FrameFile file,
            FrameBytes bytes,
            Fields vector,
            NumberType type,
            String dataElement,
            String countElement,
            String codeElement) {
        int code = (int) vector.whole(codeElement);
        Compression compression = Compression.of(bytes.version(), code, type.bytes())
                .orElseThrow(() -> new InputException(origin + " is compressed by the scheme " + code
                        + ", which version " + bytes.version() + " of the format does not define for its numbers."
                        + " Convert it to HDF5, as with GWpy's TimeSeries.read and write."));
        long count = vector.whole(countElement);
        Extent extent = vector.extent(dataElement);
        if (count < 1
                || count > Limits.ELEMENTS
                || (compression == Compression.RAW && count * type.bytes() != extent.length())) {
            throw vector.damaged("claims " + count + " numbers in " + extent.length() + " bytes");
        }
        return new PackedVector(
                origin, file, vector.structure(), extent, count, type, compression, Compression.order(bytes, code));
    }

    /** Verifies the checksum, and only then unpacks the numbers. They keep their type and byte order. */
    Spill unpack() throws IOException {
        return file.read(bytes -> {
            if (structure.checksummed()) {
                structure.verify(bytes);
            } else {
                file.verify(bytes);
            }
            Spill spill = new Spill(origin);
            try {
                unpack(bytes, spill);
                return spill;
            } catch (IOException | RuntimeException e) {
                // Zstandard's decoder throws several unchecked types.
                spill.close();
                throw e instanceof InputException refusal
                        ? refusal
                        : bytes.damaged(extent.start(), "the samples cannot be unpacked (" + e.getMessage() + ")");
            }
        });
    }

    private void unpack(FrameBytes bytes, Spill spill) throws IOException {
        long size = count * type.bytes();
        byte[] piece = new byte[(int) Math.min(PIECE_BYTES, size)];
        InputStream packed = bytes.stream(extent.start(), extent.length());
        try (InputStream words = compression.unpack(packed, count, type.bytes(), order)) {
            long sum = 0;
            for (long done = 0; done < size; done += piece.length) {
                int length = (int) Math.min(piece.length, size - done);
                if (words.readNBytes(piece, 0, length) < length) {
                    throw new EOFException("there are fewer than " + count);
                }
                if (compression.isDifferential()) {
                    sum = Words.accumulate(ByteBuffer.wrap(piece, 0, length).order(order), type.bytes(), sum);
                }
                spill.put(done, piece, 0, length);
            }
            // A compressed stream verifies its own checksum only at its end.
            if (words.read() >= 0) {
                throw new IOException("there are more than " + count);
            }
        }
    }
}
