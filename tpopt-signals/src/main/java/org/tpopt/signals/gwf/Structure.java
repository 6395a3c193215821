package org.tpopt.signals.gwf;

import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * One of the structures that follow a frame file's header, as its first 14 bytes give it.
 *
 * @param kind the number of its class, which the file's {@link FrameDictionary} explains
 * @param instance its number within its class and frame
 * @param checksummed whether its last four bytes are a checksum of the rest
 */
record Structure(long start, long end, int kind, int instance, boolean checksummed) {
    static final int HEAD_BYTES = 14;

    static Structure at(FrameBytes bytes, long start) throws IOException {
        ByteBuffer head = bytes.at(start, HEAD_BYTES);
        long length = head.getLong();
        if (length < HEAD_BYTES + Integer.BYTES) {
            throw bytes.damaged(start, "a structure claims a length of " + length + " bytes");
        }
        if (length > bytes.size() - start) {
            throw bytes.truncated();
        }
        // Version 8 took one of the class's two bytes for the type of checksum.
        boolean old = bytes.version() < 8;
        boolean checksummed = !old && head.get() != 0;
        int kind = old ? head.getChar() : Byte.toUnsignedInt(head.get());
        return new Structure(start, start + length, kind, head.getInt(), checksummed);
    }

    /** A pointer as one number, which is 0 if it points to nothing. */
    static long pointer(int kind, int instance) {
        return kind == 0 ? 0 : ((long) kind << Integer.SIZE) | Integer.toUnsignedLong(instance);
    }

    void verify(FrameBytes bytes) throws IOException {
        long place = end - Integer.BYTES;
        if (checksummed
                && bytes.sum(new Cksum(), start, place).finish()
                        != bytes.at(place, Integer.BYTES).getInt()) {
            throw bytes.damaged(start, "the structure there does not match its checksum");
        }
    }
}
