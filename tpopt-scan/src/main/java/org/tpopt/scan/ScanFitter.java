package org.tpopt.scan;

import org.tpopt.api.Compute;
import org.tpopt.api.Examples;
import org.tpopt.api.InputException;
import org.tpopt.api.Progress;

/** Turns examples of a signal family into a {@link ScanModel}. The result is the same at any thread count. */
public final class ScanFitter {
    private final Compute compute;
    private final Progress progress;

    public ScanFitter(Compute compute, Progress progress) {
        this.compute = compute;
        this.progress = progress;
    }

    /**
     * Fits to examples of any scale, baseline and peak position.
     *
     * @throws InputException if they have no sample rate, are constant or not finite, or leave the band empty
     */
    public ScanModel fit(Examples examples, ScanFitSettings settings) {
        return settings.selection().fit(examples, compute, progress);
    }
}
