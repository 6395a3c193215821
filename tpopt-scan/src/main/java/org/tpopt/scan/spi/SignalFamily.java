package org.tpopt.scan.spi;

import java.util.List;
import org.tpopt.analytic.Family;
import org.tpopt.api.Options;
import org.tpopt.api.Provider;

/**
 * A family of signals with a formula, which a scan can seek: the model {@code family:NAME}. TpopT screens the data with
 * some of its members, climbs from each peak along the formula's derivatives, and ranks what it finds.
 *
 * <p>A signal may have any time, amplitude and phase, so none of those should be a parameter.
 */
public interface SignalFamily extends Provider {
    /** The parameters' names, in the formula's order. They become columns of the triggers and the events. */
    List<String> parameters();

    /** Samples a second of the formula's signals. A recording may have another rate. */
    double sampleRate(Options options);

    /**
     * The signals, their derivatives, and the box of parameters that is searched, over which the prior is even. All
     * signals have one length, and must have died away by its end. They need not have unit norm here, and a parameter
     * does not wrap. Many threads call the formula at once, and also a little outside the box.
     */
    Family formula(Options options);
}
