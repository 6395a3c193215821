package org.tpopt.scan.model;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.tpopt.api.Matrix;

/**
 * The physical parameters of the points of some charts. They are always those of one waveform: the nearest
 * example's, or for binaries with aligned spins those of a {@link BinaryFit}. Safe for many threads.
 */
public final class ChartParameters {
    /** The columns that a fit gives. */
    private static final List<String> FITTED = List.of("mass1", "mass2", "spin1z", "spin2z", "mchirp");

    /** These change the dominant mode only by a constant factor, so any example's will do. */
    private static final Set<String> EXTRINSIC = Set.of("inclination", "coa_phase", "distance");

    private final List<PhaseChart> charts;
    final List<String> names;

    /** For each parameter, 1 if the charts hold its logarithm, and else 0. */
    final int[] logarithmic;

    private final Map<Integer, Optional<BinaryFit>> fits = new ConcurrentHashMap<>();

    ChartParameters(List<PhaseChart> charts, List<String> names, int[] logarithmic) {
        this.charts = charts;
        this.names = names;
        this.logarithmic = logarithmic;
    }

    /** Those of the template at x. */
    double[] at(int chart, float[] x) {
        double[] values = ofNearestSample(chart, x);
        fits.computeIfAbsent(chart, this::fit).ifPresent(fit -> {
            Binary binary = fit.at(x, squaredDistances(chart, x));
            double[] fitted = {binary.mass1(), binary.mass2(), binary.spin1(), binary.spin2(), binary.chirpMass()};
            IntStream.range(0, values.length)
                    .filter(p -> FITTED.contains(names.get(p)))
                    .forEach(p -> values[p] = fitted[FITTED.indexOf(names.get(p))]);
        });
        return values;
    }

    /** Those of one of a chart's samples. */
    public double[] ofSample(int chart, int sample) {
        Matrix samples = charts.get(chart).samples();
        return IntStream.range(0, names.size())
                .mapToDouble(p -> {
                    double value = samples.get(sample, PhaseChart.DIMENSION + p);
                    return logarithmic[p] != 0 ? Math.exp(value) : value;
                })
                .toArray();
    }

    double[] ofNearestSample(int chart, float[] x) {
        double[] squares = squaredDistances(chart, x);
        int nearest = 0;
        for (int i = 1; i < squares.length; i++) {
            nearest = squares[i] < squares[nearest] ? i : nearest;
        }
        return ofSample(chart, nearest);
    }

    private double[] squaredDistances(int chart, float[] x) {
        Matrix samples = charts.get(chart).samples();
        double[] squares = new double[samples.rows()];
        for (int i = 0; i < squares.length; i++) {
            for (int j = 0; j < x.length; j++) {
                squares[i] += (samples.get(i, j) - x[j]) * (samples.get(i, j) - x[j]);
            }
        }
        return squares;
    }

    /** Empty unless the samples have masses, and differ in nothing that a fit would leave behind. */
    private Optional<BinaryFit> fit(int chart) {
        Matrix samples = charts.get(chart).samples();
        List<double[]> rows = IntStream.range(0, samples.rows())
                .mapToObj(i -> ofSample(chart, i))
                .toList();
        boolean aligned = IntStream.range(0, names.size())
                .filter(p -> !FITTED.contains(names.get(p)) && !EXTRINSIC.contains(names.get(p)))
                .allMatch(p -> rows.stream().allMatch(row -> row[p] == rows.get(0)[p]));
        List<Binary> binaries = rows.stream()
                .map(row ->
                        Binary.of(value(row, "mass1"), value(row, "mass2"), value(row, "spin1z"), value(row, "spin2z")))
                .toList();
        if (!aligned || !binaries.stream().allMatch(binary -> binary.mass2() > 0)) {
            return Optional.empty();
        }
        return Optional.of(new BinaryFit(
                binaries,
                IntStream.range(0, samples.rows()).mapToObj(samples::row).toArray(float[][]::new)));
    }

    /** 0 if there is no such column. */
    private double value(double[] row, String name) {
        return names.contains(name) ? row[names.indexOf(name)] : 0;
    }
}
