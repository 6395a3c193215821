package org.tpopt.experiments.rivals;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Compute;
import org.tpopt.api.Detections;
import org.tpopt.api.Detector;
import org.tpopt.api.Examples;
import org.tpopt.api.InputException;
import org.tpopt.api.Matrix;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.math.Seeds;
import org.tpopt.train.common.KMeans;
import org.tpopt.train.common.PrincipalSubspace;

/**
 * Builds the detectors that TpopT is measured against, for one family. Candidates are made and ranked in the family's
 * subspace, where white noise stays white; the winner is then rebuilt from the whole signals. Work is shared between
 * calls, so an instance is for one thread.
 */
public final class Rivals {
    /** The paper's number of random banks. */
    public static final int RANDOM_BANKS = 1000;
    /**
     * The k-means runs from which a placed bank is chosen. This and the sizes below are round values:
     * larger ones, or a smaller loss, make a stronger rival, and take longer.
     */
    public static final int PLACEMENTS = 50;

    private static final double SPAN_LOSS = 2e-5;
    private static final int MAX_RANK = 256;
    private static final int VALIDATION_PAIRS = 10_000;
    private static final int TRAINING_PAIRS = 100_000;
    private static final int MAX_ITERATIONS = 25;
    /** Examples that a k-means run sees for each template; at least {@link #MIN_SAMPLE} in all. */
    private static final int SAMPLE_PER_TEMPLATE = 200;

    private static final int MIN_SAMPLE = 3000;

    private final Examples examples;
    private final PrincipalSubspace subspace;
    private final Matrix points;
    private final @Nullable Matrix negatives;
    private final long seed;
    private final Compute compute;
    private final Arithmetic arithmetic;
    private final Map<List<Integer>, Matrix[]> placements = new HashMap<>();
    private final Map<Double, Validation> validations = new HashMap<>();

    private Rivals(
            Examples examples,
            PrincipalSubspace subspace,
            Matrix points,
            @Nullable Matrix negatives,
            long seed,
            Compute compute) {
        this.examples = examples;
        this.subspace = subspace;
        this.points = points;
        this.negatives = negatives;
        this.seed = seed;
        this.compute = compute;
        this.arithmetic = Arithmetic.of(compute);
    }

    /** Rivals for the given examples, at any scale, with seed 1. */
    public static Rivals of(Examples examples, Compute compute) {
        Examples unit = examples.normalised();
        PrincipalSubspace subspace = PrincipalSubspace.holding(unit.signals(), SPAN_LOSS, MAX_RANK, 1, compute);
        return new Rivals(unit, subspace, subspace.project(unit.signals(), compute), null, 1, compute);
    }

    /** Ranks and trains against these signals, in place of noise alone. */
    public Rivals withNegatives(Examples others) {
        return new Rivals(
                examples, subspace, points, subspace.project(others.normalised().signals(), compute), seed, compute);
    }

    public Rivals withSeed(long value) {
        return new Rivals(examples, subspace, points, negatives, value, compute);
    }

    /** Every example as a template. */
    public Bank dense() {
        return new Bank(examples.signals(), null, examples.parameters(), null, compute);
    }

    /** The paper's rival: the best, by validation AUC, of {@code candidates} banks of examples drawn at random. */
    public Bank random(int size, int candidates, double noise) {
        checkSize(size);
        IntFunction<int[]> draw = i -> Seeds.sample(Seeds.stream(seed, "random bank", i), points.rows(), size);
        int best = candidates == 1 ? 0 : validation(noise).best(candidates, size, i -> points.select(draw.apply(i)));
        Examples chosen = examples.select(draw.apply(best));
        return new Bank(chosen.signals(), null, chosen.parameters(), null, compute);
    }

    /**
     * The best, by validation AUC, of {@code runs} runs of spherical k-means. A template is the normalised mean of its
     * examples, and carries the parameters of the example nearest to it.
     */
    public Bank placed(int size, int runs, double noise) {
        Matrix centres = bestPlacement(size, runs, noise);
        Matrix templates = directions(examples.signals(), KMeans.nearest(points, centres, compute), centres.rows());
        int[] nearest = KMeans.nearest(subspace.project(templates, compute), points, compute);
        return new Bank(templates, null, examples.parameters().select(nearest), null, compute);
    }

    /**
     * A placed bank with the summed-likelihood score that TpopT has. A template stands for the examples nearest it: it
     * has their share of the prior, and their mean correlation with it as its amplitude.
     */
    public Bank summed(Bank placed, double noise) {
        Matrix templates = subspace.project(placed.templates(), compute);
        int rank = subspace.rank();
        int[] labels = KMeans.nearest(points, templates, compute);
        double[] amplitudes = new double[templates.rows()];
        double[] shares = new double[templates.rows()];
        for (int i = 0; i < labels.length; i++) {
            amplitudes[labels[i]] += arithmetic.dot(points.data(), i * rank, templates.data(), labels[i] * rank, rank);
            shares[labels[i]]++;
        }
        for (int t = 0; t < shares.length; t++) {
            amplitudes[t] /= Math.max(1, shares[t]);
            shares[t] /= labels.length;
        }
        return new Bank(
                placed.templates(), null, placed.anchors(), Bank.Mixture.of(amplitudes, shares, noise), compute);
    }

