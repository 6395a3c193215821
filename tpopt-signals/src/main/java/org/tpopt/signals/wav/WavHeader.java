package org.tpopt.signals.wav;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;

/** Finds the format and the samples among a WAV file's chunks. Each has a name, a size, and padding to even bytes. */
final class WavHeader {
    /** RIFX is big-endian. RF64 and BW64 keep sizes of 64 bits in a {@code ds64} chunk. */
    static final String MAGIC = "(?s)(RIFF|RIFX|RF64|BW64)....WAVE";

    static final int MAGIC_BYTES = 12;
    private static final int CHUNK_HEAD = 8;
    private static final long FOUR_GIB = 1L << 32;

    private final Input input;
    private final FileChannel file;
    private final ByteOrder order;
    private final WavFormat format;
    private final long offset;
    private final long samples;

    WavHeader(Input input, FileChannel file) throws IOException {
        this.input = input;
        this.file = file;
        if (!text(0, MAGIC_BYTES).matches(MAGIC)) {
            throw new InputException(input.location() + " does not start as a WAV file does. Leave out `source wav`.");
        }
        order = text(0, 4).equals("RIFX") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        long at = find("fmt ");
        format = WavFormat.of(input.location(), bytes(at, (int) Math.min(size(at), WavFormat.LONGEST)));
        offset = find("data");
        samples = dataBytes() / format.stride();
        if (samples == 0) {
            throw new InputException(input.location() + " is empty: it holds no samples. Write it again.");
        }
    }

    static InputException damaged(String origin, String problem) {
        return new InputException(origin + " is damaged: " + problem + ". Write or download it again.");
    }

    WavFormat format() {
        return format;
    }

    /** The byte at which the samples start. */
    long offset() {
        return offset;
    }

    /** The number of samples in each channel. */
    long samples() {
        return samples;
    }

    /** Where the content of the first chunk of a name starts. */
    private long find(String name) throws IOException {
        long at = MAGIC_BYTES;
        while (at + CHUNK_HEAD <= file.size() && isChunk(at)) {
            long content = at + CHUNK_HEAD;
            if (text(at, 4).equals(name)) {
                return content;
            }
            at = next(content, size(content));
        }
        throw damaged(input.location(), "its chunks end at byte " + at + " with no '" + name.strip() + "' among them");
    }

    private long next(long content, long size) throws IOException {
        // Some writers forget the padding, which is a zero.
        return content + size + (size % 2 == 1 && !isChunk(content + size) ? 1 : 0);
    }

    private long dataBytes() throws IOException {
        long held = file.size() - offset;
        long claimed = size(offset);
        boolean wide = claimed == FOUR_GIB - 1 && text(MAGIC_BYTES, 4).equals("ds64");
        if (wide) {
            // After the chunk's head and the size of the file.
            claimed = bytes(MAGIC_BYTES + CHUNK_HEAD + Long.BYTES, Long.BYTES).getLong();
        }
        if (input.options().get(WavSource.TO_END)) {
            return held;
        }
        if (claimed <= 0 || (!wide && isPlaceholder(claimed))) {
            return claimed >= 0 && claimed < held && endsInChunks(next(offset, claimed)) ? claimed : held;
        }
        if (claimed > held) {
            throw new InputException(input.location() + " is truncated: its header claims " + claimed
                    + " bytes of samples, but " + held + " follow. Write or download it again, or read what is there"
                    + " with `to-end=true`.");
        }
        // A size of 32 bits wraps round in a file that should have been RF64.
        long whole = claimed + (held - claimed) / FOUR_GIB * FOUR_GIB;
        long end = next(offset, whole);
        if (file.size() - end >= CHUNK_HEAD
                && !endsInChunks(end)
                && !text(end, 3).matches("ID3|TAG")) {
            input.progress()
                    .note(input.location() + " has " + (held - whole) + " bytes after the samples that its header"
                            + " counts. If the recorder was cut off, read them too with `to-end=true`.");
        }
        return whole;
    }

    /** A writer to a pipe cannot go back to give the size, and leaves one at or just under 2^31 or 2^32. */
    private static boolean isPlaceholder(long size) {
        return Math.floorMod(-size, FOUR_GIB / 2) <= 1 << 17;
    }

    /** Whether whole chunks fill the file from a place, as samples next to never would. */
    private boolean endsInChunks(long from) throws IOException {
        long at = from;
        while (at + CHUNK_HEAD <= file.size() && isChunk(at)) {
            at = next(at + CHUNK_HEAD, size(at + CHUNK_HEAD));
        }
        return at > from && Math.abs(at - file.size()) <= 1;
    }

    private boolean isChunk(long at) throws IOException {
        return text(at, 4).matches("[ -~]{4}");
    }

    private long size(long content) throws IOException {
        return Integer.toUnsignedLong(
                bytes(content - Integer.BYTES, Integer.BYTES).getInt());
    }

    private ByteBuffer bytes(long at, int count) throws IOException {
        byte[] bytes = text(at, count).getBytes(ISO_8859_1);
        if (bytes.length < count) {
            throw damaged(input.location(), "it ends within its header, at byte " + file.size());
        }
        return ByteBuffer.wrap(bytes).order(order);
    }

    private String text(long at, int most) throws IOException {
        return new String(Channels.newInputStream(file.position(at)).readNBytes(most), ISO_8859_1);
    }
}
