package org.tpopt.signals.gwf;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Unpacks zero suppression, which stores each block of words in no more bits than its largest needs.
 *
 * <p>Bits fill the stored words from the lowest. The first 16 give the words in a block. Each block starts with its
 * width n, less one, in just enough bits for any width. Then come its words, each as n bits of its value plus
 * 2^(n-1) - 1. A width of 1 stands for a block of zeros, which takes no bits.
 */
final class ZeroSuppressedWords extends InputStream {
    private static final int BUFFER_BYTES = 1 << 12;

    private final InputStream packed;
    private final int wordBytes;
    private final ByteBuffer stored;
    private final ByteBuffer unpacked;
    private final long blockWords;
    private long wordsLeft;
    private long leftInBlock;
    private int width;
    private long bits;
    private int bitsLeft;

    ZeroSuppressedWords(InputStream packed, long count, int wordBytes, ByteOrder order) throws IOException {
        this.packed = packed;
        this.wordBytes = wordBytes;
        wordsLeft = count;
        stored = ByteBuffer.allocate(BUFFER_BYTES).order(order).limit(0);
        unpacked = ByteBuffer.allocate(BUFFER_BYTES).order(order).limit(0);
        blockWords = take(Short.SIZE);
        if (blockWords == 0) {
            throw new IOException("its blocks are empty");
        }
    }

    @Override
    public int read() throws IOException {
        return refill() ? Byte.toUnsignedInt(unpacked.get()) : -1;
    }

    @Override
    public int read(byte[] into, int offset, int most) throws IOException {
        if (!refill()) {
            return -1;
        }
        int length = Math.min(most, unpacked.remaining());
        unpacked.get(into, offset, length);
        return length;
    }

    private boolean refill() throws IOException {
        if (!unpacked.hasRemaining()) {
            unpacked.clear();
            for (; wordsLeft > 0 && unpacked.hasRemaining(); wordsLeft--) {
                Words.put(unpacked, wordBytes, next());
            }
            unpacked.flip();
        }
        return unpacked.hasRemaining();
    }

    private long next() throws IOException {
        if (leftInBlock == 0) {
            width = 1 + (int) take(Integer.numberOfTrailingZeros(Byte.SIZE * wordBytes));
            leftInBlock = blockWords;
        }
        leftInBlock--;
        return width == 1 ? 0 : take(width) - ((1L << (width - 1)) - 1);
    }

    private long take(int count) throws IOException {
        long value = 0;
        int done = 0;
        while (done < count) {
            if (bitsLeft == 0) {
                bits = storedWord();
                bitsLeft = Byte.SIZE * wordBytes;
            }
            int part = Math.min(count - done, bitsLeft);
            value |= (bits & (-1L >>> (Long.SIZE - part))) << done;
            bits >>>= part;
            bitsLeft -= part;
            done += part;
        }
        return value;
    }

    private long storedWord() throws IOException {
        if (!stored.hasRemaining()) {
            int length = packed.readNBytes(stored.array(), 0, BUFFER_BYTES);
            if (length == 0) {
                throw new EOFException("they end early");
            }
            // The last word may be cut to the bytes that it uses.
            stored.clear().limit((length + wordBytes - 1) / wordBytes * wordBytes);
        }
        return Words.get(stored, wordBytes);
    }
}
