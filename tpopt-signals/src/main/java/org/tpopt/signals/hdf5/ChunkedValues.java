package org.tpopt.signals.hdf5;

import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.exceptions.HdfException;
import io.jhdf.filter.PipelineFilterWithData;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.tpopt.api.InputException;
import org.tpopt.signals.array.BufferValues;
import org.tpopt.signals.array.Limits;
import org.tpopt.signals.array.NumberType;
import org.tpopt.signals.array.Spill;
import org.tpopt.signals.array.StoredArray;
import org.tpopt.signals.array.Values;

/**
 * A dataset whose chunks each hold whole rows, decompressed as they are needed. Threads decompress side by side, and
 * share the few latest chunks.
 */
final class ChunkedValues implements Values {
    /** A larger cache takes heap from each dataset, and a smaller decompresses chunks again. */
    private static final int CACHE_BYTES = 1 << 20;

    private static final int DEFLATE = 1;
    private static final int FLETCHER32 = 3;

    /** Zeros under gzip alone shrink a thousandfold. A greater claim means chunks that were never written. */
    private static final long GREATEST_RATIO = 100L * Limits.DEFLATE_RATIO;

    private final StoredArray array;
    private final ChunkedDataset dataset;
    private final int[] chunkShape;
    private final int chunkElements;
    private final boolean onlyDeflated;
    private final Map<Long, Values> latest = new LinkedHashMap<>(16, 0.75f, true);

    private ChunkedValues(StoredArray array, ChunkedDataset dataset) {
        this.array = array;
        this.dataset = dataset;
        chunkShape = Arrays.copyOf(dataset.getChunkDimensions(), array.shape().length);
        long elements = Limits.elements(
                array.origin(), Arrays.stream(chunkShape).asLongStream().toArray());
        long bytes = elements * array.type().bytes();
        // jHDF holds several copies of a chunk while it decompresses it.
        if (bytes > Math.min(Limits.CHUNK_BYTES, Runtime.getRuntime().maxMemory() / 8)) {
            throw new InputException(array.origin() + " is stored in chunks of " + (bytes >> 20)
                    + " MB, more than an eighth of the heap or the limit of " + (Limits.CHUNK_BYTES >> 20)
                    + " MB. Rewrite it in smaller chunks, or raise the heap with JAVA_OPTS=-Xmx<size>.");
        }
        chunkElements = (int) elements;
        List<Integer> filters =
                dataset.getFilters().stream().map(PipelineFilterWithData::getId).toList();
        onlyDeflated = filters.equals(List.of(DEFLATE)) || filters.equals(List.of(DEFLATE, FLETCHER32));
    }

    /** The dataset's values in C order. */
    static Values of(StoredArray array, ChunkedDataset dataset) throws IOException {
        long[] shape = array.shape();
        long bytes = Limits.elements(array.origin(), shape) * array.type().bytes();
        long stored = dataset.getStorageInBytes();
        if (bytes / GREATEST_RATIO > stored) {
            throw Limits.truncated(array.origin(), shape, bytes, stored);
        }
        if (Arrays.stream(shape).anyMatch(size -> size > Integer.MAX_VALUE)) {
            throw new InputException(array.origin() + " is chunked and has an axis longer than the limit of "
                    + Integer.MAX_VALUE + ". Split it.");
        }
        ChunkedValues chunks = new ChunkedValues(array, dataset);
        for (int axis = 1; axis < shape.length; axis++) {
            if (chunks.chunkShape[axis] != shape[axis]) {
                return chunks.untiled();
            }
        }
        return chunks;
    }

    @Override
    public void read(long first, long stride, int count, double[] into, int offset) throws IOException {
        int done = 0;
        while (done < count) {
            long index = first + done * stride;
            long at = index % chunkElements;
            int size = (int) Math.min(count - done, (chunkElements - at + stride - 1) / stride);
            chunk(index / chunkElements).read(at, stride, size, into, offset + done);
            done += size;
        }
    }

    private Values chunk(long number) {
        synchronized (latest) {
            Values known = latest.get(number);
            if (known != null) {
                return known;
            }
        }
        int[] corner = new int[chunkShape.length];
        corner[0] = (int) (number * chunkShape[0]);
        Values chunk = BufferValues.wrap(ByteBuffer.wrap(decompress(corner)), array.type(), array.order());
        synchronized (latest) {
            latest.put(number, chunk);
            if (latest.size()
                    > Math.max(2, CACHE_BYTES / chunkElements / array.type().bytes())) {
                Iterator<Long> oldest = latest.keySet().iterator();
                oldest.next();
                oldest.remove();
            }
        }
        return chunk;
    }

    private byte[] decompress(int[] corner) {
        try {
            byte[] bytes = onlyDeflated ? inflated(corner) : dataset.getDecompressedChunk(corner);
            if (bytes.length < (long) chunkElements * array.type().bytes()) {
                throw new HdfException("the chunk at " + Arrays.toString(corner) + " is short");
            }
            return bytes;
        } catch (RuntimeException e) {
            throw Hdf5File.damaged(array.origin(), e);
        }
    }

    /** GWOSC's storage. Inflating from the mapped file to an array of the known size spares jHDF's copies. */
    private byte[] inflated(int[] corner) {
        byte[] bytes = new byte[chunkElements * array.type().bytes()];
        Inflater inflater = new Inflater();
        try {
            inflater.setInput(dataset.getRawChunkBuffer(corner));
            int size = inflater.inflate(bytes);
            // The stream's own checksum is verified on reaching its end.
            if (size < bytes.length || inflater.inflate(new byte[1]) > 0 || !inflater.finished()) {
                throw new HdfException("the chunk at " + Arrays.toString(corner) + " has the wrong size");
            }
            return bytes;
        } catch (DataFormatException e) {
            throw new HdfException("the chunk at " + Arrays.toString(corner) + " does not inflate", e);
        } finally {
            inflater.end();
        }
    }

    /** Lays tiles out as rows in a spill, since one row would otherwise decompress a whole band of them. */
    private Values untiled() throws IOException {
        long[] shape = array.shape();
        NumberType type = array.type();
        try (Spill spill = new Spill(array.origin())) {
            TiledBytes tiles = new TiledBytes(shape, chunkShape, type.bytes(), this::decompress);
            tiles.copyTo(spill);
            return spill.finish(type, array.order());
        }
    }
}
