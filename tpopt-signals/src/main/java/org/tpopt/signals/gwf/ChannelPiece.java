package org.tpopt.signals.gwf;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.tpopt.signals.array.Clock;

/**
 * One vector of a channel, placed in time. A sample is {@code bias + slope * stored}.
 *
 * @param valid false if the whole of it is marked as invalid
 * @param validity vectors in which each number that is not zero marks an equal block of samples as invalid
 */
record ChannelPiece(
        PackedVector samples, Clock clock, double slope, double bias, boolean valid, List<PackedVector> validity) {
    long length() {
        return samples.count();
    }

    double end() {
        return clock.start() + (double) length() / clock.rate();
    }

    void read(UnpackedVectors vectors, long first, int count, double[] into, int offset) throws IOException {
        if (!valid) {
            Arrays.fill(into, offset, offset + count, Double.NaN);
            return;
        }
        vectors.read(samples, first, count, into, offset);
        if (slope != 1 || bias != 0) {
            for (int i = offset; i < offset + count; i++) {
                into[i] = bias + slope * into[i];
            }
        }
        for (PackedVector marks : validity) {
            long block = length() / marks.count();
            long firstBlock = first / block;
            double[] invalid = new double[(int) ((first + count - 1) / block - firstBlock + 1)];
            vectors.read(marks, firstBlock, invalid.length, invalid, 0);
            for (int i = 0; i < count; i++) {
                if (invalid[(int) ((first + i) / block - firstBlock)] != 0) {
                    into[offset + i] = Double.NaN;
                }
            }
        }
    }
}
