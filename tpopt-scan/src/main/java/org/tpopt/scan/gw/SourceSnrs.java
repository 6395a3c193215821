package org.tpopt.scan.gw;

import java.util.List;
import org.tpopt.scan.dsp.Quantiles;

/** What the sites' data around one event say of any source, which is a row of the family's parameters. For one thread. */
public interface SourceSnrs {
    /**
     * A template's complex SNR in one site, at even times.
     *
     * @param start the time of the first value, in seconds from the event's
     * @param values plain complex
     * @param loudness the SNR that the source would have at 1 Mpc, overhead and face-on
     */
    record SiteSnrs(double start, double step, float[] values, double loudness) {
        public int size() {
            return values.length / 2;
        }

        /** Half the squared SNR of one value. */
        public double energy(int i) {
            return (values[2 * i] * values[2 * i] + values[2 * i + 1] * values[2 * i + 1]) / 2.0;
        }

        /** The place of the largest. */
        public int loudest() {
            return Quantiles.argMax(0, size(), this::energy);
        }

        /** Writes the SNR at any time to {@code out[at]} and the next, by a cubic; 0 beyond the ends. */
        void interpolate(double time, double[] out, int at) {
            double place = (time - start) / step;
            int i = (int) Math.floor(place);
            double u = place - i;
            for (int part = 0, k = 2 * i; part < 2; part++, k++) {
                out[at + part] = i < 1 || i + 2 >= size()
                        ? 0
                        : u * (u - 1) * ((u + 1) * values[k + 4] - (u - 2) * values[k - 2]) / 6
                                + (u + 1) * (u - 2) * ((u - 1) * values[k] - u * values[k + 2]) / 2;
            }
        }
    }

    /** Their names, from the loudest. */
    List<String> sites();

    /** The event's GPS time. */
    double time();

    /** For each source, its SNRs around the peak in each site; none if the model lacks that source. */
    List<List<SiteSnrs>> nearPeaks(List<double[]> sources);

    /** The same, finely enough to interpolate, and at every delay that the sky allows. */
    List<List<SiteSnrs>> atAllDelays(List<double[]> sources);
}
