package org.tpopt.scan.family.formula;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tpopt.api.Compute;
import org.tpopt.api.Examples;
import org.tpopt.api.InputException;
import org.tpopt.api.Matrix;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.api.Table;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.math.Lanes;
import org.tpopt.core.math.Seeds;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.condition.Whitened;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.family.FamilyBasics;
import org.tpopt.scan.family.Neighbourhood;
import org.tpopt.scan.family.PeakSearch;
import org.tpopt.scan.family.Prior;
import org.tpopt.scan.family.SnrPeak;
import org.tpopt.scan.family.TemplatePoint;
import org.tpopt.scan.family.Waveform;
import org.tpopt.scan.family.examples.ExampleFamily;
import org.tpopt.scan.family.examples.TemplateSelection;
import org.tpopt.scan.spi.SignalFamily;

/**
 * A plug-in's {@link SignalFamily}. Random members are its examples, which screen the data and are the follow-up's
 * templates. Each peak that they find then climbs in the formula's own parameters. A point's coordinates are its place in
 * the {@link Formula}'s box. Its file has the examples' entries, and these:
 *
 * <pre>
 * formula               text: the provider's name
 * formula.option.NAME   text, for each of its options that was set
 * formula.lower, .upper, .probe   float64: the box, and the first template's signal, which show if the provider has changed
 * </pre>
 */
public final class FormulaFamily extends ExampleFamily {
    /** The members that are drawn at first. Each later round draws four times as many. */
    private static final int FIRST_DRAWS = 1 << 9;

    /** The most members, and the most samples in them all, which bound the fit's time and memory. */
    private static final int MOST_DRAWS = 1 << 15;

    private static final int MOST_SAMPLES = 1 << 25;

    /** Drawing stops once the templates leave under this share of the family unmatched. */
    private static final double UNMATCHED_SHARE = 0.02;

    /** From this share unmatched, the user is warned. Under it, the rest are near enough to a template for the descent. */
    private static final double SPARSE_SHARE = 0.25;

    /** A stored template's peak is climbed from if it has this share of the threshold: the usual match of a bank. */
    private static final double PROMISING_SHARE = 0.97;

    /** A sample at unit norm may differ by this from the fit's, as it may on another machine. */
    private static final double ROUNDING = 1e-6;

    final Formula formula;
    private final Map<String, String> options;

    /** The first template's signal at the fit. It is not computed again, so that the file has the same hash on every machine. */
    private final double[] probe;

    private FormulaFamily(
            ExampleFamily examples, FamilyBasics basics, Formula formula, Map<String, String> options, double[] probe) {
        super(examples, basics);
        this.formula = formula;
        this.options = options;
        this.probe = probe;
    }

    /** Draws members until the templates that are chosen among them match nearly all the family. */
    public static FormulaFamily fit(
            SignalFamily provider, Options given, TemplateSelection selection, Compute compute, Progress progress) {
        Options scoped = given.scopedTo(provider.name());
        Formula formula = new Formula(provider, scoped);
        int most = Math.max(2, Math.min(MOST_DRAWS, MOST_SAMPLES / Math.max(1, formula.length)));
        for (int count = Math.min(most, FIRST_DRAWS); ; count = Math.min(most, 4 * count)) {
            ExampleFamily examples = selection.fit(draw(formula, count, compute), compute, progress);
            // Good and Turing's estimate: a new draw is unmatched about as often as a draw was the only one of its
            // template.
            double unmatched = examples.templates().stream()
                            .filter(one -> one.examples() == 1)
                            .count()
                    / (double) count;
            if (unmatched < UNMATCHED_SHARE || count == most) {
                String coverage = String.format(
                        Locale.ROOT,
                        "%,d templates, from %,d random members, match about %.0f%% of the family to %s before any descent",
                        examples.templates().size(),
                        count,
                        100 * (1 - unmatched),
                        selection.keepMatch());
                boolean sparse = unmatched >= SPARSE_SHARE;
                progress.note(
                        sparse
                                ? "Warning: only " + coverage
                                        + ". Signals may be missed: narrow the ranges of its parameters."
                                : coverage + ".");
                Table box = new Table(
                        formula.parameters,
                        2,
                        DoubleStream.concat(Arrays.stream(formula.lower), Arrays.stream(formula.upper))
                                .toArray());
                FamilyBasics basics = examples.basics()
                        .withFact(
                                COVERS,
                                "the family " + formula.name + (sparse ? ", but only in part: " : ": ") + ranges(box))
                        .withFact("coverage", coverage);
                return new FormulaFamily(
                        examples,
                        basics,
                        formula,
                        declared(
                                provider,
                                key -> Optional.ofNullable(scoped.asMap().get(key))),
                        formula.signal(formula.place(examples.parameters(0))));
            }
        }
    }

