package org.tpopt.core.unrolled;

import org.tpopt.api.Kernel;
import org.tpopt.api.Matrix;

/** Kernel averages over the anchors, which flatten the landscape and so widen its basins. */
public final class Smoothing {
    private Smoothing() {}

    /**
     * Each anchor's share w_j / Z in the average around one of them (the paper's equation 13), where w_j =
     * kernel(squared distance / width^2) and Z is their sum.
     */
    public static float[] shares(Matrix anchors, int anchor, double width, Kernel.Profile kernel) {
        float[] shares = new float[anchors.rows()];
        if (width == 0) {
            shares[anchor] = 1;
            return shares;
        }
        double total = 0;
        for (int other = 0; other < shares.length; other++) {
            shares[other] = (float) kernel.weight(squaredDistance(anchors, anchor, anchors, other) / (width * width));
            total += shares[other];
        }
        for (int other = 0; other < shares.length; other++) {
            shares[other] /= (float) total;
        }
        return shares;
    }

    /** The squared distance between a row of one matrix and a row of another. */
    public static double squaredDistance(Matrix a, int rowOfA, Matrix b, int rowOfB) {
        double sum = 0;
        for (int k = 0; k < a.columns(); k++) {
            double difference = (double) a.get(rowOfA, k) - b.get(rowOfB, k);
            sum += difference * difference;
        }
        return sum;
    }
}
