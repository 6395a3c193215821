package org.tpopt.train.chart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.tpopt.api.Compute;
import org.tpopt.api.Matrix;
import org.tpopt.core.detect.Sketch;
import org.tpopt.train.common.PrincipalSubspace;

/** Cuts a signal's samples into few pieces, such that eight directions in each hold nearly all the family's energy. */
final class SketchDesign {
    /**
     * The share of the family's energy that one piece may lose, and that may be skipped at each end. It is a round
     * value; a coarser sketch was tried, and missed the rare signals of waveforms with higher modes.
     */
    private static final double LOSS_PER_PIECE = 1e-4;

    /** The subspace's basis with each row scaled by its root energy, transposed: a row for each sample. */
    private final Matrix weighted;
    /** The family's energy before each sample. */
    private final double[] before;

    private final Compute compute;

    private SketchDesign(PrincipalSubspace subspace, Compute compute) {
        this.compute = compute;
        weighted = subspace.basis().transpose();
        before = new double[weighted.rows() + 1];
        double total = Arrays.stream(subspace.energies()).sum();
        for (int sample = 0; sample < weighted.rows(); sample++) {
            before[sample + 1] = before[sample];
            for (int k = 0; k < subspace.rank(); k++) {
                float value = (float) (weighted.get(sample, k) * Math.sqrt(subspace.energies()[k] / total));
                weighted.set(sample, k, value);
                before[sample + 1] += value * value;
            }
        }
    }

    static Sketch of(PrincipalSubspace subspace, Compute compute) {
        return new SketchDesign(subspace, compute).design();
    }

    private Sketch design() {
        int length = weighted.rows();
        int start = 0;
        while (before[start + 1] < LOSS_PER_PIECE) {
            start++;
        }
        int end = length;
        while (before[length] - before[end - 1] < LOSS_PER_PIECE) {
            end--;
        }
        List<Matrix> pieces = new ArrayList<>();
        for (int from = start; from < end; ) {
            int to = furthest(from, end);
            Matrix directions = directions(from, to).basis();
            Matrix padded = Matrix.wrap(
                    Sketch.DIRECTIONS, to - from, Arrays.copyOf(directions.data(), Sketch.DIRECTIONS * (to - from)));
            pieces.add(padded.transpose());
            from = to;
        }
        return new Sketch(length, start, pieces);
    }

    /** Where the longest piece from {@code from} that loses little enough ends: doubles its length, then bisects. */
    private int furthest(int from, int end) {
        int good = Math.min(end, from + Sketch.DIRECTIONS);
        int bad = end + 1;
        while (good < end && bad - good > Math.max(1, (good - from) / 16)) {
            int trial = bad > end ? Math.min(end, 2 * good - from) : (good + bad) / 2;
            double held = Arrays.stream(directions(from, trial).energies()).sum() * weighted.columns();
            if (before[trial] - before[from] - held <= LOSS_PER_PIECE) {
                good = trial;
            } else {
                bad = trial;
            }
        }
        return good;
    }

    private PrincipalSubspace directions(int from, int to) {
        return PrincipalSubspace.leading(weighted.slice(from, to).transpose(), Sketch.DIRECTIONS, from, compute);
    }
}
