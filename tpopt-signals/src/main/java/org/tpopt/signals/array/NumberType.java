package org.tpopt.signals.array;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;

/** How one real number is stored. The byte order is the buffer's. */
public enum NumberType {
    INT8('i', 1),
    INT16('i', 2),
    /** Of audio alone, so {@link #of} does not give it. */
    INT24('i', 3),
    INT32('i', 4),
    INT64('i', 8),
    UINT8('u', 1),
    UINT16('u', 2),
    UINT32('u', 4),
    UINT64('u', 8),
    FLOAT16('f', 2),
    FLOAT32('f', 4),
    FLOAT64('f', 8),
    /** NumPy's {@code longdouble} on x86-64: 80 bits padded to 16 bytes. */
    FLOAT80('f', 16);

    private final char kind;
    private final int bytes;

    NumberType(char kind, int bytes) {
        this.kind = kind;
        this.bytes = bytes;
    }

    /** The type of a kind ({@code i} signed, {@code u} unsigned, {@code f} floating) and a size in bytes. */
    public static Optional<NumberType> of(char kind, int bytes) {
        for (NumberType type : values()) {
            if (type.kind == kind && type.bytes == bytes && type != INT24) {
                return Optional.of(type);
            }
        }
        return Optional.empty();
    }

    public int bytes() {
        return bytes;
    }

    /** The number at a byte position. The buffer's own position is left alone, so threads may share it. */
    public double get(ByteBuffer buffer, int at) {
        return switch (this) {
            case INT8 -> buffer.get(at);
            case INT16 -> buffer.getShort(at);
            case INT24 ->
                buffer.order().equals(ByteOrder.LITTLE_ENDIAN)
                        ? (buffer.getShort(at + 1) << 8) | Byte.toUnsignedInt(buffer.get(at))
                        : (buffer.getShort(at) << 8) | Byte.toUnsignedInt(buffer.get(at + 2));
            case INT32 -> buffer.getInt(at);
            case INT64 -> (double) buffer.getLong(at);
            case UINT8 -> Byte.toUnsignedInt(buffer.get(at));
            case UINT16 -> Short.toUnsignedInt(buffer.getShort(at));
            case UINT32 -> (double) Integer.toUnsignedLong(buffer.getInt(at));
            case UINT64 -> unsigned(buffer.getLong(at));
            case FLOAT16 -> half(buffer.getShort(at));
            case FLOAT32 -> buffer.getFloat(at);
            case FLOAT64 -> buffer.getDouble(at);
            case FLOAT80 -> extended(buffer, at);
        };
    }

    private static double unsigned(long bits) {
        return bits >= 0 ? (double) bits : 2.0 * (double) ((bits >>> 1) | (bits & 1));
    }

    private static double half(short bits) {
        int exponent = (bits >> 10) & 0x1f;
        int fraction = bits & 0x3ff;
        double size;
        if (exponent == 0x1f) {
            size = fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
        } else {
            size = exponent == 0 ? Math.scalb((double) fraction, -24) : Math.scalb(1024.0 + fraction, exponent - 25);
        }
        return bits < 0 ? -size : size;
    }

    private static double extended(ByteBuffer buffer, int at) {
        boolean little = buffer.order().equals(ByteOrder.LITTLE_ENDIAN);
        long significand = buffer.getLong(little ? at : at + 8);
        short top = buffer.getShort(little ? at + 8 : at + 6);
        int exponent = top & 0x7fff;
        // The format stores its leading 1. Without it these bytes are another machine's 128-bit number.
        boolean foreign = exponent != 0 && significand >= 0;
        if (foreign || (exponent == 0x7fff && significand << 1 != 0)) {
            return Double.NaN;
        }
        double size = Math.scalb(unsigned(significand), exponent - 16383 - 63);
        return top < 0 ? -size : size;
    }
}
