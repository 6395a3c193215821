package org.tpopt.signals.hdf5;

import io.jhdf.exceptions.HdfException;
import io.jhdf.filter.BitShuffleFilter;
import io.jhdf.filter.ByteShuffleFilter;
import io.jhdf.filter.Lz4Filter;
import io.jhdf.object.message.FilterPipelineMessage.FilterInfo;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/** Undoes the filters that a chunk passed through. Each takes and gives a buffer that starts at position 0. */
final class Filters {
    private static final int GZIP = 1;
    private static final int SHUFFLE = 2;
    private static final int FLETCHER32 = 3;
    private static final int SZIP = 4;
    private static final int NBIT = 5;
    private static final int SCALE_OFFSET = 6;
    private static final int LZF = 32000;
    private static final int LZ4 = 32004;
    private static final int BITSHUFFLE = 32008;

    private static final int FLETCHER_MODULUS = 65535;

    /** Bytes that are summed between reductions, few enough that the second sum fits a long. */
    private static final int FLETCHER_RUN = 1 << 20;

    private Filters() {}

    /** Refuses, by name, a filter that {@link #undo} lacks. */
    static void requireKnown(String origin, Hdf5Dataset dataset, FilterInfo filter) {
        int[] settings = filter.getData();
        boolean known = switch (filter.getId()) {
            case GZIP, SHUFFLE, FLETCHER32, SCALE_OFFSET, LZF, LZ4 -> true;
            // Its second setting says that every bit of a number counts, so that there was nothing to pack.
            case NBIT -> settings[1] != 0;
            case BITSHUFFLE -> settings.length > 4 && settings[4] != BitShuffleFilter.ZSTD_COMPRESSION;
            default -> false;
        };
        if (known) {
            return;
        }
        if (filter.getId() == SZIP || filter.getId() == NBIT) {
            throw dataset.unreadable(
                    origin, "is compressed with " + (filter.getId() == SZIP ? "szip" : "nbit"), "h5py");
        }
        // Plugins follow their names with a web address.
        String name = filter.getId() == BITSHUFFLE
                ? "bitshuffle without LZ4"
                : filter.getName().replaceAll("[;:].*", "");
        throw dataset.unreadable(
                origin,
                "is compressed with the filter " + filter.getId() + (name.equals("undefined") ? "" : " (" + name + ")"),
                "h5py, hdf5plugin");
    }

    static ByteBuffer undo(FilterInfo filter, ByteBuffer stored, int chunkBytes) {
        // An earlier filter may have added a checksum or a header, or failed to compress.
        int room = chunkBytes + chunkBytes / 64 + 256;
        return switch (filter.getId()) {
            case GZIP -> inflate(stored, room);
            case SHUFFLE -> ByteBuffer.wrap(new ByteShuffleFilter().decode(bytes(stored), filter.getData()));
            case FLETCHER32 -> verify(stored);
            case NBIT -> stored;
            case SCALE_OFFSET -> new ScaleOffset(filter.getData()).unpack(stored, chunkBytes);
            case LZF -> expandLzf(bytes(stored), room);
            case LZ4 -> ByteBuffer.wrap(new Lz4Filter().decode(bytes(stored), filter.getData()));
            case BITSHUFFLE -> unshuffleBits(bytes(stored), filter.getData());
            default -> throw new HdfException("it needs the filter " + filter.getId());
        };
    }

    /** A buffer's content, copied only if it is not a whole array already. */
    static byte[] bytes(ByteBuffer buffer) {
        if (buffer.hasArray() && buffer.arrayOffset() == 0 && buffer.array().length == buffer.remaining()) {
            return buffer.array();
        }
        byte[] bytes = new byte[buffer.remaining()];
        buffer.get(bytes);
        return bytes;
    }

