package org.tpopt.scan.family.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.api.Compute;
import org.tpopt.api.Examples;
import org.tpopt.api.Matrix;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.Spectrum;
import org.tpopt.api.Table;
import org.tpopt.core.math.Seeds;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.family.FamilyBasics;
import org.tpopt.scan.family.Template;
import org.tpopt.scan.family.TemplateFamily;
import org.tpopt.scan.family.Waveform;
import org.tpopt.scan.family.examples.ExampleFamily;
import org.tpopt.scan.family.examples.TemplateSelection;
import org.tpopt.scan.spi.SignalFamily;

/** Chooses the templates of a plug-in's family among random members, and says where they will not serve. */
public final class FormulaFitter {
    /** The members that are drawn at first. Each later round draws four times as many. */
    private static final int FIRST_DRAWS = 1 << 9;

    /** The most members, which bounds the fit's time and memory. */
    private static final int MOST_DRAWS = 1 << 15;

    /** The most samples in them all. */
    private static final int MOST_SAMPLES = 1 << 25;

    /** Drawing stops once the templates leave under this share of the family unmatched. */
    private static final double UNMATCHED_SHARE = 0.02;

    /** From this share unmatched, the user is warned. An unmatched member is still found, but must be a little louder. */
    private static final double SPARSE_SHARE = 0.25;

    /** The members on which the derivatives, the band and the rate are checked. */
    private static final int CHECKED_MEMBERS = 64;

    /** The user is warned if the band holds less than this share of one's SNR, which loses a seventh of the volume. */
    private static final double LEAST_SNR_SHARE = 0.95;

    /** Or if one has this share of its energy in the top tenth of the frequencies, as a signal that is aliased has. */
    private static final double ALIASED_ENERGY_SHARE = 0.05;

    private final Formula formula;
    private final TemplateSelection selection;

    private FormulaFitter(Formula formula, TemplateSelection selection) {
        this.formula = formula;
        this.selection = selection;
    }

    /** Draws members until the templates that are chosen among them match nearly all the family. */
    public static FormulaFamily fit(
            SignalFamily provider, Options given, TemplateSelection selection, Compute compute, Progress progress) {
        Options scoped = given.scopedTo(provider.name());
        Formula formula = new Formula(provider, scoped);
        FormulaFitter fitter = new FormulaFitter(formula, selection);
        IntStream.range(0, CHECKED_MEMBERS).forEach(i -> formula.checkDerivatives(fitter.place(i)));
        int origin = fitter.origin();
        ExampleFamily examples = fitter.chooseTemplates(origin, compute, progress);
        String coverage = String.format(
                Locale.ROOT,
                "%,d templates, from %,d random members, match about %.0f%% of the family to %s before any descent.",
                examples.templates().size(),
                draws(examples),
                100 * (1 - unmatched(examples)),
                selection.keepMatch());
        progress.note(coverage);
        List<String> warnings = fitter.warnings(examples.band(), unmatched(examples));
        warnings.forEach(warning -> progress.note("Warning: " + warning));
        FamilyBasics basics = examples.basics()
                .withFact(TemplateFamily.COVERS, fitter.covers(origin, warnings.isEmpty()))
                .withFact(
                        "coverage",
                        String.join(
                                " ",
                                Stream.concat(Stream.of(coverage), warnings.stream())
                                        .toList()));
        return new FormulaFamily(
                examples,
                basics,
                formula,
                FormulaFamily.declared(
                        provider, key -> Optional.ofNullable(scoped.asMap().get(key))),
                origin,
                formula.signal(formula.place(examples.parameters(0))));
    }

    private ExampleFamily chooseTemplates(int origin, Compute compute, Progress progress) {
        int most = Math.max(2, Math.min(MOST_DRAWS, MOST_SAMPLES / formula.length));
        for (int count = Math.min(most, FIRST_DRAWS); ; count = Math.min(most, 4 * count)) {
            ExampleFamily examples = selection.fit(draw(count, compute), OptionalInt.of(origin), compute, progress);
            if (unmatched(examples) < UNMATCHED_SHARE || count == most) {
                return examples;
            }
        }
    }