    /** A placed bank, scored by its largest correlation or {@link #summed}, whichever has the higher validation AUC. */
    public Bank stronger(Bank placed, double noise) {
        if (noise == 0) {
            return placed;
        }
        Bank summed = summed(placed, noise);
        Matrix observations = observations(VALIDATION_PAIRS, noise, "validation");
        return auc(summed, observations) > auc(placed, observations) ? summed : placed;
    }

    private double auc(Bank bank, Matrix observations) {
        Detections found = Detections.of(observations.rows());
        bank.withTemplates(subspace.project(bank.templates(), compute), compute).detect(observations, found);
        return Validation.auc(found.scores());
    }

    /** The likelihood ratio in white noise, averaged over the examples, which no detector of that prior can beat. */
    public Bank optimum(double noise) {
        if (!(noise > 0)) {
            throw new InputException("The likelihood-ratio optimum needs noise above 0, not " + noise + ".");
        }
        Matrix unit = points.slice(0, points.rows());
        Bank.normalise(unit, arithmetic);
        double[] ones = new double[unit.rows()];
        double[] shares = new double[unit.rows()];
        Arrays.fill(ones, 1);
        Arrays.fill(shares, 1.0 / unit.rows());
        return new Bank(unit, subspace.basis(), examples.parameters(), Bank.Mixture.of(ones, shares, noise), compute);
    }

    /** A perceptron with one hidden layer of {@code size} units, which starts from a placed bank. */
    public Detector perceptron(int size, double noise, int epochs) {
        Matrix start = bestPlacement(size, PLACEMENTS, noise);
        Matrix observations = observations(TRAINING_PAIRS, noise, "perceptron");
        return PerceptronTrainer.train(start, observations, noise, epochs, seed, arithmetic)
                .lifted(subspace.basis(), compute);
    }

    private Matrix bestPlacement(int size, int runs, double noise) {
        checkSize(size);
        Matrix[] candidates = placements.computeIfAbsent(List.of(size, runs), unused -> {
            Matrix[] all = new Matrix[runs];
            compute.forEach(runs, run -> all[run] = place(size, Seeds.stream(seed, "placed bank", run)));
            return all;
        });
        return candidates[runs == 1 ? 0 : validation(noise).best(runs, size, i -> candidates[i])];
    }

    private Matrix place(int size, SplittableRandom random) {
        int wanted = (int) Math.min(points.rows(), Math.max(MIN_SAMPLE, (long) SAMPLE_PER_TEMPLATE * size));
        Matrix sample = points.select(Seeds.sample(random, points.rows(), wanted));
        float[] weights = new float[sample.rows()];
        Arrays.fill(weights, 1);
        int[] labels = KMeans.fit(sample, weights, size, 1, random, compute).labels();
        Matrix centres = directions(sample, labels, size);
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            int[] next = KMeans.nearest(sample, centres, compute);
            if (Arrays.equals(next, labels)) {
                break;
            }
            labels = next;
            centres = directions(sample, labels, size);
        }
        return centres;
    }

    /** The normalised mean of each cluster that has one. */
    private Matrix directions(Matrix rows, int[] labels, int clusters) {
        int width = rows.columns();
        Matrix sums = Matrix.zeros(clusters, width);
        for (int i = 0; i < labels.length; i++) {
            arithmetic.addScaled(1, rows.data(), i * width, sums.data(), labels[i] * width, width);
        }
        Bank.normalise(sums, arithmetic);
        int[] filled = IntStream.range(0, clusters)
                .filter(c -> arithmetic.dot(sums.data(), c * width, sums.data(), c * width, width) > 0)
                .toArray();
        // Signals that cancel, such as s and -s in one cluster, leave no mean.
        return filled.length == 0 ? rows.slice(0, 1) : sums.select(filled);
    }

    private Validation validation(double noise) {
        return validations.computeIfAbsent(
                noise, unused -> new Validation(observations(VALIDATION_PAIRS, noise, "validation"), compute));
    }

    /** Observations in the subspace, alternately with and without a signal. */
    private Matrix observations(int pairs, double noise, String purpose) {
        int rank = subspace.rank();
        Matrix rows = Matrix.zeros(2 * pairs, rank);
        SplittableRandom random = Seeds.stream(seed, purpose, 0);
        for (int i = 0; i < rows.rows(); i++) {
            Matrix source = i % 2 == 0 ? points : negatives;
            if (source != null) {
                System.arraycopy(source.data(), random.nextInt(source.rows()) * rank, rows.data(), i * rank, rank);
            }
        }
        if (noise > 0) {
            Seeds.addNoise(random, noise, rows.data(), 0, rows.rows() * rank);
        }
        return rows;
    }

    private void checkSize(int size) {
        if (size < 1 || size > points.rows()) {
            throw new InputException("A bank of " + size + " templates cannot be made from the " + points.rows()
                    + " examples of " + examples.origin() + ". Ask for 1 to " + points.rows() + ".");
        }
    }
}
