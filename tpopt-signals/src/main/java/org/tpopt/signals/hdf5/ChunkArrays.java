package org.tpopt.signals.hdf5;

import java.nio.ByteBuffer;
import java.util.function.ObjLongConsumer;

/**
 * Lists the entries of the two arrays that index chunks from HDF5 1.10 on. A long block of entries is cut into pages,
 * each with a checksum, and a bitmap tells which of them were ever written.
 */
final class ChunkArrays {
    /** A block starts with its signature, and a byte that tells whether the chunks are filtered. */
    private static final int START = Blocks.SIGNATURE_BYTES + 1;

    private final Blocks blocks;
    private final int entryBytes;
    private final long pageEntries;
    private final ObjLongConsumer<ByteBuffer> entries;

    private ChunkArrays(Blocks blocks, int entryBytes, int pageBits, ObjLongConsumer<ByteBuffer> entries) {
        this.blocks = blocks;
        this.entryBytes = entryBytes;
        this.pageEntries = 1L << pageBits;
        this.entries = entries;
    }

    /** Gives each entry of a fixed array, with its index. */
    static void fixed(Blocks blocks, long address, ObjLongConsumer<ByteBuffer> entries) {
        ByteBuffer header = blocks.checked("FAHD", address, START + 2L + blocks.lengthBytes() + blocks.addressBytes());
        ChunkArrays array = new ChunkArrays(blocks, header.position(START).get(), header.get(), entries);
        long count = blocks.length(header);
        long data = blocks.address(header);
        int prefix = START + blocks.addressBytes();
        if (data == Blocks.NOWHERE) {
            return;
        }
        if (count <= array.pageEntries) {
            array.unpaged("FADB", data, prefix, 0, count);
        } else {
            long size = prefix + array.bitmapBytes(count);
            ByteBuffer bitmap =
                    blocks.checked("FADB", data, size).position(prefix).slice();
            array.paged(data + size + Blocks.CHECKSUM_BYTES, 0, count, bitmap, 0);
        }
    }

    /**
     * The same for an extensible array. Its index block holds the first few entries. The rest lie in super blocks, of
     * which number s has 2^floor(s/2) data blocks, each 2^ceil(s/2) times as long as the first. The index block points
     * straight to the data blocks of the first few super blocks.
     */
    static void extensible(Blocks blocks, long address, ObjLongConsumer<ByteBuffer> entries) {
        int addressBytes = blocks.addressBytes();
        ByteBuffer header = blocks.checked("EAHD", address, START + 6L + 6L * blocks.lengthBytes() + addressBytes);
        int entryBytes = header.position(START).get();
        int indexBits = header.get();
        long first = Blocks.unsigned(header, 1);
        long shortest = Blocks.unsigned(header, 1);
        long fewestPointers = Blocks.unsigned(header, 1);
        ChunkArrays array = new ChunkArrays(blocks, entryBytes, header.get(), entries);
        long indexAddress = blocks.address(Blocks.skip(header, 6L * blocks.lengthBytes()));
        if (indexAddress == Blocks.NOWHERE) {
            return;
        }
        int superBlocks = 1 + indexBits - Blocks.log2(shortest);
        int inline = 2 * Blocks.log2(fewestPointers);
        long pointers = 2 * (fewestPointers - 1) + superBlocks - inline;
        int prefix = START + addressBytes;
        ByteBuffer index = blocks.checked("EAIB", indexAddress, prefix + first * entryBytes + pointers * addressBytes);
        array.give(index.position(prefix), 0, first);
        // Super blocks and data blocks also state the index of their first entry.
        prefix += (indexBits + 7) / 8;
        for (int s = 0; s < superBlocks; s++) {
            long dataBlocks = 1L << (s / 2);
            long count = shortest << ((s + 1) / 2);
            if (s < inline) {
                // These are too short to have pages.
                ByteBuffer addresses = Blocks.take(index, dataBlocks * addressBytes);
                array.dataBlocks(addresses, prefix, first, count, ByteBuffer.allocate(0));
            } else {
                array.superBlock(blocks.address(index), prefix, first, dataBlocks, count);
            }
            first += dataBlocks * count;
        }
    }

    private void superBlock(long address, int prefix, long first, long dataBlocks, long count) {
        if (address != Blocks.NOWHERE) {
            long bitmapBytes = count > pageEntries ? dataBlocks * bitmapBytes(count) : 0;
            ByteBuffer block =
                    blocks.checked("EASB", address, prefix + bitmapBytes + dataBlocks * blocks.addressBytes());
            ByteBuffer bitmap = Blocks.take(block.position(prefix), bitmapBytes);
            dataBlocks(block, prefix, first, count, bitmap);
        }
    }

    private void dataBlocks(ByteBuffer addresses, int prefix, long first, long count, ByteBuffer bitmap) {
        for (long block = 0; addresses.hasRemaining(); block++) {
            long address = blocks.address(addresses);
            if (address != Blocks.NOWHERE && count <= pageEntries) {
                unpaged("EADB", address, prefix, first + block * count, count);
            } else if (address != Blocks.NOWHERE) {
                long pages = address + prefix + Blocks.CHECKSUM_BYTES;
                paged(pages, first + block * count, count, bitmap, block * count / pageEntries);
            }
        }
    }

    private void unpaged(String signature, long address, int prefix, long first, long count) {
        give(blocks.checked(signature, address, prefix + count * entryBytes).position(prefix), first, count);
    }

    private void paged(long address, long first, long count, ByteBuffer bitmap, long firstBit) {
        for (long page = 0; page * pageEntries < count; page++) {
            long bit = firstBit + page;
            if ((bitmap.get((int) (bit / 8)) & (0x80 >> (bit % 8))) != 0) {
                long at = address + page * (pageEntries * entryBytes + Blocks.CHECKSUM_BYTES);
                long held = Math.min(pageEntries, count - page * pageEntries);
                ByteBuffer whole = blocks.read(at, held * entryBytes + Blocks.CHECKSUM_BYTES);
                ByteBuffer body = Blocks.take(whole, held * entryBytes);
                blocks.verify(body, whole.getInt(), at);
                give(body, first + page * pageEntries, held);
            }
        }
    }

    private long bitmapBytes(long count) {
        return ((count + pageEntries - 1) / pageEntries + 7) / 8;
    }

    private void give(ByteBuffer from, long first, long count) {
        for (long i = 0; i < count; i++) {
            entries.accept(Blocks.take(from, entryBytes), first + i);
        }
    }
}
