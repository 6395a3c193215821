package org.tpopt.train.common;

import java.util.List;
import org.tpopt.api.Compute;
import org.tpopt.api.Embedding;
import org.tpopt.api.JacobianEstimator;
import org.tpopt.api.Kernel;
import org.tpopt.api.Matrix;
import org.tpopt.api.Option;
import org.tpopt.api.Options;
import org.tpopt.api.Providers;

/** The embedding, kernel and Jacobian estimator that the user chose, each bound to its options. */
public record Services(
        Embedding embedding, Kernel kernel, JacobianEstimator jacobian, Options options, Compute compute) {
    public static final Option<String> EMBEDDING =
            Option.text("embedding", "the embedding provider").withDefault("pca");
    public static final Option<String> KERNEL =
            Option.text("kernel", "the kernel provider").withDefault("rbf");
    public static final Option<String> JACOBIAN =
            Option.text("jacobian", "the Jacobian estimator").withDefault("least-squares");

    /** The options that name the providers. */
    public static final List<Option<?>> OPTIONS = List.of(EMBEDDING, KERNEL, JACOBIAN);

    public static Services choose(Providers providers, Options options, Compute compute) {
        return new Services(
                providers.get(Embedding.class, options.get(EMBEDDING)),
                providers.get(Kernel.class, options.get(KERNEL)),
                providers.get(JacobianEstimator.class, options.get(JACOBIAN)),
                options,
                compute);
    }

    public Matrix embed(Matrix signals, int dimension, long seed) {
        return embedding.embed(signals, dimension, seed, options.scopedTo(embedding.name()), compute);
    }

    public Kernel.Profile profile() {
        return kernel.profile(options.scopedTo(kernel.name()));
    }

    public Matrix estimateJacobian(Matrix offsets, Matrix differences, double[] weights) {
        return jacobian.estimate(offsets, differences, weights, options.scopedTo(jacobian.name()), compute);
    }
}
