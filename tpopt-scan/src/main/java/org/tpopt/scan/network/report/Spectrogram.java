package org.tpopt.scan.network.report;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.RealFft;
import org.tpopt.scan.dsp.SineTable;
import org.tpopt.scan.family.Snippet;
import org.tpopt.scan.family.SnrPeak;
import org.tpopt.scan.family.TemplateFamily;
import org.tpopt.scan.family.Waveform;

/**
 * The energy of the whitened data around a peak, in time and frequency, with its template's track.
 *
 * @param times seconds from the peak, evenly spaced
 * @param hertz evenly spaced in their logarithm
 * @param snrs for each frequency and each time, the SNR of a sine-Gaussian
 * @param track for each frequency, the time at which the template passes it; NaN where it is faint or off the picture
 */
public record Spectrogram(double[] times, double[] hertz, double[][] snrs, double[] track) {
    private static final int COLUMNS = 80;
    private static final int ROWS = 36;

    /** The least and the most signal windows that are shown before the peak. */
    private static final double SHORTEST = 0.4;

    private static final double LONGEST = 2;

    /** The least and the greatest width of a sine-Gaussian, over its frequency. */
    private static final double NARROWEST = 0.05;

    private static final double WIDEST = 0.2;

    /** The track ends where its whitened amplitude is under this share of the largest. */
    private static final double FAINT = 0.1;

    static Spectrogram of(TemplateFamily model, Whitened data, SnrPeak peak) {
        Band band = data.whitener().band();
        double[] hertz = IntStream.range(0, ROWS)
                .mapToDouble(row -> band.low() * Math.pow(band.high() / band.low(), (row + 0.5) / ROWS))
                .toArray();
        Waveform waveform = model.waveform(peak.point());
        double[] leads = waveform.leadsAt(hertz);
        double before =
                Math.max(SHORTEST * model.signalWindow(), Math.min(LONGEST * model.signalWindow(), leads[ROWS / 6]));
        double[] times = IntStream.range(0, COLUMNS)
                .mapToDouble(column -> before * (1.25 * column / COLUMNS - 1))
                .toArray();
        Snippet snippet = new Snippet(data, Math.max(256, RealFft.sizeFor(4 * before * data.rate())));
        snippet.centreOn(data.sample(peak.time()));
        double[] whitened = waveform.amplitudeAt(hertz);
        Arrays.setAll(
                whitened,
                row -> whitened[row] * snippet.weights[nearestBin(snippet, hertz[row])] * Math.sqrt(hertz[row]));
        double faint = FAINT * Arrays.stream(whitened).max().orElseThrow();
        double[][] snrs = new double[ROWS][];
        double[] track = new double[ROWS];
        for (int row = 0; row < ROWS; row++) {
            // A chirp that sweeps at df/dt is sharpest under a width of sqrt(df/dt / 2 pi).
            int next = row == 0 ? 1 : row - 1;
            double sweep = Math.abs((hertz[next] - hertz[row]) / (leads[next] - leads[row]));
            double middle = hertz[row];
            double width = Math.max(
                    Math.max(snippet.spacing, NARROWEST * middle),
                    Math.min(WIDEST * middle, Math.sqrt(sweep / (2 * Math.PI))));
            snrs[row] = Arrays.stream(times)
                    .map(time -> snr(snippet, middle, width, data.sample(peak.time() + time)))
                    .toArray();
            track[row] = whitened[row] > faint && leads[row] <= before && -leads[row] <= times[COLUMNS - 1]
                    ? -leads[row]
                    : Double.NaN;
        }
        return new Spectrogram(times, hertz, snrs, track);
    }

    private static double snr(Snippet snippet, double middle, double width, double sample) {
        double re = 0;
        double im = 0;
        double energy = Double.MIN_NORMAL;
        for (int k = nearestBin(snippet, middle - 3 * width); k <= nearestBin(snippet, middle + 3 * width); k++) {
            int bin = snippet.low + k;
            double shape = Math.exp(-Math.pow((bin * snippet.spacing - middle) / width, 2) / 2);
            int angle = SineTable.angle(bin * (sample - snippet.origin()) / snippet.size);
            re += shape
                    * (snippet.transform[2 * bin] * SineTable.cos(angle)
                            - snippet.transform[2 * bin + 1] * SineTable.sin(angle));
            im += shape
                    * (snippet.transform[2 * bin] * SineTable.sin(angle)
                            + snippet.transform[2 * bin + 1] * SineTable.cos(angle));
            energy += shape * shape;
        }
        return Math.sqrt(2 * (re * re + im * im) / (snippet.size * energy));
    }

    private static int nearestBin(Snippet snippet, double hertz) {
        return (int)
                Math.max(0, Math.min(snippet.weights.length - 1, Math.rint(hertz / snippet.spacing) - snippet.low));
    }
}
