package org.tpopt.scan.family.formula;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.tpopt.api.InputException;
import org.tpopt.api.Options;
import org.tpopt.api.Providers;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.family.BinnedTemplate;
import org.tpopt.scan.family.CoarseBins;
import org.tpopt.scan.family.ExcessEnergy;
import org.tpopt.scan.family.FamilyBasics;
import org.tpopt.scan.family.PeakSearch;
import org.tpopt.scan.family.SnrPeak;
import org.tpopt.scan.family.TemplatePoint;
import org.tpopt.scan.family.Waveform;
import org.tpopt.scan.family.examples.ExampleFamily;
import org.tpopt.scan.gw.SourceModel;
import org.tpopt.scan.spi.SignalFamily;

/**
 * A plug-in's {@link SignalFamily}. Random members are its examples, which screen the data and are the follow-up's
 * templates. Each peak that they find then climbs in the formula's own parameters. A point's coordinates are its place in
 * the {@link Formula}'s box. Its file has the examples' entries, and these:
 *
 * <pre>
 * formula               text: the provider's name
 * formula.origin        int32: the sample of every signal that is at its time
 * formula.option.NAME   text, for each of its options that was set
 * formula.lower, .upper, .probe   float64: the box, and the first template's signal, which show if the provider has changed
 * </pre>
 */
public final class FormulaFamily extends ExampleFamily {

    /** A stored template's peak is climbed from if it has this share of the threshold, the usual minimal match of a bank.
     * Less would find the signals that sparser templates miss, at the cost of many more descents in noise. */
    private static final double PROMISING_SHARE = 0.97;

    /** A sample at unit norm may differ by this from the fit's, as it may on another machine. */
    private static final double ROUNDING = 1e-6;

    final Formula formula;
    private final Map<String, String> options;

    /** The sample of every signal that is at its time. */
    private final int origin;

    /** The first template's signal at the fit. It is not computed again, so that the file has the same hash on every machine. */
    private final double[] probe;

    FormulaFamily(
            ExampleFamily examples,
            FamilyBasics basics,
            Formula formula,
            Map<String, String> options,
            int origin,
            double[] probe) {
        super(examples, basics);
        this.formula = formula;
        this.options = options;
        this.origin = origin;
        this.probe = probe;
    }

    /**
     * Opens one with its provider.
     *
     * @throws InputException if that is absent, or gives other signals than it did
     */
    public static FormulaFamily load(ModelData data, FamilyBasics basics, Providers providers) {
        String name = data.text("formula");
        SignalFamily provider = providers.all(SignalFamily.class).stream()
                .filter(one -> one.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new InputException(data.origin() + " is a model of the family '" + name
                        + "', and needs the plug-in that gives it. Add its folder to `plugins`."));
        Map<String, String> options = declared(
                provider,
                key -> Optional.of("formula.option." + key).filter(data::has).map(data::text));
        FormulaFamily family = new FormulaFamily(
                ExampleFamily.load(data, basics),
                basics,
                new Formula(provider, Options.of(options)),
                options,
                data.integer("formula.origin"),
                data.doubles("formula.probe"));
        if (!family.isAsStored(data)) {
            throw new InputException(data.origin() + " was fitted to another version of the family '" + provider.name()
                    + "' than its plug-in now gives. Fit it again, or use the plug-in that it was fitted with.");
        }
        return family;
    }

    /** Those of a provider's options that have a value. */
    static Map<String, String> declared(SignalFamily provider, Function<String, Optional<String>> value) {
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
        double[] now = formula.signal(formula.place(parameters(0)));
        return IntStream.range(0, probe.length).allMatch(i -> Math.abs(probe[i] - now[i]) < ROUNDING);
    }

    @Override
    protected void store(ModelData data) {
        super.store(data);
        data.put("formula", formula.name)
                .put("formula.origin", origin)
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
        return point.x().length == 0 ? super.waveform(point) : waveform(formula.signal(point.x()));
    }

    /** Of one of the formula's signals or derivatives. */
    Waveform waveform(double[] samples) {
        return formula.waveform(samples, origin, band());
    }

    @Override
    public BinnedTemplate binned(int template, CoarseBins bins) {
        BinnedTemplate stored = super.binned(template, bins);
        return new BinnedMembers(this, bins.grid.hertz(), stored, stored.amplitude(), stored.logWeights());
    }

    /** A stored template, and the members that a descent reaches from it, each with the formula's own phase. */
    private record BinnedMembers(
            FormulaFamily family, double[] hertz, BinnedTemplate stored, double[] amplitude, double[] logWeights)
            implements BinnedTemplate {
        @Override
        public double[] phase(TemplatePoint point) {
            return point.x().length == 0
                    ? stored.phase(point)
                    : family.waveform(point).phaseAt(hertz);
        }
    }

    /** Whatever its parameters are called, they say nothing of distance. */
    @Override
    public SourceModel sources() {
        return SourceModel.UNKNOWN;
    }

    /** A template that overlaps only part of a signal can still match it well, as a chirp's does further along its sweep. */
    @Override
    public double clusterWindow() {
        return longestSeconds();
    }

    /** Its signals are taken to be rare, and so leave no lines in a PSD of any resolution. */
    @Override
    public double longestSegmentSeconds() {
        return Double.POSITIVE_INFINITY;
    }

    @Override
    public double[] parameters(TemplatePoint point) {
        return point.x().length == 0 ? super.parameters(point) : formula.values(point.x());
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

        /** The loudest sample may be anywhere in a signal, so all the times that reach it are searched. */
        @Override
        public Optional<SnrPeak> loudPeakAt(Whitened data, int sample) {
            double time = data.time(sample);
            List<Interval> near = List.of(Intervals.widen(new Interval(time, time), model.longestSeconds()));
            return search(data, near, ExcessEnergy.leastSnr(data, sample, model.timeError()), model.clusterWindow())
                    .peaks()
                    .stream()
                    .filter(found -> ExcessEnergy.isExplainedBy(found, model, data)
                            && ExcessEnergy.of(found, model, data).times().contains(time))
                    .findFirst();
        }
    }
}
