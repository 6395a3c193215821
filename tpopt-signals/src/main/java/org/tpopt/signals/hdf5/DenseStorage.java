package org.tpopt.signals.hdf5;

import io.jhdf.exceptions.HdfException;
import io.jhdf.exceptions.UnsupportedHdfException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;

/**
 * The fractal heap to which an object's links or attributes move once they are many or large. Its blocks form a table
 * of a fixed width. Those of the first two rows have one size, which then doubles with each row, and a block beyond
 * the largest size is such a table again.
 */
final class DenseStorage {
    private static final int MANAGED = 0;
    private static final int HUGE = 1;

    private final Blocks blocks;
    private final boolean checksummed;
    private final long width;
    private final long firstBlockBytes;
    private final long largestBlockBytes;
    private final int offsetBytes;
    private final int sizeBytes;
    private final long root;
    private final int rootRows;
    private final Map<Long, ByteBuffer> read = new HashMap<>();
    private final Map<Long, ByteBuffer> huge = new HashMap<>();

    DenseStorage(Blocks blocks, long address) {
        this.blocks = blocks;
        int lengths = blocks.lengthBytes();
        int addresses = blocks.addressBytes();
        ByteBuffer header = blocks.checked("FRHP", address, 22L + 12L * lengths + 3L * addresses);
        checksummed = (Blocks.skip(header, 4).get() & 2) != 0;
        long largestObject = Blocks.unsigned(header, 4);
        long hugeIndex = blocks.address(Blocks.skip(header, lengths));
        width = Blocks.unsigned(Blocks.skip(header, 9L * lengths + addresses), 2);
        firstBlockBytes = blocks.length(header);
        largestBlockBytes = blocks.length(header);
        offsetBytes = (int) (Blocks.unsigned(header, 2) + 7) / 8;
        sizeBytes = Blocks.bytesFor(Math.min(largestBlockBytes - 1, largestObject));
        root = blocks.address(Blocks.skip(header, 2));
        rootRows = (int) Blocks.unsigned(header, 2);
        if (hugeIndex != Blocks.NOWHERE) {
            BTrees.version2(blocks, hugeIndex, record -> {
                ByteBuffer object = blocks.read(blocks.address(record), blocks.length(record));
                huge.put(blocks.length(record), object);
            });
        }
    }

    /** The message that a heap ID stands for. */
    ByteBuffer get(ByteBuffer id) {
        int kind = id.get() >> 4;
        if (kind == MANAGED) {
            long offset = Blocks.unsigned(id, offsetBytes);
            long size = Blocks.unsigned(id, sizeBytes);
            return Blocks.take(
                    rootRows == 0 ? direct(root, firstBlockBytes, offset) : at(root, rootRows, offset), size);
        }
        if (kind != HUGE) {
            throw new UnsupportedHdfException("a heap object of kind " + kind);
        }
        ByteBuffer object = huge.get(Blocks.unsigned(id, id.remaining()));
        if (object == null) {
            throw new HdfException("a large attribute is missing from its heap");
        }
        return object;
    }

    /** The block that holds an offset into a table, positioned there. */
    private ByteBuffer at(long table, int rows, long offset) {
        int row = Blocks.log2(offset / (width * firstBlockBytes)) + 1;
        long size = firstBlockBytes << Math.max(0, row - 1);
        long within = row == 0 ? offset : offset - width * size;
        ByteBuffer children = read.computeIfAbsent(
                table, at -> blocks.checked("FHIB", at, prefixBytes() + rows * width * blocks.addressBytes()));
        long child = blocks.address(
                children.position((int) (prefixBytes() + (row * width + within / size) * blocks.addressBytes())));
        return size <= largestBlockBytes
                ? direct(child, size, within % size)
                : at(child, Blocks.log2(size / (width * firstBlockBytes)) + 1, within % size);
    }

    private ByteBuffer direct(long address, long size, long offset) {
        return read.computeIfAbsent(address, at -> {
                    ByteBuffer block = blocks.signed("FHDB", at, size).rewind();
                    if (checksummed) {
                        // The checksum covers the whole block, with zeros in its own place.
                        ByteBuffer copy = ByteBuffer.allocate(block.limit()).order(ByteOrder.LITTLE_ENDIAN);
                        blocks.verify(copy.put(block).putInt(prefixBytes(), 0), block.getInt(prefixBytes()), at);
                    }
                    return block;
                })
                .position((int) offset);
    }

    private int prefixBytes() {
        return Blocks.SIGNATURE_BYTES + blocks.addressBytes() + offsetBytes;
    }
}
