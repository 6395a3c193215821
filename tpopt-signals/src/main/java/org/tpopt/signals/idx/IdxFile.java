package org.tpopt.signals.idx;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Optional;
import org.tpopt.api.InputException;
import org.tpopt.signals.array.Grid;
import org.tpopt.signals.array.Limits;
import org.tpopt.signals.array.NumberType;
import org.tpopt.signals.array.StoredArray;
import org.tpopt.signals.array.Values;
import org.tpopt.signals.io.FileContent;

/**
 * An IDX file: two zero bytes, a type, a rank, each axis as a 32-bit integer, then the numbers, all big-endian.
 *
 * @param grid a row for each entry of the first axis
 */
record IdxFile(long[] shape, Grid grid) {
    static final int MAGIC_BYTES = 4;

    /** The type that a file's first bytes declare, if they are those of an IDX file. */
    static Optional<NumberType> type(String head) {
        if (head.length() < MAGIC_BYTES || !head.startsWith("\0\0") || head.charAt(3) == 0) {
            return Optional.empty();
        }
        return switch (head.charAt(2)) {
            case 0x08 -> Optional.of(NumberType.UINT8);
            case 0x09 -> Optional.of(NumberType.INT8);
            case 0x0b -> Optional.of(NumberType.INT16);
            case 0x0c -> Optional.of(NumberType.INT32);
            case 0x0d -> Optional.of(NumberType.FLOAT32);
            case 0x0e -> Optional.of(NumberType.FLOAT64);
            default -> Optional.empty();
        };
    }

    static IdxFile read(Path file) throws IOException {
        String origin = file.toString();
        NumberType type;
        long[] shape;
        try (InputStream in = FileContent.open(file)) {
            String head = new String(in.readNBytes(MAGIC_BYTES), StandardCharsets.ISO_8859_1);
            type = type(head).orElseThrow(() -> damaged(origin, "it does not start as one"));
            shape = new long[head.charAt(3)];
            if (shape.length > Limits.DIMENSIONS) {
                throw damaged(
                        origin, "it claims " + shape.length + " dimensions, beyond the limit of " + Limits.DIMENSIONS);
            }
            ByteBuffer sizes = ByteBuffer.wrap(in.readNBytes(shape.length * Integer.BYTES));
            if (sizes.remaining() < shape.length * Integer.BYTES) {
                throw damaged(origin, "it is truncated within its header");
            }
            for (int axis = 0; axis < shape.length; axis++) {
                shape[axis] = Integer.toUnsignedLong(sizes.getInt());
            }
        }
        Values values = new StoredArray(origin, shape, type, ByteOrder.BIG_ENDIAN)
                .load(file, MAGIC_BYTES + (long) shape.length * Integer.BYTES);
        long length = Limits.elements(origin, shape) / shape[0];
        Limits.checkSignals(origin, shape[0], length);
        return new IdxFile(shape, Grid.rowMajor(values, shape[0], length));
    }

    private static InputException damaged(String origin, String problem) {
        return new InputException(origin + " is not a whole IDX file: " + problem + ". Download it again.");
    }
}