    /** Each draw counts for one template. */
    private static int draws(ExampleFamily examples) {
        return (int)
                examples.templates().stream().mapToDouble(Template::examples).sum();
    }

    /** Good and Turing's estimate: a new draw is unmatched about as often as a draw was the only one of its template. */
    private static double unmatched(ExampleFamily examples) {
        return examples.templates().stream().filter(one -> one.examples() == 1).count() / (double) draws(examples);
    }

    private float[] place(int member) {
        SplittableRandom random = Seeds.stream(1, "member", member);
        float[] place = new float[formula.parameters.size()];
        IntStream.range(0, place.length).forEach(j -> place[j] = random.nextFloat());
        return place;
    }

    private Stream<double[]> checkedMembers() {
        return IntStream.range(0, CHECKED_MEMBERS).mapToObj(i -> formula.signal(place(i)));
    }

    /** The sample that halves the members' energy. Each one's own largest would not do: under a flat envelope it is anywhere. */
    private int origin() {
        double[] power = new double[formula.length];
        checkedMembers().forEach(signal -> Arrays.setAll(power, i -> power[i] + signal[i] * signal[i]));
        return Quantiles.index(power, 0.5);
    }

    private Examples draw(int count, Compute compute) {
        int d = formula.parameters.size();
        Matrix signals = Matrix.zeros(count, formula.length);
        double[] values = new double[count * d];
        compute.forEach(count, row -> {
            double[] signal = formula.signal(place(row));
            IntStream.range(0, signal.length).forEach(i -> signals.set(row, i, (float) signal[i]));
            System.arraycopy(formula.values(place(row)), 0, values, row * d, d);
        });
        return new Examples(
                "family:" + formula.name,
                signals,
                new Table(formula.parameters, count, values),
                OptionalDouble.of(formula.rate));
    }

    private String covers(int origin, boolean wholly) {
        double[] bounds = DoubleStream.concat(Arrays.stream(formula.lower), Arrays.stream(formula.upper))
                .toArray();
        return String.format(
                Locale.ROOT,
                "the family %s%s: %s. Times are %.6f s after a signal's first sample",
                formula.name,
                wholly ? "" : ", but poorly (`info` says how)",
                TemplateFamily.ranges(new Table(formula.parameters, 2, bounds)),
                origin / formula.rate);
    }

    private List<String> warnings(Band band, double unmatched) {
        List<String> warnings = new ArrayList<>();
        if (unmatched >= SPARSE_SHARE) {
            warnings.add(
                    "The family is too large for its templates, so faint signals may be missed. Narrow the ranges of its parameters.");
        }
        double held = Math.sqrt(checkedMembers()
                .mapToDouble(signal -> share(signal, band, selection.noise()))
                .min()
                .orElseThrow());
        if (held < LEAST_SNR_SHARE) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "The band, %s, holds only %.0f%% of some members' SNR. To widen it, fit with `f-low` or `f-high`. It reaches lower by itself if the signals end in more zeros.",
                    band,
                    100 * held));
        }
        Band top = new Band(0.45 * formula.rate, formula.rate / 2);
        if (checkedMembers().anyMatch(signal -> share(signal, top, Optional.empty()) > ALIASED_ENERGY_SHARE)) {
            warnings.add(
                    "Some members reach half the family's sample rate, so they may be aliased, and found with wrong parameters. Raise that rate.");
        }
        return warnings;
    }

    /** The share of a signal's squared SNR that lies in a band, in some noise or else in white. */
    private double share(double[] signal, Band band, Optional<Spectrum> noise) {
        Waveform whole = formula.waveform(signal, 0, new Band(0, formula.rate / 2));
        double all = Double.MIN_NORMAL;
        double within = 0;
        for (int k = 0; k < whole.bins().length; k++) {
            double hertz = k * whole.step();
            double psd = noise.map(known -> known.at(hertz)).orElse(1.0);
            double power = psd > 0 ? Math.pow(whole.amplitudes()[k], 2) / psd : 0;
            all += power;
            within += band.contains(hertz) ? power : 0;
        }
        return within / all;
    }
}
