package org.tpopt.signals.hdf5;

import io.jhdf.exceptions.HdfException;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;

/** Lists the entries of HDF5's two kinds of B-tree, in no particular order. */
final class BTrees {
    /** A node of version 2 starts with its signature and the type of its records. */
    private static final int PREFIX_BYTES = Blocks.SIGNATURE_BYTES + 1;

    private BTrees() {}

    /** Gives the key and the address of each entry of a tree of version 1. */
    static void version1(Blocks blocks, long root, int keyBytes, ObjLongConsumer<ByteBuffer> entries) {
        version1(blocks, root, keyBytes, entries, new HashSet<>());
    }

    private static void version1(
            Blocks blocks, long address, int keyBytes, ObjLongConsumer<ByteBuffer> entries, Set<Long> seen) {
        // These nodes have no checksum, so damage can tie them in a loop.
        if (!seen.add(address)) {
            throw new HdfException("the index at byte " + blocks.position(address) + " leads back to itself");
        }
        int headBytes = 8 + 2 * blocks.addressBytes();
        ByteBuffer head = blocks.signed("TREE", address, headBytes);
        boolean leaf = head.get() == 0;
        long count = Blocks.unsigned(head, 2);
        ByteBuffer node = blocks.read(address + headBytes, count * (keyBytes + blocks.addressBytes()));
        while (node.hasRemaining()) {
            ByteBuffer key = Blocks.take(node, keyBytes);
            long child = blocks.address(node);
            if (leaf) {
                entries.accept(key, child);
            } else {
                version1(blocks, child, keyBytes, entries, seen);
            }
        }
    }

    /** Gives each record of a tree of version 2. */
    static void version2(Blocks blocks, long address, Consumer<ByteBuffer> records) {
        ByteBuffer header = blocks.checked("BTHD", address, 18L + blocks.addressBytes() + blocks.lengthBytes());
        long room = Blocks.unsigned(header.position(PREFIX_BYTES), 4) - PREFIX_BYTES - Blocks.CHECKSUM_BYTES;
        int recordBytes = (int) Blocks.unsigned(header, 2);
        int depth = (int) Blocks.unsigned(header, 2);
        long root = blocks.address(Blocks.skip(header, 2));
        // A pointer holds the child's address, its count of records and, unless the child is a leaf, the count in all
        // its subtree. Each count is as wide as the greatest that could occur there.
        long most = room / recordBytes;
        int countBytes = Blocks.bytesFor(most);
        int[] pointerBytes = new int[depth + 1];
        for (int level = 1; level <= depth; level++) {
            pointerBytes[level] = blocks.addressBytes() + countBytes + (level > 1 ? Blocks.bytesFor(most) : 0);
            long own = (room - pointerBytes[level]) / (recordBytes + pointerBytes[level]);
            most = (own + 1) * most + own;
        }
        if (root != Blocks.NOWHERE) {
            new NodeFormat(blocks, recordBytes, countBytes, pointerBytes)
                    .visit(root, depth, Blocks.unsigned(header, 2), records);
        }
    }

    private record NodeFormat(Blocks blocks, int recordBytes, int countBytes, int[] pointerBytes) {
        void visit(long address, int level, long count, Consumer<ByteBuffer> records) {
            long size = PREFIX_BYTES + count * recordBytes + (count + 1) * pointerBytes[level];
            ByteBuffer node =
                    blocks.checked(level == 0 ? "BTLF" : "BTIN", address, size).position(PREFIX_BYTES);
            for (long i = 0; i < count; i++) {
                records.accept(Blocks.take(node, recordBytes));
            }
            while (node.hasRemaining()) {
                ByteBuffer pointer = Blocks.take(node, pointerBytes[level]);
                visit(blocks.address(pointer), level - 1, Blocks.unsigned(pointer, countBytes), records);
            }
        }
    }
}
