package org.tpopt.scan.family.examples;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tpopt.api.Compute;
import org.tpopt.api.Examples;
import org.tpopt.api.InputException;
import org.tpopt.api.Progress;
import org.tpopt.api.Spectrum;
import org.tpopt.core.io.Provenance;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.dsp.RealFft;
import org.tpopt.scan.family.FamilyBasics;
import org.tpopt.scan.family.Links;
import org.tpopt.scan.family.Template;
import org.tpopt.scan.family.TemplateFamily;
import org.tpopt.scan.family.Waveform;

/**
 * Chooses the templates and the anchors among some examples. It draws no random numbers.
 *
 * @param low the bottom of the band in hertz; by default it follows the examples, as {@code high} does
 * @param noise a typical PSD, which decides what counts as alike; white by default
 * @param keepMatch an example is dropped if one that is kept matches it this well
 * @param anchorMatch every template matches some anchor at least this well
 */
public record TemplateSelection(
        OptionalDouble low, OptionalDouble high, Optional<Spectrum> noise, double keepMatch, double anchorMatch) {
    /**
     * The steps that a climb tries from each template: a round value, which trades the reach of a step for its cost.
     */
    private static final int NEIGHBOURS = 8;

    /** Fewer samples than this have no band to search, and are likely a table on its side. */
    private static final int SHORTEST_SAMPLES = 8;

    /** Those that the band is chosen from: enough for their 2nd and 98th percentiles. */
    private static final int EXAMPLES_FOR_BAND = 400;

    /** The share of an example's weighted energy that its band leaves out at each end: 0.05% of its SNR. */
    private static final double ENERGY_OUTSIDE_BAND = 0.001;

    /** The root-mean-square width of a weighted waveform, in hertz and in seconds. */
    private record Widths(double frequency, double time) {}

    /** Takes the sample that is time 0 in every example, if they share one. Otherwise each one's largest is. */
    public ExampleFamily fit(Examples examples, OptionalInt origin, Compute compute, Progress progress) {
        double rate = checkedRate(examples);
        ExampleSpectra spectra = new ExampleSpectra(examples, rate, origin);
        Band band = band(examples, spectra, rate);
        double[] weights = weights(spectra, band);
        int count = examples.signals().rows();
        Waveform[] waveforms = new Waveform[count];
        Widths[] widths = new Widths[count];
        try (Progress.Task task = progress.start("Compressing examples", count)) {
            compute.forEach(count, row -> {
                waveforms[row] = spectra.compress(row, weights);
                widths[row] = widths(waveforms[row], weights);
                task.advance(1);
            });
        }
        MatchGraph graph = graph(compute, band, spectra.step(), weights, widths);
        List<Integer> rows = new ArrayList<>();
        int[] represented = new int[count];
        // If an example were held out, one that it stands for would take its place.
        double[] heldOut = new double[count];
        try (Progress.Task task = progress.start("Comparing examples", count)) {
            for (int row : IntStream.range(0, count)
                    .boxed()
                    .sorted(Comparator.comparingDouble(i -> widths[i].time()))
                    .toList()) {
                MatchGraph.Edge edge = graph.offer(waveforms[row], keepMatch);
                int template = edge.to();
                if (template == rows.size()) {
                    rows.add(row);
                } else {
                    heldOut[row] = edge.match();
                    heldOut[rows.get(template)] = Math.max(heldOut[rows.get(template)], edge.match());
                }
                represented[template]++;
                task.advance(1);
            }
        }
        Template[] templates = new Template[rows.size()];
        compute.forEach(templates.length, i -> {
            Waveform waveform = waveforms[rows.get(i)];
            float[] extent = spectra.extent(rows.get(i), waveform, weights);
            templates[i] = new Template(waveform, extent[0], extent[1], represented[i]);
        });
        Map<String, String> facts = Provenance.of(examples, compute);
        facts.putAll(facts());
        IntStream.range(0, rows.size())
                .forEach(i -> heldOut[rows.get(i)] = Math.max(heldOut[rows.get(i)], graph.bestMatch(i)));
        facts.put(TemplateFamily.HELD_OUT, report(heldOut));
        return new ExampleFamily(
                new FamilyBasics(rate, band, smoothNoise(band), facts),
                List.of(templates),
                examples.parameters().select(rows.stream().mapToInt(row -> row).toArray()),
                IntStream.range(0, templates.length)
                        .mapToObj(i -> graph.neighbours(i, NEIGHBOURS))
                        .toList(),
                cells(graph));
    }

    /** Takes each example's match with the templates that the others would give. */
    private String report(double[] heldOut) {
        if (heldOut.length == 1) {
            return "One example leaves none to hold out, so how well it matches other signals is not known.";
        }
        DoubleFunction<String> shown = share -> Quantiles.of(heldOut, share) < anchorMatch
                ? "under " + anchorMatch
                : String.format(Locale.ROOT, "%.3f", Quantiles.of(heldOut, share));
        double covered = Arrays.stream(heldOut)
                        .filter(match -> match >= TemplateFamily.USUAL_MATCH)
                        .count()
                / (double) heldOut.length;
        return String.format(
                Locale.ROOT,
                "%.1f%% of %,d examples, each held out in turn, are matched to %s. The median match is %s, and that of the worst 1%% is %s.",
                100 * covered,
                heldOut.length,
                TemplateFamily.USUAL_MATCH,
                shown.apply(0.5),
                shown.apply(0.01));
    }

    /** The examples as spectra over the band that {@link #fit} would choose. */
    public UnwrappedExamples unwrap(Examples examples, Compute compute) {
        double rate = checkedRate(examples);
        ExampleSpectra spectra = new ExampleSpectra(examples, rate, OptionalInt.empty());
        Band band = band(examples, spectra, rate);
        return new UnwrappedExamples(examples, spectra, band, weights(spectra, band), compute);
    }

    /** The reference noise over a band, as medians over eighths of an octave, which have none of its lines. */
    public Optional<Spectrum> smoothNoise(Band band) {
        return noise.flatMap(given -> {
            DoubleStream.Builder hertz = DoubleStream.builder();
            DoubleStream.Builder power = DoubleStream.builder();
            for (int eighth = -1; band.low() * Math.pow(2, (eighth - 1) / 8.0) < band.high(); eighth++) {
                double middle = band.low() * Math.pow(2, eighth / 8.0);
                double[] near = IntStream.rangeClosed(-7, 7)
                        .mapToDouble(i -> given.at(middle * Math.pow(2, i / 120.0)))
                        .filter(value -> value > 0)
                        .toArray();
                if (near.length > 0) {
                    hertz.add(middle);
                    power.add(Quantiles.of(near, 0.5));
                }
            }
            Spectrum smooth =
                    new Spectrum(hertz.build().toArray(), power.build().toArray());
            return Optional.of(smooth).filter(known -> known.power().length > 0);
        });
    }

    /** The settings, as a model's provenance records them. */
    public Map<String, String> facts() {
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("keepMatch", Double.toString(keepMatch));
        facts.put("startMatch", Double.toString(anchorMatch));
        facts.put("referenceNoise", noise.isPresent() ? "given" : "white");
        return facts;
    }

    /** A small family gets closer anchors than were asked for, as long as they are few. */
    private List<Links> cells(MatchGraph graph) {
        List<Links> cells = graph.cells(anchorMatch);
        for (double gap = (1 - anchorMatch) / 1.5;
                cells.size() <= ExampleFamily.FEW_ANCHORS && gap > 0.01;
                gap /= 1.5) {
            List<Links> closer = graph.cells(1 - gap);
            if (closer.size() > ExampleFamily.FEW_ANCHORS) {
                break;
            }
            cells = closer;
        }
        return cells;
    }

    private static double checkedRate(Examples examples) {
        int length = examples.signals().columns();
        if (examples.signals().rows() == 0) {
            throw new InputException(examples.origin() + " holds no examples. Give one signal a row.");
        }
        if (length < SHORTEST_SAMPLES || length > Waveform.MAX_BINS) {
            throw new InputException(examples.origin() + " has signals of " + length + " samples, but a scan needs "
                    + SHORTEST_SAMPLES + " to " + Waveform.MAX_BINS + ". Give one signal a row.");
        }
        return examples.sampleRate()
                .orElseThrow(() -> new InputException(examples.origin()
                        + " has no clock, and a scan needs one. Give the examples' samples a second with `rate HZ`."));
    }

    /** The band that holds nearly all the weighted energy of nearly all examples, where the user gives none. */
    private Band band(Examples examples, ExampleSpectra spectra, double rate) {
        double[] weights = weights(spectra, new Band(spectra.step(), rate / 2));
        int rows = examples.signals().rows();
        double[] lows = new double[Math.min(rows, EXAMPLES_FOR_BAND)];
        double[] highs = new double[lows.length];
        for (int i = 0; i < lows.length; i++) {
            double[] spectrum = spectra.spectrum((int) ((long) i * rows / lows.length));
            double[] power = new double[spectra.bins()];
            Arrays.setAll(power, k -> (square(spectrum[2 * k]) + square(spectrum[2 * k + 1])) * square(weights[k]));
            lows[i] = Quantiles.index(power, ENERGY_OUTSIDE_BAND) * spectra.step();
            highs[i] = (Quantiles.index(power, 1 - ENERGY_OUTSIDE_BAND) + 1) * spectra.step();
        }
        double top = high.orElse(Math.min(rate / 2, Quantiles.of(highs, 0.98)));
        // What is slower than a cycle in an example cannot be told from a drifting baseline.
        double slowest = Math.min(top / 8, rate / examples.signals().columns());
        double bottom = low.orElse(Math.max(slowest, Quantiles.of(lows, 0.02)));
        if (!(bottom > 0 && top >= bottom + 2 * spectra.step() && top <= rate / 2)) {
            throw new InputException(examples.origin() + ": the band from " + bottom + " to " + top
                    + " Hz is empty or passes half the rate, " + rate / 2 + " Hz. Set `f-low` and `f-high`.");
        }
        return new Band(bottom, top);
    }

    /** The inverse amplitude spectrum of the reference noise in each bin: at most 1, and 0 outside the band. */
    private double[] weights(ExampleSpectra spectra, Band band) {
        double[] weights = new double[spectra.bins()];
        for (int k = 0; k < weights.length; k++) {
            double frequency = k * spectra.step();
            if (frequency >= band.low() && frequency <= band.high()) {
                double power = noise.map(density -> density.at(frequency)).orElse(1.0);
                weights[k] = power > 0 ? 1 / Math.sqrt(power) : 0;
            }
        }
        return band.scaledToOne(weights);
    }

    private MatchGraph graph(Compute compute, Band band, double step, double[] weights, Widths[] widths) {
        // A grid too coarse for a template's duration only folds it in time, which leaves matches nearly as they are.
        double narrowest = Quantiles.of(
                Arrays.stream(widths).mapToDouble(Widths::frequency).toArray(), 0.002);
        int stride = Math.max(1, (int) (narrowest / 8 / step));
        int first = (int) Math.ceil(band.low() / step);
        float[] coarse = new float[(Math.min(weights.length - 1, (int) (band.high() / step)) - first) / stride + 1];
        for (int k = 0; k < coarse.length; k++) {
            coarse[k] = (float) weights[first + k * stride];
        }
        double widest =
                Arrays.stream(widths).mapToDouble(Widths::frequency).max().orElseThrow();
        int size = RealFft.sizeFor(Math.max(Math.max(8, coarse.length), 10 * widest / (stride * step)));
        return new MatchGraph(Arithmetic.of(compute).lanes(), first * step, stride * step, coarse, size, anchorMatch);
    }

    private static Widths widths(Waveform waveform, double[] weights) {
        int[] bins = waveform.bins();
        double total = Double.MIN_NORMAL;
        double sum = 0;
        double squares = 0;
        double delays = 0;
        for (int knot = 1; knot < bins.length; knot++) {
            int gap = bins[knot] - bins[knot - 1];
            double delay = (waveform.turns()[knot] - waveform.turns()[knot - 1]) / (gap * waveform.step());
            double rise = (waveform.amplitudes()[knot] - waveform.amplitudes()[knot - 1]) / gap;
            for (int k = bins[knot - 1]; k < bins[knot]; k++) {
                double power = square((waveform.amplitudes()[knot - 1] + rise * (k - bins[knot - 1])) * weights[k]);
                total += power;
                sum += power * k;
                squares += power * k * k;
                delays += power * delay * delay;
            }
        }
        double frequency = waveform.step() * Math.sqrt(Math.max(1, squares / total - square(sum / total)));
        return new Widths(frequency, Math.sqrt(delays / total + square(1 / (4 * Math.PI * frequency))));
    }

    private static double square(double value) {
        return value * value;
    }
}
