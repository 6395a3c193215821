package org.tpopt.core.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;
import org.tpopt.api.InputException;

/**
 * The container of every model, little-endian throughout. {@code docs/architecture.md} lists the entries of each kind.
 *
 * <pre>
 * magic     8 bytes  89 'T' 'P' 'O' 'P' 'T' 0D 0A
 * version   int32
 * size      int64    of the whole file, in bytes
 * entries   each: int32 length of name, name in UTF-8, type byte, int32 count, values
 * checksum  uint32   CRC-32 of all that precedes it
 * </pre>
 *
 * The types are 's' (UTF-8 text), 'b' (bytes), 'i' (int32), 'f' (float32) and 'd' (float64).
 */
public final class ModelFile {
    /** The version that is written, and the latest that is read. */
    public static final int VERSION = 3;

    private static final long MAGIC = 0x0A0D54504F505489L;
    private static final int HEADER_BYTES = 20;
    private static final int MAX_BYTES = Integer.MAX_VALUE - 8;

    private ModelFile() {}

    /** Writes the file atomically. */
    public static void write(Path file, ModelData data) throws IOException {
        byte[] bytes = encode(data);
        AtomicFile.write(file, out -> out.write(bytes));
    }

    /** A short name for the entries, which is the same in every version of the container. */
    public static String fingerprint(ModelData data) {
        return Fingerprints.of(encodeEntries(data).toArray(byte[][]::new));
    }

    private static List<byte[]> encodeEntries(ModelData data) {
        List<byte[]> entries = new ArrayList<>();
        data.entries().forEach((name, value) -> entries.add(encodeEntry(name, value)));
        return entries;
    }

    public static byte[] encode(ModelData data) {
        List<byte[]> entries = encodeEntries(data);
        long size = HEADER_BYTES + entries.stream().mapToLong(e -> e.length).sum() + Integer.BYTES;
        if (size > MAX_BYTES) {
            throw new InputException("The model needs " + size + " bytes, but a model file holds 2 GB at most."
                    + " Fit with a smaller budget or fewer anchors.");
        }
        ByteBuffer out = ByteBuffer.allocate((int) size).order(ByteOrder.LITTLE_ENDIAN);
        out.putLong(MAGIC).putInt(VERSION).putLong(size);
        entries.forEach(out::put);
        return out.putInt(checksum(out, out.position())).array();
    }

    /**
     * Reads and checks a file.
     *
     * @throws InputException if it is missing, no model, truncated, altered or from a later version
     */
    public static ModelData read(Path file) {
        if (!Files.isRegularFile(file)) {
            throw new InputException(file + (Files.exists(file) ? " is not a file." : " does not exist.")
                    + " Give the path of a model that 'tpopt fit' wrote.");
        }
        try (FileChannel channel = FileChannel.open(file)) {
            // The header is checked first, so that a huge file of another kind is never loaded.
            ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
            channel.read(header, 0);
            checkHeader(file.toString(), header.flip(), channel.size());
            return decode(file.toString(), Files.readAllBytes(file));
        } catch (IOException e) {
            throw new InputException(file + " cannot be read (" + e + "). Check its permissions.", e);
        }
    }

    /** Like {@link #read}, for a model in memory; {@code origin} names it in messages. */
    public static ModelData decode(String origin, byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        checkHeader(origin, in, bytes.length);
        int end = bytes.length - Integer.BYTES;
        if (checksum(in, end) != in.getInt(end)) {
            throw altered(origin, "its checksum does not match");
        }
        in.limit(end).position(HEADER_BYTES);
        ModelData data = new ModelData(origin);
        try {
            while (in.hasRemaining()) {
                String name = new String(bytes(in), UTF_8);
                data.putEntry(name, decodeValue(origin, in));
            }
        } catch (BufferUnderflowException e) {
            throw altered(origin, "the entry at byte " + in.position() + " runs past the end");
        }
        return data;
    }

