package org.tpopt.scan.family.charts;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.tpopt.api.Compute;
import org.tpopt.api.Embedding;
import org.tpopt.api.JacobianEstimator;
import org.tpopt.api.Kernel;
import org.tpopt.api.Matrix;
import org.tpopt.api.Options;
import org.tpopt.core.math.Arithmetic;

/** The providers that make charts, with their options. */
public record ChartServices(
        Embedding embedding, Kernel kernel, JacobianEstimator jacobian, Options options, Compute compute) {
    /** A fit for a scan takes no seed: equal examples give equal models. */
    static final long SEED = 1;

    /** The providers' names and their options, for a model's provenance. */
    public Map<String, String> facts() {
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("embedding", embedding.name());
        facts.put("kernel", kernel.name());
        facts.put("jacobian", jacobian.name());
        facts.put("options", options.toString());
        return facts;
    }

    public Matrix embed(Matrix vectors, int dimension) {
        return embedding.embed(vectors, dimension, SEED, options.scopedTo(embedding.name()), compute);
    }

    /**
     * The paper's local Jacobian (equation 12) at the origin of some coordinates. The kernel's argument is 1 at the
     * farthest example, since a chart must serve out to its edge.
     */
    public Matrix jacobian(Matrix coordinates, Matrix differences) {
        double[] ones = new double[coordinates.rows()];
        Arrays.fill(ones, 1);
        return jacobian(coordinates, differences, ones);
    }

    /** The same, with a factor for each example's weight. */
    Matrix jacobian(Matrix coordinates, Matrix differences, double[] factors) {
        double[] squares = new double[coordinates.rows()];
        Arrays.setAll(
                squares,
                i -> Arithmetic.plain().energy(coordinates.data(), i * coordinates.columns(), coordinates.columns()));
        Kernel.Profile profile = kernel.profile(options.scopedTo(kernel.name()));
        double scale = Math.min(1, profile.support() / 2)
                / Math.max(Double.MIN_NORMAL, Arrays.stream(squares).max().orElse(0));
        double[] weights = IntStream.range(0, squares.length)
                .mapToDouble(i -> factors[i] * profile.weight(squares[i] * scale))
                .toArray();
        return jacobian.estimate(coordinates, differences, weights, options.scopedTo(jacobian.name()), compute);
    }
}