    private static ByteBuffer inflate(ByteBuffer stored, int room) {
        byte[] bytes = new byte[room];
        Inflater inflater = new Inflater();
        try {
            inflater.setInput(stored);
            int size = inflater.inflate(bytes);
            // The stream's own checksum is verified on reaching its end.
            if (!inflater.finished()) {
                throw new HdfException("its gzip stream does not end where it should");
            }
            return ByteBuffer.wrap(bytes, 0, size);
        } catch (DataFormatException e) {
            throw new HdfException("its gzip stream is broken (" + e.getMessage() + ")", e);
        } finally {
            inflater.end();
        }
    }

    /**
     * Checks the last four bytes, and takes them off. They hold the sum of the big-endian 16-bit words before them and
     * the sum of that sum's partial sums, both modulo 65535. An odd byte is padded with a zero.
     */
    private static ByteBuffer verify(ByteBuffer stored) {
        int size = stored.remaining() - Blocks.CHECKSUM_BYTES;
        int stated = stored.order(ByteOrder.LITTLE_ENDIAN).getInt(size);
        stored.order(ByteOrder.BIG_ENDIAN).limit(size);
        long sum = 0;
        long sumOfSums = 0;
        int at = 0;
        while (size - at >= Long.BYTES) {
            for (int last = at + Math.min(FLETCHER_RUN, size - at) - Long.BYTES; at <= last; at += Long.BYTES) {
                long words = stored.getLong(at);
                long one = words >>> 48;
                long two = one + (words >>> 32 & 0xffff);
                long three = two + (words >>> 16 & 0xffff);
                long four = three + (words & 0xffff);
                sumOfSums += 4 * sum + one + two + three + four;
                sum += four;
            }
            sum %= FLETCHER_MODULUS;
            sumOfSums %= FLETCHER_MODULUS;
        }
        for (; at < size; at += 2) {
            sum += (stored.get(at) & 0xff) << 8 | (at + 1 < size ? stored.get(at + 1) & 0xff : 0);
            sumOfSums += sum;
        }
        if ((sum - (stated & 0xffff)) % FLETCHER_MODULUS != 0
                || (sumOfSums - (stated >>> 16)) % FLETCHER_MODULUS != 0) {
            throw new HdfException("it fails its Fletcher32 checksum");
        }
        return stored;
    }

    /**
     * LZF is a series of runs. The top three bits of a run's first byte are zero for literal bytes, or else the length
     * of a repeat of earlier output. jHDF's decoder must be told the size, which an earlier filter makes unknown.
     */
    private static ByteBuffer expandLzf(byte[] stored, int room) {
        byte[] bytes = new byte[room];
        int size = 0;
        int at = 0;
        while (at < stored.length) {
            int kind = (stored[at] & 0xff) >> 5;
            int low = stored[at++] & 0x1f;
            if (kind == 0) {
                System.arraycopy(stored, at, bytes, size, low + 1);
                at += low + 1;
                size += low + 1;
            } else {
                int end = size + 2 + kind + (kind == 7 ? stored[at++] & 0xff : 0);
                int back = 1 + (low << 8 | (stored[at++] & 0xff));
                for (; size < end; size++) {
                    bytes[size] = bytes[size - back];
                }
            }
        }
        return ByteBuffer.wrap(bytes, 0, size);
    }

    /**
     * With LZ4, a header gives the sizes of the chunk and of a block. jHDF would take a shorter last block for the up
     * to seven numbers that follow it unpacked, so it is told of a chunk that fills that block.
     */
    private static ByteBuffer unshuffleBits(byte[] stored, int[] settings) {
        if (settings[4] != BitShuffleFilter.LZ4_COMPRESSION) {
            return ByteBuffer.wrap(new BitShuffleFilter().decode(stored, settings));
        }
        ByteBuffer header = ByteBuffer.wrap(stored);
        int size = Math.toIntExact(header.getLong());
        int block = header.getInt();
        if (size < 8 * settings[2]) {
            return header.slice();
        }
        if (size % block >= 8 * settings[2]) {
            header.putLong(0, (long) size - size % block + block);
        }
        return ByteBuffer.wrap(new BitShuffleFilter().decode(stored, settings), 0, size);
    }
}
