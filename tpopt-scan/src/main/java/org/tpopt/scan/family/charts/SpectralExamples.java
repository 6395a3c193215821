package org.tpopt.scan.family.charts;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.tpopt.api.InputException;
import org.tpopt.api.Matrix;
import org.tpopt.api.SignalReader;
import org.tpopt.api.Spectrum;
import org.tpopt.api.Table;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.family.FrequencyGrid;

/**
 * Examples as amplitude and phase, on the part of their grid that covers the band.
 *
 * @param weights for each frequency, its width over the typical noise's power there; 0 outside the band
 * @param amplitudes a row for each example, scaled so that sum(weight amplitude^2) is 1
 * @param priorWeights for each, how many times it counts in the prior
 * @param norms what each row of amplitudes was divided by
 * @param others the reader of their other harmonics, if they have any, in whose curves of {@code curveLength} values the grid starts at {@code offset}
 */
public record SpectralExamples(
        String origin,
        FrequencyGrid grid,
        Band band,
        double[] weights,
        Matrix amplitudes,
        Matrix phases,
        Table parameters,
        double[] priorWeights,
        double[] norms,
        Optional<SignalReader> others,
        int offset,
        int curveLength) {
    private static final int ROWS_PER_READ = 1024;

    /** The column among the parameters that holds the {@link #priorWeights}, if they are not all 1. */
    private static final String PRIOR_WEIGHT = "prior_weight";

    /** The most of the sample rate that the default band reaches, so that a scan at that rate can search all of it. */
    private static final double TOP_RATE_SHARE = 0.4394;

    /** Streams a reader's spectra, which are known at {@code all} these hertz, and keeps only their band. */
    public static SpectralExamples read(
            String origin,
            SignalReader reader,
            double[] all,
            OptionalDouble low,
            OptionalDouble high,
            Optional<Spectrum> noise)
            throws IOException {

        if (all.length < 4
                || !(all[0] > 0)
                || reader.length() != 2 * all.length
                || !IntStream.range(1, all.length).allMatch(k -> all[k] > all[k - 1] && Double.isFinite(all[k]))) {
            throw new InputException(
                    origin + " must have four or more frequencies above 0, rising, with an amplitude and a"
                            + " phase at each. Export it again.");
        }
        double last = all[all.length - 1];
        Band band = new Band(
                low.orElse(all[0]),
                high.orElse(Math.min(
                        last, Math.ceil(TOP_RATE_SHARE * reader.sampleRate().orElse(2 * last)))));
        int from = Math.max(0, Quantiles.firstFrom(all, band.low() * (1 + 1e-9)) - 1);
        int to = Math.min(all.length, Quantiles.firstFrom(all, band.high()) + 2);
        if (band.low() < all[0] * (1 - 1e-9) || band.high() > last || band.high() <= band.low() || to - from < 4) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "%s has frequencies from %.4g to %.4g Hz, so the band cannot be %.4g to %.4g Hz. Set `f-low` and `f-high` within them.",
                    origin,
                    all[0],
                    last,
                    band.low(),
                    band.high()));
        }
        FrequencyGrid grid = new FrequencyGrid(Arrays.copyOfRange(all, from, to));
        int count = (int) Math.min(Integer.MAX_VALUE, reader.count());
        SpectralExamples examples = new SpectralExamples(
                origin,
                grid,
                band,
                weights(grid, band, noise),
                Matrix.zeros(count, grid.size()),
                Matrix.zeros(count, grid.size()),
                withoutPriorWeights(reader.parameters()),
                priorWeights(origin, reader.parameters(), count),
                new double[count],
                reader.harmonics(),
                from,
                all.length);
        float[] buffer = new float[ROWS_PER_READ * reader.length()];
        for (int first = 0; first < count; first += ROWS_PER_READ) {
            int rows = Math.min(ROWS_PER_READ, count - first);
            reader.read(first, rows, buffer);
            for (int row = 0; row < rows; row++) {
                int at = row * reader.length() + from;
                examples.put(first + row, buffer, at, at + all.length);
            }
        }
        return examples;
    }

    private static Table withoutPriorWeights(Table given) {
        List<String> names = given.names().stream()
                .filter(name -> !name.equals(PRIOR_WEIGHT))
                .toList();
        return new Table(
                names,
                given.rows(),
                IntStream.range(0, given.rows())
                        .boxed()
                        .flatMapToDouble(row -> names.stream()
                                .mapToDouble(
                                        name -> given.get(row, given.names().indexOf(name))))
                        .toArray());
    }

    private static double[] priorWeights(String origin, Table given, int count) {
        int column = given.names().indexOf(PRIOR_WEIGHT);
        double[] weights = new double[count];
        for (int row = 0; row < count; row++) {
            weights[row] = column < 0 ? 1 : given.get(row, column);
            if (!(weights[row] >= 1e-20 && weights[row] <= 1e20)) {
                throw new InputException(origin + ": row " + row + " (counting from 0) has " + weights[row] + " for '"
                        + PRIOR_WEIGHT + "'. Give a weight from 1e-20 to 1e20.");
            }
        }
        return weights;
    }

    private static double[] weights(FrequencyGrid grid, Band band, Optional<Spectrum> noise) {
        double[] weights = grid.widths(band);
        for (int k = 0; k < weights.length; k++) {
            double frequency = Math.max(band.low(), Math.min(band.high(), grid.hertz()[k]));
            double power = noise.map(known -> known.at(frequency)).orElse(1.0);
            weights[k] = power > 0 ? weights[k] / power : 0;
        }
        return band.scaledToOne(weights);
    }

    private void put(int row, float[] buffer, int amplitudeAt, int phaseAt) {
        double energy = 0;
        for (int k = 0; k < weights.length; k++) {
            double amplitude = buffer[amplitudeAt + k];
            energy += amplitude >= 0 && Float.isFinite(buffer[phaseAt + k])
                    ? weights[k] * amplitude * amplitude
                    : Double.NaN;
        }
        if (!(energy > 0 && Double.isFinite(energy))) {
            throw new InputException(
                    origin + ": row " + row + " (counting from 0) is zero in the band, is not finite, or has"
                            + " a negative amplitude. Remove or repair that signal.");
        }
        norms[row] = Math.sqrt(energy);
        for (int k = 0; k < weights.length; k++) {
            amplitudes.set(row, k, (float) (buffer[amplitudeAt + k] / norms[row]));
            phases.set(row, k, buffer[phaseAt + k]);
        }
    }

    /**
     * An example's harmonics beside the dominant one, which are read only now, since few are needed. Each has a row of
     * amplitudes and a row of phases.
     */
    Matrix harmonics(int row) {
        float[] buffer = new float[others.map(SignalReader::length).orElse(0)];
        try {
            if (others.isPresent()) {
                others.get().read(row, 1, buffer);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Matrix curves = Matrix.zeros(buffer.length / curveLength / 2 * 2, grid.size());
        for (int curve = 0; curve < curves.rows(); curve++) {
            boolean isAmplitude = curve % 2 == 0;
            for (int k = 0; k < grid.size(); k++) {
                float value = buffer[curve * curveLength + offset + k];
                if (!Float.isFinite(value) || (isAmplitude && value < 0)) {
                    throw new InputException(origin + ": row " + row + " (counting from 0) has a harmonic that is not"
                            + " finite, or has a negative amplitude. Remove or repair that signal.");
                }
                curves.set(curve, k, isAmplitude ? (float) (value / norms[row]) : value);
            }
        }
        return curves;
    }

    /** The root of sum(weight amplitude^2). */
    double norm(float[] amplitude) {
        return Math.sqrt(IntStream.range(0, weights.length)
                .mapToDouble(k -> weights[k] * amplitude[k] * amplitude[k])
                .sum());
    }

    int count() {
        return phases.rows();
    }

    /** The share of the squared SNR that an amplitude has at each frequency up to {@code top}. */
    double[] powers(float[] amplitude, double top) {
        double[] powers = new double[weights.length];
        Arrays.setAll(powers, k -> grid.hertz()[k] <= top ? weights[k] * amplitude[k] * amplitude[k] : 0);
        double total = Arrays.stream(powers).sum();
        return Arrays.stream(powers).map(power -> power / total).toArray();
    }

    /** The match of an example with an amplitude of unit norm, from which its phase differs by {@code residual}. */
    double match(int row, float[] amplitude, double[] residual) {
        double re = 0;
        double im = 0;
        for (int k = 0; k < weights.length; k++) {
            double overlap = weights[k] * amplitude[k] * amplitudes.get(row, k);
            re += overlap * Math.cos(residual[k]);
            im += overlap * Math.sin(residual[k]);
        }
        return Math.hypot(re, im);
    }
}
