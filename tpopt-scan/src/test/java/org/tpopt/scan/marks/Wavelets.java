package org.tpopt.scan.marks;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.tpopt.api.Mark;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.api.Recording;
import org.tpopt.api.Sources;
import org.tpopt.scan.MarkRequest;
import org.tpopt.scan.ScanFitSettings;
import org.tpopt.scan.ScanFitter;
import org.tpopt.scan.ScanModel;
import org.tpopt.scan.ScanRequest;
import org.tpopt.scan.ScanResult;
import org.tpopt.scan.Scans;
import org.tpopt.scan.Scans.Memory;
import org.tpopt.scan.network.rank.Coherent;
import org.tpopt.scan.pipeline.ThreadExecutor;

/** Three simulated channels of unit white noise, at differing rates, with wavelets in them. */
final class Wavelets {
    static final List<String> NAMES = List.of("east", "north", "up");
    private static final double[] RATES = {100, 250, 177.7};
    private static final double[] DELAYS = {0.2, 0.5, 0.8};
    static final double WIDTH = 0.05;
    static final ScanFitSettings BAND =
            ScanFitSettings.defaults().withLowFrequency(2).withHighFrequency(22);

    /** A wavelet that reaches each channel after its delay; or, if it is reversed, after those of the others. */
    record Wavelet(double time, double height, double phase, boolean reversed) {
        static Wavelet of(double time, double height) {
            return new Wavelet(time, height, 0, false);
        }

        double at(int channel, double seconds) {
            double t = seconds - time - DELAYS[reversed ? 2 - channel : channel];
            return Math.abs(t) > 6 * WIDTH
                    ? 0
                    : height * Math.exp(-t * t / (2 * WIDTH * WIDTH)) * Math.cos(2 * Math.PI * 11 * t + phase);
        }

        /** The root of the sum of its squared samples. */
        double snr() {
            return height * Math.sqrt(Arrays.stream(RATES).sum() * WIDTH * Math.sqrt(Math.PI) / 2);
        }

        Mark mark() {
            return new Mark(time, reversed ? "back" : "forth");
        }
    }

    private Wavelets() {}

    static Map<String, Recording> record(int seconds, int seed, List<Wavelet> wavelets) {
        Map<String, Recording> files = new HashMap<>();
        for (int c = 0; c < RATES.length; c++) {
            int channel = c;
            SplittableRandom random = new SplittableRandom(10L * seed + c);
            double[] samples = new double[(int) (seconds * RATES[c])];
            Arrays.setAll(samples, i -> random.nextGaussian() + (channel == 0 ? 5000 : 0));
            for (Wavelet wavelet : wavelets) {
                IntStream.range((int) ((wavelet.time() - 1) * RATES[c]), (int) ((wavelet.time() + 2) * RATES[c]))
                        .forEach(i -> samples[i] += wavelet.at(channel, i / RATES[channel]));
            }
            files.put(NAMES.get(c), new Memory(NAMES.get(c), 0, RATES[c], samples));
        }
        return files;
    }

    static MarkedModel fit(List<Wavelet> marked, ScanFitSettings settings) {
        return fit(record(200, 1, marked), marked.stream().map(Wavelet::mark).toList(), settings);
    }

    static MarkedModel fit(Map<String, Recording> files, List<Mark> marks, ScanFitSettings settings) {
        Sources sources = new Sources(Providers.of(List.of(new Scans.MemorySource(files::get))));
        return (MarkedModel) new ScanFitter(Providers.load(), Scans.ENGINE, Progress.silent())
                .fitMarks(MarkRequest.of(marks, 0, 1).withRecordings(NAMES), sources, settings);
    }

    static ScanResult scan(ScanModel model, Map<String, Recording> files) throws IOException {
        return scan(ScanRequest.of(model), files);
    }

    static ScanResult scan(ScanRequest request, Map<String, Recording> files) throws IOException {
        return Scans.scanner(files::get, new Coherent(), new ThreadExecutor(), Scans.ENGINE)
                .scan(request.withRecordings(Scans.names(files)));
    }

    static List<String> rows(ScanResult result) throws IOException {
        ByteArrayOutputStream csv = new ByteArrayOutputStream();
        result.writeTriggers(csv);
        return csv.toString(StandardCharsets.UTF_8).lines().toList();
    }
}