    private static void checkHeader(String origin, ByteBuffer header, long actualSize) {
        for (int i = 0; i < Math.min(Long.BYTES, header.limit()); i++) {
            if (header.get(i) != (byte) (MAGIC >>> (8 * i))) {
                throw new InputException(origin + " is not a TpopT model. Give a file that 'tpopt fit' wrote.");
            }
        }
        if (actualSize < HEADER_BYTES + Integer.BYTES) {
            throw truncated(origin, actualSize + " bytes, less than a header");
        }
        int version = header.getInt(Long.BYTES);
        if (version > VERSION) {
            throw new InputException(origin + " is from a later version of TpopT: its format is " + version
                    + ", and this version reads up to " + VERSION + ". Upgrade TpopT, or fit the model again.");
        }
        long size = header.getLong(Long.BYTES + Integer.BYTES);
        if (size > actualSize) {
            throw truncated(origin, actualSize + " of its " + size + " bytes");
        }
        if (version < 1 || size != actualSize || size > MAX_BYTES) {
            throw altered(origin, "its header does not match the file");
        }
    }

    @SuppressWarnings("ByteBufferBackingArray") // entry() allocates each buffer.
    private static byte[] encodeEntry(String name, Object value) {
        ByteBuffer out;
        if (value instanceof int[] ints) {
            out = entry(name, 'i', ints.length, Integer.BYTES);
            out.asIntBuffer().put(ints);
        } else if (value instanceof float[] floats) {
            out = entry(name, 'f', floats.length, Float.BYTES);
            out.asFloatBuffer().put(floats);
        } else if (value instanceof double[] doubles) {
            out = entry(name, 'd', doubles.length, Double.BYTES);
            out.asDoubleBuffer().put(doubles);
        } else if (value instanceof byte[] bytes) {
            out = entry(name, 'b', bytes.length, 1).put(bytes);
        } else {
            byte[] text = ((String) value).getBytes(UTF_8);
            out = entry(name, 's', text.length, 1).put(text);
        }
        return out.array();
    }

    private static ByteBuffer entry(String name, char type, int count, int width) {
        byte[] label = name.getBytes(UTF_8);
        return ByteBuffer.allocate(Math.toIntExact(label.length + 9 + (long) count * width))
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(label.length)
                .put(label)
                .put((byte) type)
                .putInt(count);
    }

    private static Object decodeValue(String origin, ByteBuffer in) {
        switch (in.get()) {
            case 's' -> {
                return new String(bytes(in), UTF_8);
            }
            case 'b' -> {
                return bytes(in);
            }
            case 'i' -> {
                var view = take(in, Integer.BYTES).asIntBuffer();
                int[] values = new int[view.remaining()];
                view.get(values);
                return values;
            }
            case 'f' -> {
                var view = take(in, Float.BYTES).asFloatBuffer();
                float[] values = new float[view.remaining()];
                view.get(values);
                return values;
            }
            case 'd' -> {
                var view = take(in, Double.BYTES).asDoubleBuffer();
                double[] values = new double[view.remaining()];
                view.get(values);
                return values;
            }
            default -> throw altered(origin, "the entry at byte " + in.position() + " has an unknown type");
        }
    }

    private static byte[] bytes(ByteBuffer in) {
        ByteBuffer view = take(in, 1);
        byte[] values = new byte[view.remaining()];
        view.get(values);
        return values;
    }

    /** Reads a count, and returns a view of that many values, which it steps over. */
    private static ByteBuffer take(ByteBuffer in, int width) {
        long size = (long) in.getInt() * width;
        if (size < 0 || size > in.remaining()) {
            throw new BufferUnderflowException();
        }
        ByteBuffer view = in.slice(in.position(), (int) size).order(ByteOrder.LITTLE_ENDIAN);
        in.position(in.position() + (int) size);
        return view;
    }

    private static int checksum(ByteBuffer buffer, int length) {
        CRC32 crc = new CRC32();
        crc.update(buffer.slice(0, length));
        return (int) crc.getValue();
    }

    private static InputException truncated(String origin, String holds) {
        return new InputException(origin + " is truncated: it holds " + holds + ". Copy it again, or fit it again.");
    }

    private static InputException altered(String origin, String evidence) {
        return new InputException(
                origin + " has been altered or damaged: " + evidence + ". Restore it from a copy, or fit it again.");
    }
}
