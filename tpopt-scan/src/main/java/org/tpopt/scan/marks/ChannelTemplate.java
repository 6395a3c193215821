package org.tpopt.scan.marks;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.scan.dsp.RealFft;

/**
 * An example, filtered as each channel's data are. A channel that has no data, or does not show the signal, has no
 * samples and no energy.
 *
 * @param quadratures the same a quarter turn ahead, if the phase is free
 */
record ChannelTemplate(float[][] samples, float[][] quadratures, double[] energies) {
    static ChannelTemplate of(
            MarkedModel.Example example, List<Optional<ChannelFilter>> filters, PhaseFreedom freedom) {
        int count = filters.size();
        ChannelTemplate template = new ChannelTemplate(new float[count][0], new float[count][0], new double[count]);
        for (int c = 0; c < count; c++) {
            if (filters.get(c).isPresent() && example.differences()[c].length > 0) {
                float[] samples = filters.get(c).orElseThrow().template(example.differences()[c]);
                template.samples[c] = samples;
                template.energies[c] = Arithmetic.plain().energy(samples, 0, samples.length);
                if (freedom == PhaseFreedom.PHASE) {
                    template.quadratures[c] = quadrature(samples, template.energies[c]);
                }
            }
        }
        return template;
    }

    /** Cut to the window, and scaled to make up for the tails that this loses. */
    private static float[] quadrature(float[] samples, double energy) {
        double[] turned = new double[RealFft.sizeFor(2.0 * samples.length)];
        IntStream.range(0, samples.length).forEach(i -> turned[i] = samples[i]);
        RealFft.forward(turned);
        for (int i = 0; i < turned.length; i += 2) {
            double re = turned[i];
            turned[i] = -turned[i + 1];
            turned[i + 1] = re;
        }
        RealFft.inverse(turned);
        double scale = Math.sqrt(energy
                / Math.max(
                        Double.MIN_NORMAL,
                        Arrays.stream(turned, 0, samples.length).map(x -> x * x).sum()));
        float[] quadrature = new float[samples.length];
        IntStream.range(0, samples.length).forEach(i -> quadrature[i] = (float) (scale * turned[i]));
        return quadrature;
    }
}
