package org.tpopt.signals.gwf;

import java.nio.ByteBuffer;
import java.util.zip.CRC32;

/**
 * The CRC of POSIX {@code cksum}, which frames use. It is the mirror image of the CRC that the processor computes, so
 * the bits of each byte are reversed on the way in, and those of the result on the way out.
 */
final class Cksum {
    private final CRC32 mirrored = new CRC32();
    private long length;

    Cksum() {
        // CRC32 starts from all ones, and cksum from zero. These bytes cancel the ones.
        mirrored.update(new byte[] {-1, -1, -1, -1});
    }

    /** Takes in, and uses up, the bytes that remain in a buffer. */
    void add(ByteBuffer bytes) {
        length += bytes.remaining();
        ByteBuffer reversed = ByteBuffer.allocate(bytes.remaining()).order(bytes.order());
        while (bytes.remaining() >= Long.BYTES) {
            reversed.putLong(Long.reverseBytes(Long.reverse(bytes.getLong())));
        }
        while (bytes.hasRemaining()) {
            reversed.put(reverse(bytes.get()));
        }
        mirrored.update(reversed.flip());
    }

    /** Ends the sum, with the length from its lowest byte. */
    int finish() {
        for (long rest = length; rest != 0; rest >>>= Byte.SIZE) {
            mirrored.update(reverse((byte) rest));
        }
        return Integer.reverse((int) mirrored.getValue());
    }

    private static byte reverse(byte bits) {
        return (byte) (Integer.reverse(bits) >>> 24);
    }
}
