package org.tpopt.signals.gwf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.tpopt.signals.array.Spill;

/**
 * Gives random access to vectors, which can only be unpacked from their start, by keeping the last few that were
 * read. However many files are open, that bounds the heap and the temporary disk. Safe for many threads.
 */
final class UnpackedVectors {
    /** Large vectors take seconds to unpack, so they are kept apart, where a run of small ones cannot push them out. */
    private static final long LARGE_SAMPLES = 1 << 21;

    /** The files on both sides of a join, for four detectors. */
    private static final int LARGE_KEPT = 8;

    private static final int SMALL_KEPT = 32;
    private static final int SAMPLES_PER_READ = 1 << 13;

    /** Freed when the last holder lets go: the cache is one, and each thread that reads it another. */
    private static final class SharedVector {
        private final AtomicInteger holders = new AtomicInteger(1);
        private @Nullable Spill spill;

        synchronized Spill unpacked(PackedVector vector) throws IOException {
            if (spill == null) {
                spill = vector.unpack();
            }
            return spill;
        }

        void release() throws IOException {
            if (holders.decrementAndGet() == 0 && spill != null) {
                spill.close();
            }
        }
    }

    private final Map<PackedVector, SharedVector> large = new LinkedHashMap<>(16, 0.75f, true);
    private final Map<PackedVector, SharedVector> small = new LinkedHashMap<>(16, 0.75f, true);

    /** Copies {@code count} of a vector's numbers, from number {@code first}. */
    void read(PackedVector vector, long first, int count, double[] into, int offset) throws IOException {
        int width = vector.type().bytes();
        ByteBuffer piece =
                ByteBuffer.allocate(Math.min(count, SAMPLES_PER_READ) * width).order(vector.order());
        SharedVector shared = hold(vector);
        try {
            Spill spill = shared.unpacked(vector);
            for (int done = 0; done < count; done += SAMPLES_PER_READ) {
                int length = Math.min(SAMPLES_PER_READ, count - done);
                spill.read((first + done) * width, piece.clear().limit(length * width));
                for (int i = 0; i < length; i++) {
                    into[offset + done + i] = vector.type().get(piece, i * width);
                }
            }
        } finally {
            shared.release();
        }
    }

    synchronized void forget(PackedVector vector) throws IOException {
        SharedVector shared = (vector.count() > LARGE_SAMPLES ? large : small).remove(vector);
        if (shared != null) {
            shared.release();
        }
    }

    private synchronized SharedVector hold(PackedVector vector) throws IOException {
        boolean isLarge = vector.count() > LARGE_SAMPLES;
        Map<PackedVector, SharedVector> oldestFirst = isLarge ? large : small;
        SharedVector shared = oldestFirst.computeIfAbsent(vector, unused -> new SharedVector());
        if (oldestFirst.size() > (isLarge ? LARGE_KEPT : SMALL_KEPT)) {
            forget(oldestFirst.keySet().iterator().next());
        }
        shared.holders.incrementAndGet();
        return shared;
    }
}
