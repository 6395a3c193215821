package org.tpopt.signals.hdf5;

import java.io.IOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.tpopt.signals.array.BufferValues;
import org.tpopt.signals.array.Limits;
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

    private final StoredArray array;
    private final Chunks chunks;
    private final long[] chunkShape;
    private final int chunkElements;
    private final Map<Long, Values> latest = new LinkedHashMap<>(16, 0.75f, true);

    private ChunkedValues(StoredArray array, Chunks chunks) {
        this.array = array;
        this.chunks = chunks;
        chunkShape = chunks.chunkShape();
        chunkElements = (int) Limits.elements(array.origin(), chunkShape);
    }

    /** The dataset's values in C order. */
    static Values of(StoredArray array, Chunks chunks) throws IOException {
        long[] shape = array.shape();
        if (Arrays.equals(shape, 1, shape.length, chunks.chunkShape(), 1, shape.length)) {
            return new ChunkedValues(array, chunks);
        }
        // Tiles are laid out as rows in a spill, since one row would otherwise decompress a whole band of them.
        try (Spill spill = new Spill(array.origin())) {
            chunks.tiles().copyTo(spill::put);
            return spill.finish(array.type(), array.order());
        }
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
        long[] corner = new long[chunkShape.length];
        corner[0] = number * chunkShape[0];
        Values chunk = BufferValues.wrap(chunks.at(corner), array.type(), array.order());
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
}
