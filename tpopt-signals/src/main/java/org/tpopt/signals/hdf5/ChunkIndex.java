package org.tpopt.signals.hdf5;

import io.jhdf.exceptions.HdfException;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessageV4;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Where a dataset's chunks are, whichever of HDF5's six indexes lists them. A chunk's place counts chunks along each axis. */
final class ChunkIndex {
    /** A chunk in the file. Bit k of {@code skipped} is set if filter k was not applied to it. */
    record StoredChunk(long address, long size, int skipped) {}

    /** The layout's flag for chunks that are stored unfiltered where they overhang the dataset. */
    private static final int RAW_EDGES = 1;

    private static final int MASK_BYTES = 4;

    private final Blocks blocks;
    private final long[] shape;
    private final long[] maxShape;
    private final long[] chunkShape;
    private final long chunkBytes;
    private final boolean rawEdges;
    private final Map<Long, StoredChunk> chunks = new HashMap<>();

    ChunkIndex(Hdf5Dataset dataset, DataLayoutMessage layout, long[] chunkShape, long chunkBytes) {
        this.chunkShape = chunkShape;
        this.chunkBytes = chunkBytes;
        blocks = dataset.messages().blocks();
        shape = dataset.getDimensionsAsLong();
        maxShape = dataset.getMaxSize();
        if (layout instanceof ChunkedDataLayoutMessageV4 recent) {
            rawEdges = (dataset.messages().get(HeaderMessages.LAYOUT).get(2) & RAW_EDGES) != 0;
            list(recent);
        } else {
            rawEdges = false;
            list((ChunkedDataLayoutMessage) layout);
        }
    }

    /** The chunk at a place, if it was written. */
    Optional<StoredChunk> at(long[] place) {
        return Optional.ofNullable(chunks.get(number(place)));
    }

    Collection<StoredChunk> written() {
        return chunks.values();
    }

    /** How many chunks cover the dataset. */
    long size() {
        return count(shape);
    }

    private void list(ChunkedDataLayoutMessage layout) {
        long root = blocks.defined(layout.getBTreeAddress());
        if (root == Blocks.NOWHERE) {
            return;
        }
        // A key holds the size, the mask, and the corner, which has one more axis for the bytes of a number.
        BTrees.version1(blocks, root, 4 + MASK_BYTES + Long.BYTES * (shape.length + 1), (key, address) -> {
            StoredChunk chunk = new StoredChunk(address, Blocks.unsigned(key, 4), key.getInt());
            long[] place = new long[shape.length];
            for (int axis = 0; axis < place.length; axis++) {
                long corner = key.getLong();
                if (corner < 0 || corner >= shape[axis] + chunkShape[axis] || corner % chunkShape[axis] != 0) {
                    throw new HdfException(
                            "a chunk is listed at " + corner + " on axis " + axis + ", where none starts");
                }
                place[axis] = corner / chunkShape[axis];
            }
            add(place, chunk);
        });
    }

    private void list(ChunkedDataLayoutMessageV4 layout) {
        long address = blocks.defined(layout.getAddress());
        if (address == Blocks.NOWHERE) {
            return;
        }
        switch (layout.getIndexingType()) {
            case ChunkedDataLayoutMessageV4.SINGLE_CHUNK_INDEX -> add(new long[shape.length], single(address, layout));
            case ChunkedDataLayoutMessageV4.IMPLICIT_INDEX -> {
                long count = count(maxShape);
                blocks.require(address, Math.multiplyExact(count, chunkBytes));
                for (long index = 0; index < count; index++) {
                    add(place(index, 0), new StoredChunk(address + index * chunkBytes, chunkBytes, 0));
                }
            }
            case ChunkedDataLayoutMessageV4.FIXED_ARRAY_INDEX ->
                ChunkArrays.fixed(blocks, address, (entry, index) -> add(place(index, 0), chunk(entry)));
            case ChunkedDataLayoutMessageV4.EXTENSIBLE_ARRAY_INDEX -> {
                int unlimited = Arrays.stream(maxShape).boxed().toList().indexOf(Blocks.allOnes(blocks.lengthBytes()));
                ChunkArrays.extensible(blocks, address, (entry, index) -> add(place(index, unlimited), chunk(entry)));
            }
            default ->
                BTrees.version2(blocks, address, record -> {
                    StoredChunk chunk =
                            chunk(Blocks.take(record, record.remaining() - (long) Long.BYTES * shape.length));
                    long[] place = new long[shape.length];
                    record.asLongBuffer().get(place);
                    add(place, chunk);
                });
        }
    }

    private StoredChunk single(long address, ChunkedDataLayoutMessageV4 layout) {
        if (!layout.isFilteredSingleChunk()) {
            return new StoredChunk(address, chunkBytes, 0);
        }
        int skipped = layout.getFilterMaskFilteredSingleChunk().stream()
                .map(bit -> 1 << bit)
                .sum();
        return new StoredChunk(address, layout.getSizeOfFilteredSingleChunk(), skipped);
    }

    /** An entry is an address. If there are filters, a size and a mask fill the rest of it. */
    private StoredChunk chunk(ByteBuffer entry) {
        long address = blocks.address(entry);
        return entry.hasRemaining()
                ? new StoredChunk(address, Blocks.unsigned(entry, entry.remaining() - MASK_BYTES), entry.getInt())
                : new StoredChunk(address, chunkBytes, 0);
    }

    /**
     * The arrays number chunks as if the dataset had its greatest shape, in C order but for one axis that comes
     * first: the unlimited one, so that growth only appends.
     */
    private long[] place(long index, int slowest) {
        long[] place = new long[shape.length];
        long rest = index;
        for (int axis = shape.length - 1; axis >= 0; axis--) {
            if (axis != slowest) {
                place[axis] = rest % along(maxShape, axis);
                rest /= along(maxShape, axis);
            }
        }
        place[slowest] = rest;
        return place;
    }

    private void add(long[] place, StoredChunk chunk) {
        boolean edge = false;
        for (int axis = 0; axis < shape.length; axis++) {
            if (chunk.address() == Blocks.NOWHERE || place[axis] >= along(shape, axis)) {
                return;
            }
            edge |= (place[axis] + 1) * chunkShape[axis] > shape[axis];
        }
        StoredChunk stored = rawEdges && edge ? new StoredChunk(chunk.address(), chunk.size(), ~0) : chunk;
        if (chunks.put(number(place), stored) != null) {
            throw new HdfException("the chunk " + Arrays.toString(place) + " is listed twice");
        }
    }

    private long number(long[] place) {
        long number = 0;
        for (int axis = 0; axis < shape.length; axis++) {
            number = number * along(shape, axis) + place[axis];
        }
        return number;
    }

    private long count(long[] extent) {
        long count = 1;
        for (int axis = 0; axis < shape.length; axis++) {
            count = Math.multiplyExact(count, along(extent, axis));
        }
        return count;
    }

    private long along(long[] extent, int axis) {
        return (extent[axis] - 1) / chunkShape[axis] + 1;
    }
}
