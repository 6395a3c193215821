package org.tpopt.scan.network.report;

import java.util.Arrays;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.dsp.RealFft;
import org.tpopt.scan.family.Residual;
import org.tpopt.scan.family.Snippet;
import org.tpopt.scan.family.SnrObjective;
import org.tpopt.scan.family.SnrPeak;
import org.tpopt.scan.family.TemplateFamily;

/**
 * The whitened data around a peak, with the waveform that was recovered from them.
 *
 * @param times seconds from the peak
 * @param data without the high frequencies at which the template has little but noise
 */
public record EventPlot(double[] times, double[] data, double[] waveform, Spectrogram spectrogram) {
    public static EventPlot of(TemplateFamily model, Whitened data, SnrPeak peak) {
        // The last of a long chirp is all that the eye can find.
        double reach = 0.4 * model.signalWindow() * data.rate();
        double sample = data.sample(peak.time());
        int from = Math.max(0, (int) sample - (int) reach - 16);
        int to = Math.min(data.samples().length, (int) sample + (int) (reach / 3) + 16);
        double[] times = new double[to - from];
        Arrays.setAll(times, i -> data.time(from + i) - peak.time());
        Snippet snippet = Snippet.around(peak, model, data);
        SnrObjective objective = new SnrObjective(model, snippet);
        objective.evaluate(model.waveform(peak.point()), sample);
        double[] inBand = part(inBand(objective), from - snippet.origin(), times.length);
        return new EventPlot(
                times,
                inBand,
                part(Residual.recovered(model, snippet, peak), from - snippet.origin(), times.length),
                Spectrogram.of(model, data, peak));
    }

    /** The data, fading out above the frequency that has 97% of the evaluated template's power below it. */
    private static double[] inBand(SnrObjective objective) {
        Snippet snippet = objective.snippet;
        double[] power = new double[Math.max(1, objective.count())];
        Arrays.setAll(power, k -> objective.powers[k]);
        double edge = snippet.low + Quantiles.index(power, 0.97) + 1.0;
        double[] series = new double[snippet.size];
        Arrays.setAll(series, i -> snippet.transform[i] / (1 + Math.pow((i >> 1) / (1.25 * edge), 16)));
        RealFft.inverse(series);
        return series;
    }

    private static double[] part(double[] whole, int from, int count) {
        double[] part = new double[count];
        Arrays.setAll(part, i -> from + i >= 0 && from + i < whole.length ? whole[from + i] : 0);
        return part;
    }
}
