package org.tpopt.scan.network.follow;

import java.util.List;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.dsp.SineTable;
import org.tpopt.scan.family.BinnedFamily;
import org.tpopt.scan.family.CommonTemplate;
import org.tpopt.scan.family.Harmonic;
import org.tpopt.scan.family.TemplatePoint;

/** Some templates on the coarse bins, each at its delay, and divided by the phase of the one that is being followed. */
final class RatioFilters {
    final List<CommonTemplate> templates;

    /** For each template: its amplitude, and itself as plain complex. */
    final double[][] amplitudes;

    final float[][] filters;

    /** The same filters in packs, a template in each lane. */
    final float[][] packs;

    RatioFilters(BinnedFamily family, TemplatePoint followed, List<CommonTemplate> templates) {
        this.templates = templates;
        double[] hertz = family.bins.grid.hertz();
        double[] reference = family.phase(followed);
        amplitudes = new double[templates.size()][];
        filters = new float[templates.size()][];
        packs = new float[Lanes.packs(templates.size())][hertz.length * Lanes.POINT];
        for (int k = 0; k < filters.length; k++) {
            CommonTemplate template = templates.get(k);
            amplitudes[k] = family.templates.get(template.point().template()).amplitude();
            filters[k] = ratio(
                    new Harmonic(1, amplitudes[k], family.phase(template.point())), reference, hertz, template.delay());
            float[] pack = packs[k / Lanes.WIDTH];
            for (int i = 0; i < filters[k].length; i++) {
                pack[k % Lanes.WIDTH + i * Lanes.WIDTH] = filters[k][i];
            }
        }
    }

    /** One harmonic at some delay, over a reference phase, as plain complex. */
    static float[] ratio(Harmonic harmonic, double[] reference, double[] hertz, double delay) {
        double[] phase = harmonic.phase();
        float[] filter = new float[2 * hertz.length];
        for (int b = 0; b < hertz.length; b++) {
            int angle = SineTable.angle((phase[b] - reference[b]) * (0.5 / Math.PI) - hertz[b] * delay);
            float amplitude = (float) (harmonic.size() * harmonic.shape()[b]);
            filter[2 * b] = amplitude * SineTable.cos(angle);
            filter[2 * b + 1] = amplitude * SineTable.sin(angle);
        }
        return filter;
    }
}
