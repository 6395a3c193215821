package org.tpopt.scan.family;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tpopt.scan.dsp.Weights;

/**
 * How likely each member of a family is to be the one that is seen, in some noise. It is the examples' density, times the
 * volume in which each would be seen if its {@link SourceModel} has distances.
 *
 * @param inverseNoise as {@link CoarseBins#inverseNoise} gives it
 * @param logScales for each template, what is added to its log weights so that all weights add up to 1
 * @param logVolume how many signals the noise lets through, up to a constant
 */
public record Prior(BinnedFamily binned, double[] inverseNoise, double[] logScales, double logVolume) {
    /**
     * The power of a binary's range by which it counts. In flat space that would be 3. But from 1 to 7 Gpc, where black
     * holes are seen, the comoving volume over the time dilation grows as the luminosity distance to the power 2.
     */
    private static final double VOLUME_POWER = 2;

    public static Prior of(BinnedFamily binned, double[] inverseNoise) {
        double[] logTotals = binned.logTotals;
        double[] logVolumes = binned.templates.stream()
                .mapToDouble(one -> VOLUME_POWER
                        / 2
                        * Math.log(Double.MIN_NORMAL + CoarseBins.sigmaSquared(one.amplitude(), inverseNoise)))
                .toArray();
        double[] seen = new double[logTotals.length];
        Arrays.setAll(seen, i -> logTotals[i] + logVolumes[i]);
        double logSeen = Weights.ofLogarithms(seen).logSum();
        double logCount = Weights.ofLogarithms(logTotals).logSum();
        double[] logScales = new double[logTotals.length];
        Arrays.setAll(logScales, i -> binned.model.sources().hasDistances() ? logVolumes[i] - logSeen : -logCount);
        // One time is seldom much more sensitive than another, and the sum over the sky takes space as flat too.
        return new Prior(binned, inverseNoise, logScales, 3 / VOLUME_POWER * logSeen);
    }

    /** The {@link BinnedTemplate#logWeights} of some sources that each stand for so many examples. */
    public static double[] logWeights(double examples, double[] logLoudness) {
        return Arrays.stream(logLoudness)
                .map(one -> Math.log(examples) + VOLUME_POWER * one)
                .toArray();
    }

    /** See {@link Neighbourhood.Finder#around}. */
    public Neighbourhood around(TemplatePoint centre, double sharpness) {
        return binned.model.neighbourhoods(this, centre.template()).around(centre, sharpness);
    }

    /** The logarithm of the share of the prior that may match a stored template, which is quick to find. */
    public double logShareAtMost(int template) {
        return Math.log(IntStream.range(0, logScales.length)
                .filter(other -> binned.model.mayMatch(template, other))
                .mapToDouble(other -> Math.exp(binned.logTotals[other] + logScales[other]))
                .sum());
    }
}
