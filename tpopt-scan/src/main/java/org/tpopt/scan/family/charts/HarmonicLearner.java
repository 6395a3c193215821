package org.tpopt.scan.family.charts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tpopt.api.Matrix;

/**
 * Learns a chart's {@link ChartHarmonics} from some of its examples. Each harmonic's phase is regressed on the chart's
 * coordinates. What that leaves of all the harmonics together is embedded in turn, which gives the further coordinates.
 */
final class HarmonicLearner {
    private static final int D = PhaseChart.DIMENSION;

    /** A chart whose other harmonics have on average less than this share of the squared SNR keeps none. */
    private static final double LEAST_POWER_SHARE = 0.004;

    private final SpectralExamples examples;
    private final ChartServices services;
    private final int size;
    private final Matrix coordinates;

    /** For each harmonic: the examples' amplitudes, and their phases on the clocks of their templates. */
    private final List<Matrix> amplitudes = new ArrayList<>();

    private final List<Matrix> phases = new ArrayList<>();

    /** Takes the places of those examples in their group. */
    HarmonicLearner(SpectralExamples examples, ExampleGroup group, int[] chosen, ChartServices services) {
        this.examples = examples;
        this.services = services;
        size = examples.grid().size();
        coordinates = group.coordinates.select(chosen);
        double[] hertz = examples.grid().hertz();
        for (int i = 0; i < chosen.length; i++) {
            Matrix curves = examples.harmonics(group.rows[chosen[i]]);
            double advance = group.advance(chosen[i]);
            for (int j = 0; j < curves.rows() / 2; j++) {
                if (i == 0) {
                    amplitudes.add(Matrix.zeros(chosen.length, size));
                    phases.add(Matrix.zeros(chosen.length, size));
                }
                for (int k = 0; k < size; k++) {
                    amplitudes.get(j).set(i, k, curves.get(2 * j, k));
                    phases.get(j).set(i, k, (float) (curves.get(2 * j + 1, k) - 2 * Math.PI * advance * hertz[k]));
                }
            }
        }
    }

    /** Leaves out the frequencies that come more than {@code longestLead} seconds before the peak. */
    ChartHarmonics learn(double longestLead) {
        int count = amplitudes.size();
        int rows = coordinates.rows();
        Matrix curves = Matrix.zeros(count * ChartHarmonics.ROWS, size);
        Matrix samples = Matrix.zeros(rows, D + count);
        Matrix whitened = Matrix.zeros(rows, count * size);
        List<double[]> sizes = new ArrayList<>();
        double power = 0;
        for (int j = 0; j < count; j++) {
            dropEarly(j, longestLead);
            double[] own = IntStream.range(0, rows)
                    .mapToObj(amplitudes.get(j)::row)
                    .mapToDouble(examples::norm)
                    .toArray();
            sizes.add(own);
            for (int i = 0; i < rows; i++) {
                samples.set(i, D + j, (float) own[i]);
                power += own[i] * own[i] / rows;
            }
        }
        if (power < LEAST_POWER_SHARE) {
            return ChartHarmonics.NONE;
        }
        int[] present = IntStream.range(0, count)
                .filter(j -> Arrays.stream(sizes.get(j)).sum() > 0)
                .toArray();
        for (int j : present) {
            float[] shape = ExampleGroup.mean(amplitudes.get(j));
            double norm = examples.norm(shape);
            for (int k = 0; k < size; k++) {
                curves.set(j * ChartHarmonics.ROWS, k, (float) (shape[k] / norm));
            }
            double[] powers = examples.powers(shape, Double.POSITIVE_INFINITY);
            Matrix left = phases.get(j);
            takeOutMeans(left, new PhaseMetric(examples.grid(), powers));
            regress(left, coordinates, sizes.get(j), curves, j, 0);
            double typical = Arrays.stream(sizes.get(j)).average().orElseThrow();
            for (int i = 0; i < rows; i++) {
                // A harmonic that is next to absent may have any phase.
                double weight = Math.min(typical, sizes.get(j)[i]) / Math.sqrt(power);
                for (int k = 0; k < size; k++) {
                    whitened.set(i, j * size + k, (float) (weight * Math.sqrt(powers[k]) * left.get(i, k)));
                }
            }
        }
        Matrix further = ExampleGroup.centred(services.embed(whitened, D));
        for (int j : present) {
            regress(phases.get(j), further, sizes.get(j), curves, j, D);
        }
        for (int i = 0; i < rows; i++) {
            System.arraycopy(further.data(), i * D, samples.data(), i * samples.columns(), D);
        }
        return new ChartHarmonics(curves, samples);
    }

    /** A higher mode reaches a frequency long before the dominant one does, and a search holds only so much data. */
    private void dropEarly(int harmonic, double longestLead) {
        for (int i = 0; i < coordinates.rows(); i++) {
            float[] leads = examples.grid().leads(phases.get(harmonic).data(), i * size);
            for (int k = 0; k < size && leads[k] > longestLead; k++) {
                amplitudes.get(harmonic).set(i, k, 0);
            }
        }
    }

    /** The constant in a harmonic's phase belongs to its unknown ratio. */
    private void takeOutMeans(Matrix curves, PhaseMetric metric) {
        double[] curve = new double[size];
        for (int i = 0; i < curves.rows(); i++) {
            int row = i;
            Arrays.setAll(curve, k -> curves.get(row, k));
            double[] centred = metric.withoutMean(curve);
            for (int k = 0; k < size; k++) {
                curves.set(i, k, (float) centred[k]);
            }
        }
    }

    /**
     * Fits some phases by a constant curve and a Jacobian, adds those to a harmonic's curves, and leaves the residuals in
     * place of the phases.
     *
     * @param first the place of these coordinates among the harmonic's
     */
    private void regress(Matrix left, Matrix regressors, double[] weights, Matrix curves, int harmonic, int first) {
        Matrix offsets = regressors.slice(0, regressors.rows());
        double[] centre = centre(offsets, weights);
        double[] mean = centre(left, weights);
        Matrix jacobian = services.jacobian(offsets, left, weights);
        int phaseRow = harmonic * ChartHarmonics.ROWS + 1;
        System.arraycopy(jacobian.data(), 0, curves.data(), (phaseRow + 1 + first) * size, D * size);
        for (int k = 0; k < size; k++) {
            for (int j = 0; j < D; j++) {
                mean[k] -= centre[j] * jacobian.get(j, k);
                for (int i = 0; i < left.rows(); i++) {
                    left.data()[i * size + k] -= offsets.get(i, j) * jacobian.get(j, k);
                }
            }
            curves.data()[phaseRow * size + k] += (float) mean[k];
        }
    }

    /** Takes the weighted mean out of each column, and returns those means. */
    private static double[] centre(Matrix values, double[] weights) {
        double total = Arrays.stream(weights).sum();
        double[] means = new double[values.columns()];
        for (int k = 0; k < means.length; k++) {
            for (int i = 0; i < weights.length; i++) {
                means[k] += weights[i] / total * values.get(i, k);
            }
            for (int i = 0; i < weights.length; i++) {
                values.set(i, k, (float) (values.get(i, k) - means[k]));
            }
        }
        return means;
    }
}
