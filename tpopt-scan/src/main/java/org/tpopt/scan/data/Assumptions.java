package org.tpopt.scan.data;

import java.util.Optional;
import org.tpopt.api.Spectrum;
import org.tpopt.scan.dsp.Band;

/**
 * What is taken as known about a recording before it is read.
 *
 * @param given the spectrum to use in place of an estimate
 * @param wanted the frequencies that the user lets be searched, which may reach beyond the model's
 * @param raw whether the user vouches that the data were never filtered, whitened or filled
 */
public record Assumptions(SignalTraits model, Optional<Spectrum> given, Band wanted, boolean raw) {}
