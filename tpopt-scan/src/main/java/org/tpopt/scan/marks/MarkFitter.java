package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.tpopt.api.Compute;
import org.tpopt.api.Examples;
import org.tpopt.api.InputException;
import org.tpopt.api.Matrix;
import org.tpopt.api.Progress;
import org.tpopt.api.Table;
import org.tpopt.core.io.Provenance;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.scan.data.Caveat;
import org.tpopt.scan.data.LabelledInput;
import org.tpopt.scan.data.OpenInputs;

/**
 * Makes a model from a recording and the times of some signals in it. It draws no random numbers.
 *
 * @param low the bottom of the band in hertz; by default it follows the signals, as {@code high} does
 * @param anchorMatch every example matches some anchor at least this well
 * @param anyAmplitude whether signals may have any size, however alike the marked ones are
 */
public record MarkFitter(
        OptionalDouble low,
        OptionalDouble high,
        double anchorMatch,
        boolean anyAmplitude,
        Compute compute,
        Progress progress) {
    /** Signals fill their recording if the windows on the marks are this share of the time from one to the next. */
    private static final double FILLING_TIME_SHARE = 0.05;

    /** Signals that fill it differ from their examples by about this share of their power, which counts as noise. */
    private static final double VARIATION_POWER_SHARE = 0.3;

    /** A channel shows a signal if its window has this many times the energy of noise, or half as much as the best. */
    private static final double SHOWING_ENERGY_FACTOR = 1.5;

    /** In a window or in the whitening filter. More are likely a mistake of unit, and would fill the heap. */
    private static final int MOST_SAMPLES = 1 << 18;

    /**
     * Fits to the signals that last from {@code before} seconds before each mark to {@code after} after it.
     *
     * @throws InputException if an input cannot be read, or no mark has a whole window of data
     */
    public MarkedModel fit(
            List<LabelledInput> sources, OpenInputs inputs, GivenMarks marks, double before, double after) {
        List<String> problems = new ArrayList<>();
        Channels channels = Channels.of(sources, inputs, problems, progress);
        MarkedRecording.refuse(problems);
        inputs.facts().warnings().forEach(warning -> progress.note("Warning: " + warning));
        MarkedRecording recording = new MarkedRecording(
                channels,
                inputs,
                new MarkPlacer(channels, inputs, progress).place(marks, before + after),
                before,
                after);
        MarkLayout layout = new MarkLayout(before, after, BandChoice.of(recording, low, high, compute));
        if (layout.seconds() * layout.rate() > MOST_SAMPLES || layout.segment() > MOST_SAMPLES) {
            throw new InputException("A window of " + layout.seconds() + " s, from " + layout.band() + ", is over "
                    + MOST_SAMPLES + " samples long. Shorten `window`, or narrow the band with `f-low` and `f-high`.");
        }
        MarkedModel cut = cut(recording, layout);
        ExampleMatches resemblances = new ExampleMatches(cut);
        MatchCriteria criteria = SignalVariation.of(cut, resemblances, anyAmplitude);
        MarkedModel anchored = cut.with(resemblances.cells(criteria.freedom(), anchorMatch, progress), criteria);
        LeaveOneOut test = new LeaveOneOut(anchored, recording, compute, progress);
        MatchCriteria learnt = criteria.withThreshold(test.threshold());
        Map<String, String> facts = Provenance.of(examples(sources.get(0).location(), cut), compute);
        facts.put("startMatch", Double.toString(anchorMatch));
        facts.put(MarkedModel.SELF_TEST, test.report(learnt.threshold()));
        progress.note(describe(learnt));
        progress.note(test.report(learnt.threshold()));
        if (test.findsNone(learnt.threshold())) {
            progress.note(
                    "Warning: no mark is found from the others, so they may not be on signals of one family. The likely causes are a"
                            + " wrong unit of time (`marks-unit=samples`, or ms), a wrong time zone or clock, a `window` or a band that misses"
                            + " the signals, or signals that are all unlike each other.");
        }
        return new MarkedModel(
                layout,
                cut.channels(),
                cut.examples(),
                anchored.cells(),
                learnt,
                cut.filling(),
                Collections.unmodifiableMap(facts));
    }

    /** The examples and the noise, with nothing yet learnt from comparing them. */
    private MarkedModel cut(MarkedRecording recording, MarkLayout layout) {
        List<String> names = recording.channels().names();
        double[] times = recording.times();
        boolean filling = times.length > 2 && layout.seconds() > FILLING_TIME_SHARE * MarkedModel.usualInterval(times);
        Resampler resampler = new Resampler(layout.rate(), recording.inputs());
        CutChannel[] all = new CutChannel[names.size()];
        try (Progress.Task task = progress.start("Cutting examples", all.length)) {
            compute.forEach(all.length, c -> {
                all[c] = cut(recording, names.get(c), layout, resampler, filling);
                task.advance(1);
            });
        }
        Map<String, List<Caveat>> caveats = new LinkedHashMap<>();
        Arrays.stream(all).forEach(one -> caveats.put(one.channel().name(), one.caveats()));
        Channels.describe(caveats, recording.inputs().dated()).forEach(warning -> progress.note("Warning: " + warning));
        int faint = 0;
        for (int e = 0; e < times.length; e++) {
            int example = e;
            double best = Arrays.stream(all)
                    .mapToDouble(one -> one.loudness()[example])
                    .max()
                    .orElseThrow();
            faint += best > 0 && best < SHOWING_ENERGY_FACTOR ? 1 : 0;
            double least = Math.min(SHOWING_ENERGY_FACTOR, best / 2);
            Arrays.stream(all)
                    .filter(one -> one.loudness()[example] <= least)
                    .forEach(one -> one.windows()[example] = new float[0]);
        }
        if (faint > 0) {
            progress.note(
                    "Warning: at " + faint + " of " + times.length
                            + " marks, no channel stands out from its noise. Check their times and zone, `window` and the band.");
        }
        List<CutChannel> shown = Arrays.stream(all)
                .filter(one -> Arrays.stream(one.windows()).anyMatch(window -> window.length > 0))
                .toList();
        List<MarkedModel.Example> examples = IntStream.range(0, times.length)
                .mapToObj(e -> new MarkedModel.Example(
                        recording.marks().get(e),
                        shown.stream().map(one -> one.windows()[e]).toArray(float[][]::new)))
                .filter(example -> Arrays.stream(example.differences()).anyMatch(window -> window.length > 0))
                .toList();
        String needed = String.format(
                Locale.ROOT,
                "unbroken data from %.3g s before the window to as long after it",
                layout.segment() / layout.rate() / 2);
        if (examples.isEmpty()) {
            throw new InputException(
                    recording.channels().stretches().get(0).location() + ": no mark has, in any channel, " + needed
                            + ". Check the marks and `window`, give more of the recording, or raise `f-low`. Constant stretches count as gaps, so add a little noise to data that have none.");
        }
        if (examples.size() < times.length) {
            progress.note((times.length - examples.size()) + " of " + times.length + " marks lack " + needed
                    + ", and are left out.");
        }
        List<MarkedModel.Channel> kept = shown.stream().map(CutChannel::channel).toList();
        if (kept.size() < names.size()) {
            progress.note("These channels show no marked signal, and are left out: "
                    + Channels.listed(names.stream()
                            .filter(name ->
                                    kept.stream().noneMatch(one -> one.name().equals(name)))
                            .toList())
                    + ".");
        }
        return new MarkedModel(
                layout,
                kept,
                examples,
                List.of(),
                new MatchCriteria(PhaseFreedom.NONE, 0, Double.POSITIVE_INFINITY, layout.seconds(), 0),
                filling,
                Map.of());
    }

    /**
     * One channel's part of every example.
     *
     * @param loudness each one's energy over that of the noise between the marks; 0 if it is not whole
     */
    private record CutChannel(
            MarkedModel.Channel channel, float[][] windows, double[] loudness, List<Caveat> caveats) {}

    private static CutChannel cut(
            MarkedRecording recording, String name, MarkLayout layout, Resampler resampler, boolean filling) {
        WindowSpectra spectra = WindowSpectra.of(recording, name, layout, resampler);
        double rate = recording.channels().rate(name);
        Optional<ChannelFilter> filter =
                ChannelFilter.learnt(layout, layout.band(), spectra.channel(name, rate, layout, 0), rate);
        int count = recording.marks().size();
        CutChannel cut = new CutChannel(
                spectra.channel(name, rate, layout, filling ? VARIATION_POWER_SHARE : 0),
                new float[count][0],
                new double[count],
                new ArrayList<>());
        for (int e = 0; filter.isPresent() && e < count; e++) {
            double start = recording.marks().get(e).time() - layout.before() - layout.segment() / layout.rate() / 2;
            Optional<float[]> window = recording.read(resampler, name, start, layout.padded(), cut.caveats());
            if (window.isPresent()) {
                float[] template = filter.get().template(window.get());
                cut.windows()[e] = window.get();
                cut.loudness()[e] = Arithmetic.plain().energy(template, 0, template.length)
                        / (template.length * filter.get().share());
            }
        }
        return cut;
    }

    /** All that was cut, a window a row, for the provenance's hash. */
    private static Examples examples(String origin, MarkedModel model) {
        List<float[]> windows = model.examples().stream()
                .flatMap(one -> Arrays.stream(one.differences()))
                .filter(window -> window.length > 0)
                .toList();
        Matrix rows = Matrix.zeros(windows.size(), model.layout().padded());
        IntStream.range(0, rows.rows())
                .forEach(i -> System.arraycopy(windows.get(i), 0, rows.data(), i * rows.columns(), rows.columns()));
        return new Examples(origin, rows, Table.empty(rows.rows()), OptionalDouble.of(model.sampleRate()));
    }

    private static String describe(MatchCriteria criteria) {
        return String.format(
                Locale.ROOT,
                "Learnt: %s; %s; signals are at least %.3g s apart; the threshold is %.2f.",
                criteria.freedom().words(),
                criteria.amplitudes(),
                criteria.separation(),
                criteria.threshold());
    }
}
