package org.tpopt.train.common;

import org.tpopt.api.Compute;
import org.tpopt.api.Examples;
import org.tpopt.api.Progress;
import org.tpopt.train.FitSettings;

/**
 * All that a method needs to fit a detector.
 *
 * @param examples checked, and of unit norm
 */
public record FitJob(Examples examples, FitSettings settings, Services services, Progress progress) {
    public Compute compute() {
        return services.compute();
    }
}
