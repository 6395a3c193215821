package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tpopt.api.Examples;
import org.tpopt.api.InputException;
import org.tpopt.api.Mark;
import org.tpopt.api.Matrix;
import org.tpopt.api.Progress;
import org.tpopt.api.Table;
import org.tpopt.core.io.Provenance;
import org.tpopt.scan.data.LabelledInput;
import org.tpopt.scan.data.OpenInputs;
import org.tpopt.scan.data.TimeSelection;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.family.charts.ChartServices;

/**
 * Makes a model from a recording and the times of some signals in it. The same input gives the same model.
 *
 * @param low the bottom of the band in hertz; by default it follows the signals, as {@code high} does
 * @param anchorMatch every mark that is a template by itself matches some anchor at least this well
 * @param anyAmplitude whether signals may have any size, however alike the marked ones are
 */
public record MarkFitter(
        OptionalDouble low,
        OptionalDouble high,
        double anchorMatch,
        boolean anyAmplitude,
        Deformations deformations,
        ChartServices services,
        Progress progress) {
    /** Later signals differ from their templates by about this share of their power, which counts as noise. */
    private static final double VARIATION_POWER_SHARE = 0.3;

    /** The share of the window by which a station may be early or late, unless the user says. */
    private static final double LAG_WINDOWS = 0.03;

    /** In a template or in the whitening filter. More are likely a mistake of unit, and would fill the heap. */
    private static final int MOST_SAMPLES = 1 << 18;

    /**
     * Fits to the signals that last from {@code before} seconds before each mark to {@code after} after it.
     *
     * @throws InputException if an input cannot be read, or no mark has a whole window of data
     */
    public MarkedModel fit(
            List<LabelledInput> sources, OpenInputs inputs, GivenMarks marks, double before, double after) {
        List<String> problems = new ArrayList<>();
        Channels channels = Channels.of(sources, TimeSelection.ALL, inputs, problems, progress);
        MarkedRecording.refuse(problems);
        inputs.facts().warnings().forEach(warning -> progress.note("Warning: " + warning));
        LeftOutMarks leftOut = new LeftOutMarks();
        List<MarkedSignal> signals = new PickGrouper(channels.names(), before + after, leftOut, progress)
                .signals(new MarkPlacer(channels, inputs, progress).place(marks, leftOut));
        MarkedRecording recording = new MarkedRecording(channels, inputs, signals, before, after);
        MarkedModel untested = learn(recording, layout(recording), leftOut);
        LeaveOneOut test = new LeaveOneOut(untested, recording, services.compute(), progress);
        if (test.areStraysMisleading()) {
            untested = withoutStrays(untested, leftOut);
            test = new LeaveOneOut(untested, recording, services.compute(), progress);
        }
        progress.note(TemplateTable.summary(untested, inputs.dated()));
        List<String> reasons = leftOut.describe(inputs.dated());
        reasons.forEach(progress::note);
        MatchCriteria criteria = untested.criteria().withThreshold(test.threshold(), test.unknownShare());
        Map<String, String> facts = Provenance.of(examples(sources.get(0).location(), untested), services.compute());
        facts.put("startMatch", Double.toString(anchorMatch));
        facts.putAll(services.facts());
        facts.put(MarkedModel.LEFT_OUT, String.join("\n", reasons));
        String report = test.report(criteria.threshold());
        facts.put(MarkedModel.SELF_TEST, report);
        progress.note(criteria.describe());
        progress.note(report);
        if (test.findsNone(criteria.threshold())) {
            progress.note(
                    "Warning: no mark is found from the others, so they may not be on signals of one family. The likely causes are a"
                            + " wrong unit of time (`marks-unit=samples`, or ms), a wrong time zone or clock, a `window` or a band that misses"
                            + " the signals, or signals that are all unlike each other.");
        }
        return new MarkedModel(
                untested.layout(),
                untested.channels(),
                untested.templates(),
                untested.cells(),
                criteria,
                untested.crowding(),
                Collections.unmodifiableMap(facts));
    }

    /** Takes a model of stereotyped signals, each of whose templates is its own anchor. */
    private static MarkedModel withoutStrays(MarkedModel model, LeftOutMarks leftOut) {
        leftOut.add(
                "unlike their label's mean, and like signals that were not marked",
                model.templates().stream()
                        .filter(model::isStray)
                        .map(one -> new Mark(one.marks()[0], one.label()))
                        .toList());
        return new MarkedModel(
                        model.layout(),
                        model.channels(),
                        model.templates().stream()
                                .filter(one -> !model.isStray(one))
                                .toList(),
                        List.of(),
                        model.criteria(),
                        model.crowding(),
                        model.provenance())
                .exact();
    }

    private MarkLayout layout(MarkedRecording recording) {
        MarkLayout layout = recording.layout(BandChoice.of(recording, low, high, services.compute()));
        if (layout.seconds() * layout.rate() > MOST_SAMPLES || layout.segment() > MOST_SAMPLES) {
            throw new InputException("A window of " + layout.seconds() + " s, from " + layout.band() + ", is over "
                    + MOST_SAMPLES + " samples long. Shorten `window`, or narrow the band with `f-low` and `f-high`.");
        }
        if (layout.moveout() * layout.rate() > MOST_SAMPLES) {
            throw new InputException("The picks of one event are " + Band.digits(layout.moveout(), 3)
                    + " s apart, which is over " + MOST_SAMPLES + " samples. Check the column `event`.");
        }
        if (deformations.lag().orElse(0) > layout.seconds()) {
            throw new InputException(
                    "`lag` is longer than the window. Give the seconds by which a station may be early or late, such as 0.1.");
        }
        if (deformations.shift().orElse(0) > layout.band().high()) {
            throw new InputException(
                    "`shift` passes the top of the band, which is " + layout.band() + ". Lower it, or raise `f-high`.");
        }
        return layout;
    }

    /** The model, with its threshold yet to be set. */
    private MarkedModel learn(MarkedRecording recording, MarkLayout layout, LeftOutMarks leftOut) {
        List<String> names = recording.channels().names();
        Resampler resampler = new Resampler(layout.rate(), recording.inputs());
        WindowSpectra[] spectra = new WindowSpectra[names.size()];
        services.compute()
                .forEach(
                        spectra.length, c -> spectra[c] = WindowSpectra.of(recording, names.get(c), layout, resampler));
        DoubleFunction<List<MarkedModel.Channel>> channels = variation -> IntStream.range(0, spectra.length)
                .mapToObj(c ->
                        spectra[c].channel(names.get(c), recording.channels().rate(names.get(c)), layout, variation))
                .toList();
        MarkedStretches stretches = new MarkedStretches(recording, layout, resampler, services.compute(), progress);
        Channels.describe(stretches.caveats, recording.inputs().dated())
                .forEach(warning -> progress.note("Warning: " + warning));
        ShapeMatcher matcher = new ShapeMatcher(layout, channels.apply(0));
        ChartMaker charts = new ChartMaker(matcher, services);
        List<MarkedSignal> signals = whole(recording, stretches, matcher, leftOut);

        PhaseFreedom freedom = SignalVariation.freedom(signals, stretches, matcher);
        TemplateLearner learner = new TemplateLearner(signals, stretches, charts);
        TemplateLearner.Learnt learnt = learner.learn(freedom, progress);
        if (recording.overlapOften()) {
            List<float[][]> residuals = learner.residuals();
            Arrays.setAll(
                    spectra,
                    c -> spectra[c].boundedBy(
                            residuals.stream().map(all -> all[c]).toList(), layout));
        }
        leftOut.add("their label's mean with something else on top", learnt.served());
        List<MarkTemplate> templates = learnt.templates();
        long faint = templates.stream()
                .filter(one -> one.marks().length == 1 && !charts.standsOut(one))
                .count();
        if (faint > 0) {
            progress.note(
                    "Warning: at " + faint + " of " + signals.size()
                            + " marks, no channel stands out from its noise. Check their times and zone, `window` and the band.");
        }
        double[] amplitudes =
                learnt.amplitudes().stream().mapToDouble(amplitude -> amplitude).toArray();
        boolean alike = SignalVariation.areStereotyped(amplitudes, signals.size());
        double crowding = alike
                ? Math.min(
                        1,
                        (layout.window() + layout.segment())
                                / layout.rate()
                                / MarkedModel.interval(recording.times(), 0.5))
                : 0;
        double variation = VARIATION_POWER_SHARE * crowding * faintestShare(templates, matcher);

        Deformer deformer = new Deformer(charts);
        boolean picked = !signals.get(0).picks().isEmpty();
        Deformer.Warp range =
                deformer.range(templates, deformations, !picked && 2 * amplitudes.length < signals.size());
        if (!range.isNone()) {
            if (picked) {
                throw new InputException(
                        "A signal with picks has a window at each, and is not stretched or shifted. Leave out `stretch` and `shift`.");
            }
            progress.note(range.describe());
            freedom = range.shift() > 0 ? PhaseFreedom.PHASE : freedom;
            templates = deformer.charts(templates, range, freedom, progress);
        }
        templates = templates.stream()
                .sorted(Comparator.comparingDouble(one -> one.marks()[0]))
                .toList();

        boolean stereotyped = alike && !anyAmplitude;
        List<Integer> shown = shown(names, templates);
        boolean network = !alike
                && shown.stream()
                                .map(names::get)
                                .filter(name -> picked || Stations.isCoded(name))
                                .map(Stations::of)
                                .distinct()
                                .count()
                        > 1;
        MatchCriteria criteria = new MatchCriteria(
                freedom,
                stereotyped ? SignalVariation.LEAST_AMPLITUDE_FACTOR : 0,
                // The rarer the signals, the more a large one is the last that should be missed.
                stereotyped ? SignalVariation.MOST_AMPLITUDE_FACTOR / crowding : Double.POSITIVE_INFINITY,
                0,
                0,
                1,
                deformations.lag().orElse(network ? LAG_WINDOWS * layout.seconds() : 0),
                stereotyped
                        && SignalVariation.areSolitary(
                                recording.times(), SignalJudge.DOUBT_WINDOWS * layout.seconds()));
        return new MarkedModel(
                layout,
                shown.stream().map(channels.apply(variation)::get).toList(),
                SignalVariation.withVarieties(templates, alike ? amplitudes : new double[] {1}).stream()
                        .map(one -> one.in(shown))
                        .toList(),
                matcher.cells(
                        templates,
                        freedom,
                        criteria.isStereotyped() ? Double.POSITIVE_INFINITY : anchorMatch,
                        progress),
                criteria,
                crowding,
                Map.of());
    }

    /** The signals that some channel has the whole of. */
    private static List<MarkedSignal> whole(
            MarkedRecording recording, MarkedStretches stretches, ShapeMatcher matcher, LeftOutMarks leftOut) {
        Map<Boolean, List<MarkedSignal>> parts = recording.signals().stream()
                .collect(Collectors.partitioningBy(signal -> matcher.hasData(stretches.cut(signal))));
        String needed = String.format(
                Locale.ROOT,
                "unbroken data from %.3g s before the window to as long after it",
                matcher.layout.segment() / matcher.layout.rate() / 2);
        List<MarkedSignal> whole = parts.getOrDefault(true, List.of());
        if (whole.isEmpty()) {
            throw new InputException(
                    recording.channels().stretches().get(0).location() + ": no mark has, in any channel, " + needed
                            + ". Check the marks and `window`, give more of the recording, or raise `f-low`. Constant stretches count as gaps, so add a little noise to data that have none.");
        }
        leftOut.add(
                "lacking " + needed,
                parts.getOrDefault(false, List.of()).stream()
                        .map(MarkedSignal::mark)
                        .toList());
        return whole;
    }

    /** The energy of the faintest label over that of the mean mark. Variety counts at its size, lest the loud ones' drown it. */
    private static double faintestShare(List<MarkTemplate> templates, ShapeMatcher matcher) {
        Map<String, DoubleSummaryStatistics> labels = new HashMap<>();
        DoubleSummaryStatistics all = new DoubleSummaryStatistics();
        for (MarkTemplate template : templates) {
            double energy = matcher.shape(template).energy();
            Arrays.stream(template.marks()).forEach(unused -> {
                labels.computeIfAbsent(template.label(), label -> new DoubleSummaryStatistics())
                        .accept(energy);
                all.accept(energy);
            });
        }
        return labels.values().stream()
                        .mapToDouble(DoubleSummaryStatistics::getAverage)
                        .min()
                        .orElseThrow()
                / all.getAverage();
    }

    /** The channels that some template has. */
    private List<Integer> shown(List<String> names, List<MarkTemplate> templates) {
        List<Integer> shown = IntStream.range(0, names.size())
                .filter(c -> templates.stream().anyMatch(one -> one.mean()[c].length > 0))
                .boxed()
                .toList();
        if (shown.size() < names.size()) {
            progress.note("These channels show no marked signal, and are left out: "
                    + Channels.listed(IntStream.range(0, names.size())
                            .filter(c -> !shown.contains(c))
                            .mapToObj(names::get)
                            .toList())
                    + ".");
        }
        return shown;
    }

    /** Each channel of each template's mean as a row, for the provenance's hash. */
    private static Examples examples(String origin, MarkedModel model) {
        List<float[]> windows = model.templates().stream()
                .flatMap(one -> Arrays.stream(one.mean()))
                .filter(window -> window.length > 0)
                .toList();
        Matrix rows = Matrix.zeros(windows.size(), model.layout().padded());
        IntStream.range(0, rows.rows())
                .forEach(i -> System.arraycopy(windows.get(i), 0, rows.data(), i * rows.columns(), rows.columns()));
        return new Examples(origin, rows, Table.empty(rows.rows()), OptionalDouble.of(model.sampleRate()));
    }
}