    private static Examples draw(Formula formula, int count, Compute compute) {
        int d = formula.parameters.size();
        Matrix signals = Matrix.zeros(count, formula.length);
        double[] values = new double[count * d];
        compute.forEach(count, row -> {
            SplittableRandom random = Seeds.stream(1, "member", row);
            float[] place = new float[d];
            IntStream.range(0, d).forEach(j -> place[j] = random.nextFloat());
            double[] signal = formula.signal(place);
            IntStream.range(0, signal.length).forEach(i -> signals.set(row, i, (float) signal[i]));
            System.arraycopy(formula.values(place), 0, values, row * d, d);
        });
        return new Examples(
                "family:" + formula.name,
                signals,
                new Table(formula.parameters, count, values),
                OptionalDouble.of(formula.rate));
    }

    /** @throws InputException if the provider is absent, or gives other signals than it did */
    public static FormulaFamily load(ModelData data, FamilyBasics basics, Providers providers) {
        SignalFamily provider = providers.get(SignalFamily.class, data.text("formula"));
        Map<String, String> options = declared(
                provider,
                key -> Optional.of("formula.option." + key).filter(data::has).map(data::text));
        FormulaFamily family = new FormulaFamily(
                ExampleFamily.load(data, basics),
                basics,
                new Formula(provider, Options.of(options)),
                options,
                data.doubles("formula.probe"));
        if (!family.isAsStored(data)) {
            throw new InputException(data.origin() + " was fitted to another version of the family '" + provider.name()
                    + "' than its plug-in now gives. Fit it again, or use the plug-in that it was fitted with.");
        }
        return family;
    }

    /** Those of a provider's options that have a value. */
    private static Map<String, String> declared(SignalFamily provider, Function<String, Optional<String>> value) {
        Map<String, String> options = new TreeMap<>();
        provider.options()
                .forEach(option -> value.apply(option.name()).ifPresent(text -> options.put(option.name(), text)));
        return options;
    }

    private boolean isAsStored(ModelData data) {

        if (!formula.parameters.equals(parameters().names())
                || formula.rate != sampleRate()
                || formula.length != probe.length
                || !Arrays.equals(formula.lower, data.doubles("formula.lower"))
                || !Arrays.equals(formula.upper, data.doubles("formula.upper"))) {
            return false;
        }
        double[] now = exampleSignal(0);
        return IntStream.range(0, probe.length).allMatch(i -> Math.abs(probe[i] - now[i]) < ROUNDING);
    }

    private double[] exampleSignal(int template) {
        return formula.signal(formula.place(parameters(template)));
    }

    @Override
    protected void store(ModelData data) {
        super.store(data);
        data.put("formula", formula.name)
                .put("formula.lower", formula.lower)
                .put("formula.upper", formula.upper)
                .put("formula.probe", probe);
        options.forEach((key, value) -> data.put("formula.option." + key, value));
    }

    @Override
    public PeakSearch search(Lanes lanes, boolean exact) {
        return new FormulaSearch(this, super.search(lanes, exact));
    }

    @Override
    public Waveform waveform(TemplatePoint point) {
        if (point.x().length == 0) {
            return super.waveform(point);
        }
        double[] signal = formula.signal(point.x());
        return formula.waveform(signal, Formula.peak(signal), band());
    }

    @Override
    public double[] parameters(TemplatePoint point) {
        return point.x().length == 0 ? super.parameters(point) : formula.values(point.x());
    }

    /** The examples around the one that the member was reached from, whose largest sample may be another. */
    @Override
    public Neighbourhood neighbourhood(Prior prior, TemplatePoint centre, double sharpness) {
        int samples = centre.x().length == 0
                ? 0
                : Formula.peak(exampleSignal(centre.template())) - Formula.peak(formula.signal(centre.x()));
        return examplesAround(prior, centre.template(), samples / formula.rate);
    }

    /** The examples' search, and then a {@link FormulaDescent} from each of its peaks. */
    private record FormulaSearch(FormulaFamily model, PeakSearch examples) implements PeakSearch {
        @Override
        public Peaks search(Whitened data, List<Interval> times, double threshold, double clusterWindow) {
            List<SnrPeak> peaks =
                    examples.search(data, times, PROMISING_SHARE * threshold, clusterWindow).peaks().stream()
                            .map(start -> new FormulaDescent(model, data, start).run())
                            .filter(peak -> peak.snr() >= threshold && Intervals.find(times, peak.time()) >= 0)
                            .toList();
            return new Peaks(peaks, List.of());
        }

        @Override
        public Optional<Interval> signalAt(Whitened data, int peak) {
            return examples.signalAt(data, peak);
        }
    }
}
