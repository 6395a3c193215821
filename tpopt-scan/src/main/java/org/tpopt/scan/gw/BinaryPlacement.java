package org.tpopt.scan.gw;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.tpopt.scan.dsp.Cholesky;
import org.tpopt.scan.dsp.Quantiles;

/**
 * Takes binaries into a chart, by the regression of a {@link BinaryFit}. Whether one belongs there is judged by a Gaussian
 * with the mean and the covariance of the examples' {@link Binary#variables}.
 */
final class BinaryPlacement implements SourceModel.SourcePlacement {
    /** A binary beyond so many standard deviations is outside the chart. The examples themselves stay within about four. */
    private static final double FAR_SIGMAS = 5;

    /** Added to the examples' spread of each spin, so that a family without spins still takes a binary with slight ones. */
    private static final double SLIGHT_SPIN = 0.03;

    private final Function<double[], Binary> binaries;
    private final Function<Binary, float[]> regression;
    private final double[] mean = new double[Binary.VARIABLES];
    private final double[] errors;
    private final Cholesky covariance;
    private final double logWidth;

    /** The examples' variables, whitened by that Gaussian. */
    private final double[][] examples;

    /** Takes what reads a binary from a row of parameters. */
    BinaryPlacement(Function<double[], Binary> binaries, List<double[]> rows, float[][] coordinates) {
        this.binaries = binaries;
        List<Binary> own = rows.stream().map(binaries).toList();
        regression = new BinaryFit(own, coordinates).coordinates();
        double[][] variables = own.stream().map(Binary::variables).toArray(double[][]::new);
        Arrays.setAll(
                mean,
                j -> Stream.of(variables).mapToDouble(row -> row[j]).average().orElseThrow());
        double[] even = new double[variables.length];
        Arrays.fill(even, 1.0 / even.length);
        double[][] moments = BinaryFit.moments(variables, even, mean);
        for (int spin = Binary.VARIABLES - 2; spin < Binary.VARIABLES; spin++) {
            moments[spin][spin] += SLIGHT_SPIN * SLIGHT_SPIN;
        }
        covariance = Cholesky.of(moments);
        logWidth = covariance.logDeterminant();
        examples = own.stream().map(this::whitened).toArray(double[][]::new);
        double[] squares = new double[coordinates[0].length];
        for (int i = 0; i < coordinates.length; i++) {
            float[] x = regression.apply(own.get(i));
            for (int j = 0; j < x.length; j++) {
                squares[j] += Math.pow(x[j] - coordinates[i][j], 2) / coordinates.length;
            }
        }
        errors = Arrays.stream(squares).map(Math::sqrt).toArray();
    }

    @Override
    public double logDensity(double[] source) {
        Binary binary = binaries.apply(source);
        // Most charts are ruled out by the chirp mass alone.
        if (Math.abs(Math.log(binary.chirpMass()) - mean[0])
                > FAR_SIGMAS * covariance.factor()[0][0]) {
            return Double.NEGATIVE_INFINITY;
        }
        double squares = squaredDistance(whitened(binary), new double[mean.length]);
        return squares < FAR_SIGMAS * FAR_SIGMAS ? -squares / 2 - logWidth : Double.NEGATIVE_INFINITY;
    }

    @Override
    public float[] coordinates(double[] source) {
        return regression.apply(binaries.apply(source));
    }

    @Override
    public double[] errors() {
        return errors;
    }

    @Override
    public int nearest(double[] source) {
        double[] point = whitened(binaries.apply(source));
        return Quantiles.argMax(0, examples.length, i -> -squaredDistance(point, examples[i]));
    }

    private double[] whitened(Binary binary) {
        double[] offset = binary.variables();
        Arrays.setAll(offset, j -> offset[j] - mean[j]);
        covariance.solve(offset);
        return offset;
    }

    private static double squaredDistance(double[] one, double[] other) {
        double sum = 0;
        for (int j = 0; j < one.length; j++) {
            sum += (one[j] - other[j]) * (one[j] - other[j]);
        }
        return sum;
    }
}
