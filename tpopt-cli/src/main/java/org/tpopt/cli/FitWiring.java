package org.tpopt.cli;

import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import org.tpopt.api.Compute;
import org.tpopt.api.Embedding;
import org.tpopt.api.JacobianEstimator;
import org.tpopt.api.Kernel;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.scan.ScanFitter;
import org.tpopt.train.Fitter;
import org.tpopt.train.common.Services;

/** Binds the embedding, kernel and Jacobian estimator that the options name, and the fitters. */
final class FitWiring extends AbstractModule {
    @Provides
    static Embedding embedding(Providers providers, Options options) {
        return providers.get(Embedding.class, options.get(Services.EMBEDDING));
    }

    @Provides
    static Kernel kernel(Providers providers, Options options) {
        return providers.get(Kernel.class, options.get(Services.KERNEL));
    }

    @Provides
    static JacobianEstimator jacobian(Providers providers, Options options) {
        return providers.get(JacobianEstimator.class, options.get(Services.JACOBIAN));
    }

    @Provides
    static Fitter fitter(
            Embedding embedding, Kernel kernel, JacobianEstimator jacobian, Compute compute, Progress progress) {
        return new Fitter(embedding, kernel, jacobian, compute, progress);
    }

    @Provides
    static ScanFitter scanFitter(
            Embedding embedding, Kernel kernel, JacobianEstimator jacobian, Compute compute, Progress progress) {
        return new ScanFitter(embedding, kernel, jacobian, compute, progress);
    }
}
