package org.tpopt.signals.hdf5;

import io.jhdf.exceptions.HdfException;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessageV4;
import io.jhdf.object.message.FilterPipelineMessage.FilterInfo;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.tpopt.api.InputException;
import org.tpopt.signals.array.Limits;
import org.tpopt.signals.array.NumberType;
import org.tpopt.signals.hdf5.ChunkIndex.StoredChunk;

/** The chunks of a dataset, decoded and verified one at a time. Several threads may read them at once. */
final class Chunks {
    /** Zeros under gzip alone shrink a thousandfold. A dataset far emptier than that was abandoned, or is damaged. */
    private static final long GREATEST_RATIO = 100L * Limits.DEFLATE_RATIO;

    private final String origin;
    private final Blocks blocks;
    private final long[] shape;
    private final long[] chunkShape;
    private final int chunkBytes;
    private final byte[] fill;
    private final List<FilterInfo> filters;
    private final ChunkIndex index;

    Chunks(String origin, Hdf5Dataset dataset, DataLayoutMessage layout) {
        this.origin = origin;
        blocks = dataset.messages().blocks();
        shape = dataset.getDimensionsAsLong();
        int[] stated = layout instanceof ChunkedDataLayoutMessageV4 recent
                ? recent.getChunkDimensions()
                : ((ChunkedDataLayoutMessage) layout).getChunkDimensions();
        chunkShape = Arrays.stream(stated, 0, shape.length).asLongStream().toArray();
        long bytes = Limits.elements(origin, chunkShape) * dataset.getDataType().getSize();
        // Each filter's input and output are held at once, on every thread that reads.
        if (bytes > Math.min(Limits.CHUNK_BYTES, Runtime.getRuntime().maxMemory() / 8)) {
            throw dataset.rewrite(
                    origin + " is stored in chunks of " + (bytes >> 20)
                            + " MB, more than an eighth of the heap or the limit of " + (Limits.CHUNK_BYTES >> 20)
                            + " MB. Raise the heap with JAVA_OPTS=-Xmx<size>, or store it without chunks",
                    "h5py");
        }
        chunkBytes = (int) bytes;
        fill = dataset.fill();
        filters = dataset.filters();
        index = new ChunkIndex(dataset, layout, chunkShape, bytes);
        checkWritten(dataset.getSizeInBytes());
        int alwaysSkipped =
                index.written().stream().mapToInt(StoredChunk::skipped).reduce(~0, (a, b) -> a & b);
        for (int k = 0; k < filters.size(); k++) {
            if ((alwaysSkipped >> k & 1) == 0) {
                Filters.requireKnown(origin, dataset, filters.get(k));
            }
        }
    }

    private void checkWritten(long bytes) {
        int written = index.written().size();
        if (written == 0) {
            throw Hdf5Dataset.neverWritten(origin);
        }
        long stored = index.written().stream().mapToLong(StoredChunk::size).sum();
        if (written < index.size() && bytes / GREATEST_RATIO > stored) {
            throw new InputException(origin + " is all but empty: its header claims the shape " + Arrays.toString(shape)
                    + ", but only " + written + " of its " + index.size()
                    + " chunks were written. Write it again, with the shape of what it holds.");
        }
    }

    /** What the user should know if some chunks were never written. */
    Optional<String> unwritten(NumberType type, ByteOrder order) {
        long missing = index.size() - index.written().size();
        return missing == 0
                ? Optional.empty()
                : Optional.of(origin + ": " + missing + " of its " + index.size()
                        + " chunks were never written, and are read as its fill value, "
                        + type.get(ByteBuffer.wrap(fill).order(order), 0) + ".");
    }

    long[] chunkShape() {
        return chunkShape.clone();
    }

    TiledBytes tiles() {
        return new TiledBytes(shape, chunkShape, fill.length, corner -> Filters.bytes(at(corner)));
    }

    /** The bytes of the chunk whose first element is at {@code corner}. */
    ByteBuffer at(long[] corner) {
        long[] place = new long[corner.length];
        Arrays.setAll(place, axis -> corner[axis] / chunkShape[axis]);
        Optional<StoredChunk> stored = index.at(place);
        if (stored.isEmpty()) {
            ByteBuffer filled = ByteBuffer.allocate(chunkBytes);
            while (filled.hasRemaining()) {
                filled.put(fill);
            }
            return filled.flip();
        }
        try {
            return decoded(stored.get());
        } catch (RuntimeException e) {
            throw new InputException(
                    origin + " is damaged in the chunk that starts at index " + Arrays.toString(corner) + ", at byte "
                            + blocks.position(stored.get().address()) + " of the file: "
                            + (e instanceof HdfException ? e.getMessage() : "it does not decompress")
                            + ". Write or download it again.",
                    e);
        }
    }

    private ByteBuffer decoded(StoredChunk chunk) {
        ByteBuffer bytes = blocks.read(chunk.address(), chunk.size());
        for (int k = filters.size() - 1; k >= 0; k--) {
            if ((chunk.skipped() >> k & 1) == 0) {
                bytes = Filters.undo(filters.get(k), bytes, chunkBytes);
            }
        }
        if (bytes.remaining() != chunkBytes) {
            throw new HdfException("it holds " + bytes.remaining() + " bytes, not " + chunkBytes);
        }
        return bytes;
    }
}
