package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tpopt.api.Progress;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.dsp.RealFft;
import org.tpopt.scan.dsp.Warps;
import org.tpopt.scan.family.Links;

/** Compares whitened signals of several channels, in the noise that was learnt. For one thread. */
final class ShapeMatcher {
    /** The most by which a mark may miss its place in the signal, as a share of the window. */
    private static final double MOST_MARK_ERROR_SHARE = 0.25;

    final MarkLayout layout;
    private final List<Optional<ChannelFilter>> filters;
    private final ChannelCorrelator correlator;
    private final int reach;

    /** A whitened signal, with its spectrum and its energy in each channel. A channel may have no samples. */
    record Shape(float[][] samples, List<Optional<ChannelCorrelator.Bins>> spectra, double[] energies) {
        double energy() {
            return Arrays.stream(energies).sum();
        }
    }

    /**
     * One shape as the data, and another as the template, at their best delay and phase.
     *
     * @param delay the samples by which the signal is later in the data
     * @param product their inner product there
     * @param energy the template's, in the channels that the data have too
     * @param match the product over the norms of both, in all their channels
     */
    record ShapeMatch(double delay, double phase, double product, double energy, double match) {
        /** The data's, over the template's. */
        double amplitude() {
            return energy > 0 ? product / energy : 0;
        }
    }

    ShapeMatcher(MarkLayout layout, List<MarkedModel.Channel> channels) {
        this.layout = layout;
        filters = MarkedModel.filters(layout, channels);
        reach = (int) (MOST_MARK_ERROR_SHARE * layout.window());
        correlator = new ChannelCorrelator(RealFft.sizeFor(layout.length() + reach + 1));
    }

    /** Takes differences, as a template's mean has them. */
    float[][] whitened(float[][] differences) {
        float[][] samples = new float[differences.length][0];
        for (int c = 0; c < samples.length; c++) {
            if (differences[c].length > 0 && filters.get(c).isPresent()) {
                samples[c] = filters.get(c).orElseThrow().template(differences[c]);
            }
        }
        return samples;
    }

    /** Whether some channel of these differences can be whitened. */
    boolean hasData(float[][] differences) {
        return IntStream.range(0, differences.length)
                .anyMatch(c -> differences[c].length > 0 && filters.get(c).isPresent());
    }

    /** Takes differences too. */
    Shape shape(float[][] differences) {
        return transformed(whitened(differences));
    }

    /** That of a template's mean, within its windows. */
    Shape shape(MarkTemplate template) {
        return transformed(filtered(template).samples());
    }

    ChannelTemplate filtered(MarkTemplate template) {
        return ChannelTemplate.of(template, layout, filters, PhaseFreedom.NONE, false);
    }

    private Shape transformed(float[][] samples) {
        return new Shape(
                samples,
                Arrays.stream(samples)
                        .map(some -> Optional.of(some)
                                .filter(one -> one.length > 0)
                                .map(one -> correlator.transform(one, 0)))
                        .toList(),
                Arrays.stream(samples).mapToDouble(Warps::energy).toArray());
    }

    /** The energy that noise has in so many samples of a channel, which is their degrees of freedom. */
    double degrees(int channel, int samples) {
        return samples * filters.get(channel).map(ChannelFilter::share).orElse(0.0);
    }

    /** The same for all the channels that a signal has. */
    double degrees(float[][] samples) {
        return IntStream.range(0, samples.length)
                .mapToDouble(c -> degrees(c, samples[c].length))
                .sum();
    }

    ShapeMatch of(Shape data, Shape template, PhaseFreedom freedom) {
        return of(data, template, freedom, 0);
    }

