package org.tpopt.signals;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.tpopt.api.Input;

/**
 * Writes the frame files that no library at hand does: versions 7 and 9, and big-endian ones. Its structures have
 * only the elements that matter, in an order of its own, so they can be read only by the file's dictionary.
 */
final class FrameEncoder {
    /** Bytes in a number, by the code of its type. */
    static final int[] WIDTHS = {1, 2, 8, 4, 4, 8, 8, 8, 1, 2, 4, 8, 1};

    private static final int VECTOR_CLASS = 77;

    private final int version;
    private final ByteOrder order;
    private final ByteBuffer file;
    private final Map<String, Integer> classes = new HashMap<>(Map.of("FrSH", 1, "FrSE", 2));
    private int vectors;

    // These hold for the channels that follow.
    Packing packing = Packing.GZIP;
    int type = 2;
    boolean checksums = true;
    double timeOffset;
    double startX;
    String unit = "";
    String className = "FrProcData";
    Object[] extraElements = {};
    byte[] invalidBlocks = {};

    FrameEncoder(int version, ByteOrder order) {
        this.version = version;
        this.order = order;
        file = ByteBuffer.allocate(1 << 20).order(order).put("IGWD\0".getBytes(ISO_8859_1));
        file.put(new byte[] {(byte) version, 0, 2, 4, 8, 4, 8});
        file.putShort((short) 0x1234).putInt(0x12345678).putLong(0x0123456789abcdefL);
        file.putFloat((float) Math.PI).putDouble(Math.PI).put(version < 8 ? new byte[] {'A', 'Z'} : new byte[] {0, 1});
    }

    FrameEncoder frame(double start) {
        vectors = 0;
        int nanoseconds = (int) Math.round(start % 1 * 1e9);
        structure("FrameH", 0, "GTimeN INT_4U", nanoseconds, "GTimeS INT_4U", (int) start);
        return this;
    }

    FrameEncoder channel(String name, double rate, double... samples) throws IOException {
        Object[] common = {
            "timeOffset REAL_8", timeOffset, "name STRING", name, "data PTR_STRUCT(FrVect*)", pointer(VECTOR_CLASS)
        };
        structure(className, vectors, join(common, extraElements));
        int width = WIDTHS[type];
        byte[] data = packing.pack(Arrays.stream(samples).mapToLong(this::word).toArray(), width, order);
        Object[] vector = {
            "name STRING",
            name,
            "compress INT_2U",
            packing.code(version, width, order),
            "type INT_2U",
            (short) type,
            "nData INT_8U",
            (long) samples.length,
            "nBytes INT_8U",
            (long) data.length,
            "data CHAR[nBytes]",
            data,
            "nDim INT_4U",
            1,
            "dx REAL_8[nDim]",
            1 / rate,
            "startX *REAL_8",
            startX,
            "unitX STRING[nDim]",
            "s",
            "unitY STRING",
            unit,
            "next PTR_STRUCT(FrVect*)",
            pointer(0)
        };
        Object[] validity = {
            "nDataValid INT_8U", (long) invalidBlocks.length,
            "dataValidCompScheme INT_2U", (short) 0,
            "nDataValidCompBytes INT_8U", (long) invalidBlocks.length,
            "dataValid CHAR[nDataValidCompBytes]", invalidBlocks
        };
        structure("FrVect", vectors++, version < 9 ? vector : join(vector, validity));
        return this;
    }

    byte[] finish() {
        if (version < 8) {
            structure("FrEndOfFile", 0, "chkType INT_4U", 1, "chkSum INT_4U", 0, "seekTOC INT_8U", 0L);
        } else {
            structure("FrEndOfFile", 0, "chkSumFrHeader INT_4U", cksum(0, 40), "chkSumFile INT_4U", 0);
        }
        int end = file.position();
        file.putInt(end - (version < 8 ? 12 : 4), checksums ? cksum(0, version < 8 ? end : end - 4) : 0);
        return Arrays.copyOf(file.array(), end);
    }

    Input save(Path path) throws IOException {
        return Samples.file(path, finish());
    }

    private long word(double sample) {
        if (type == 3) {
            return Float.floatToIntBits((float) sample);
        }
        return type == 2 ? Double.doubleToLongBits(sample) : (long) sample;
    }

    private byte[] pointer(int kind) {
        return ByteBuffer.allocate(6)
                .order(order)
                .putShort((short) kind)
                .putInt(vectors)
                .array();
    }

    private static Object[] join(Object[] first, Object[] second) {
        Object[] both = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        return both;
    }

    /** Elements alternate: a name with its type, then a value. */
    private void structure(String name, int instance, Object... elements) {
        int kind = classes.getOrDefault(name, name.equals("FrVect") ? VECTOR_CLASS : 30 + classes.size());
        if (classes.put(name, kind) == null) {
            structure("FrSH", 0, "", name, "", (short) kind, "", "");
            for (int i = 0; i < elements.length; i += 2) {
                String[] declaration = ((String) elements[i]).split(" ", 2);
                structure("FrSE", 0, "", declaration[0], "", declaration[1], "", "");
            }
        }
        int start = file.position();
        file.putLong(0);
        if (version < 8) {
            file.putShort((short) kind);
        } else {
            file.put((byte) (checksums ? 1 : 0)).put((byte) kind);
        }
        file.putInt(instance);
        for (int i = 1; i < elements.length; i += 2) {
            put(elements[i]);
        }
        file.putLong(start, file.position() - start + (version < 8 ? 0 : 4));
        if (version >= 8) {
            file.putInt(cksum(start, file.position()));
        }
    }

    private void put(Object value) {
        if (value instanceof String text) {
            file.putShort((short) (text.length() + 1)).put((text + "\0").getBytes(ISO_8859_1));
        } else if (value instanceof Short number) {
            file.putShort(number);
        } else if (value instanceof Integer number) {
            file.putInt(number);
        } else if (value instanceof Long number) {
            file.putLong(number);
        } else if (value instanceof Double number) {
            file.putDouble(number);
        } else {
            file.put((byte[]) value);
        }
    }

    /** Bit by bit, as POSIX defines it. */
    private int cksum(int from, int to) {
        int sum = 0;
        for (int i = from, length = to - from; i < to || length > 0; i++) {
            sum ^= (i < to ? file.get(i) : length) << 24;
            length >>= i < to ? 0 : 8;
            for (int bit = 0; bit < 8; bit++) {
                sum = sum << 1 ^ (sum < 0 ? 0x04c11db7 : 0);
            }
        }
        return ~sum;
    }
}