    /** The delay is 0 unless another gains {@code leastGain} in the energy that the template explains. */
    ShapeMatch of(Shape data, Shape template, PhaseFreedom freedom, double leastGain) {
        correlator.clear();
        double energy = 0;
        for (int c = 0; c < filters.size(); c++) {
            if (data.spectra.get(c).isPresent() && template.spectra.get(c).isPresent()) {
                correlator.add(
                        data.spectra.get(c).orElseThrow(),
                        template.spectra.get(c).orElseThrow());
                energy += template.energies[c];
            }
        }
        double[] inPhase = correlator.inPhase();
        double[] across = freedom == PhaseFreedom.PHASE ? correlator.quadrature() : inPhase;
        int mask = inPhase.length - 1;
        double[] heights = new double[2 * reach + 1];
        for (int i = 0; i < heights.length; i++) {
            heights[i] = freedom.best(inPhase[(i - reach) & mask], across[(i - reach) & mask]);
        }
        int best = Quantiles.argMax(0, heights.length, i -> heights[i]);
        // A free phase makes up for the rest of a sample.
        double offset = freedom == PhaseFreedom.PHASE ? 0 : Crests.offset(heights, best);
        double product = freedom == PhaseFreedom.PHASE ? heights[best] : Crests.height(heights, best);
        if (product * product - heights[reach] * Math.abs(heights[reach]) < leastGain * energy) {
            best = reach;
            offset = 0;
            product = heights[reach];
        }
        return new ShapeMatch(
                best - reach + offset,
                freedom.phase(inPhase[(best - reach) & mask], across[(best - reach) & mask]),
                product,
                energy,
                product / Math.sqrt(data.energy() * template.energy() + Double.MIN_NORMAL));
    }

    /** The mean of a shape's frequencies by their power, and their standard deviation, in hertz. */
    record Moments(double centre, double width) {}

    Moments moments(Shape shape) {
        double total = Double.MIN_NORMAL;
        double first = 0;
        double second = 0;
        for (ChannelCorrelator.Bins bins :
                shape.spectra.stream().flatMap(Optional::stream).toList()) {
            for (int k = 0; k < bins.re().length; k++) {
                double power = (double) bins.re()[k] * bins.re()[k] + (double) bins.im()[k] * bins.im()[k];
                total += power;
                first += power * k;
                second += power * k * k;
            }
        }
        double spacing = layout.rate() / correlator.size();
        return new Moments(
                spacing * first / total, spacing * Math.sqrt(Math.max(0, second / total - Math.pow(first / total, 2))));
    }

    /**
     * Cells in which every template matches its anchor to {@code least}. The loudest have the least noise in them, so they are
     * the first to become anchors. A chart is its own anchor.
     */
    List<Links> cells(List<MarkTemplate> templates, PhaseFreedom freedom, double least, Progress progress) {
        double[] energies = templates.stream()
                .mapToDouble(template -> shape(template).energy())
                .toArray();
        Map<Shape, Map<Integer, Double>> open = new LinkedHashMap<>();
        List<Map<Integer, Double>> cells = new ArrayList<>();
        try (Progress.Task task = progress.start("Comparing templates", energies.length)) {
            for (int index : IntStream.range(0, energies.length)
                    .boxed()
                    .sorted(Comparator.comparingDouble(i -> -energies[i]))
                    .toList()) {
                Shape own = shape(templates.get(index));
                boolean single = templates.get(index).marks().length == 1 && least <= 1;
                open.entrySet().stream()
                        .filter(unused -> single)
                        .map(cell -> Map.entry(cell.getValue(), of(cell.getKey(), own, freedom)))
                        .filter(fit -> fit.getValue().match() >= least)
                        .max(Comparator.comparingDouble(fit -> fit.getValue().match()))
                        .ifPresentOrElse(
                                fit -> fit.getKey().put(index, fit.getValue().delay() / layout.rate()), () -> {
                                    cells.add(new LinkedHashMap<>(Map.of(index, 0.0)));
                                    if (single) {
                                        open.put(own, cells.get(cells.size() - 1));
                                    }
                                });
                task.advance(1);
            }
        }
        return cells.stream().map(ShapeMatcher::links).toList();
    }

    private static Links links(Map<Integer, Double> delays) {
        int[] templates = delays.keySet().stream().mapToInt(i -> i).toArray();
        float[] seconds = new float[templates.length];
        IntStream.range(0, templates.length)
                .forEach(
                        i -> seconds[i] = delays.getOrDefault(templates[i], 0.0).floatValue());
        return new Links(templates, seconds);
    }
}
