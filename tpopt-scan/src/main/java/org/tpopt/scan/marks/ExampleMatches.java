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
import org.tpopt.scan.dsp.RealFft;
import org.tpopt.scan.family.Links;

/** How well the examples match one another, in the noise that was learnt. For one thread. */
final class ExampleMatches {

    /** The most by which a mark may miss its place in the signal, as a share of the window. */
    private static final double MOST_MARK_ERROR_SHARE = 0.25;

    private final MarkedModel model;
    private final List<Optional<ChannelFilter>> filters;
    private final ChannelCorrelator correlator;
    private final int reach;

    /** An example's spectrum and energy in each channel. */
    record Transformed(int example, List<Optional<ChannelCorrelator.Bins>> spectra, double[] energies) {
        double energy() {
            return Arrays.stream(energies).sum();
        }
    }

    /**
     * One example as the data, and another as the template.
     *
     * @param delay seconds by which the template's mark follows the data's, at their best match
     * @param amplitude the data's, over the template's
     */
    record ExampleMatch(double match, double delay, double phase, double amplitude) {}

    ExampleMatches(MarkedModel model) {
        this.model = model;
        filters = model.channels().stream()
                .map(channel ->
                        ChannelFilter.learnt(model.layout(), model.layout().band(), channel, channel.rate()))
                .toList();
        reach = (int) (MOST_MARK_ERROR_SHARE * model.layout().length());
        correlator = new ChannelCorrelator(RealFft.sizeFor(model.layout().length() + reach));
    }

    Transformed transform(int example) {
        ChannelTemplate template = ChannelTemplate.of(model.examples().get(example), filters, PhaseFreedom.NONE);
        return new Transformed(
                example,
                Arrays.stream(template.samples())
                        .map(samples -> Optional.of(samples)
                                .filter(some -> some.length > 0)
                                .map(some -> correlator.transform(some, 0)))
                        .toList(),
                template.energies());
    }

    ExampleMatch of(Transformed data, Transformed template, PhaseFreedom freedom) {
        correlator.clear();
        for (int c = 0; c < filters.size(); c++) {
            if (data.spectra().get(c).isPresent() && template.spectra().get(c).isPresent()) {
                correlator.add(
                        data.spectra().get(c).orElseThrow(),
                        template.spectra().get(c).orElseThrow());
            }
        }
        double[] inPhase = correlator.inPhase();
        double[] across = freedom == PhaseFreedom.PHASE ? correlator.quadrature() : inPhase;
        int mask = inPhase.length - 1;
        int best = 0;
        for (int lag = -reach; lag <= reach; lag++) {
            if (freedom.best(inPhase[lag & mask], across[lag & mask])
                    > freedom.best(inPhase[best & mask], across[best & mask])) {
                best = lag;
            }
        }
        double product = freedom.best(inPhase[best & mask], across[best & mask]);
        return new ExampleMatch(
                product / Math.sqrt(data.energy() * template.energy()),
                best / model.sampleRate(),
                freedom.phase(inPhase[best & mask], across[best & mask]),
                product / template.energy());
    }

    /**
     * Cells in which every example matches its anchor to {@code least}. The loudest examples have the least noise in them,
     * so they are the first to become anchors.
     */
    List<Links> cells(PhaseFreedom freedom, double least, Progress progress) {
        int count = model.examples().size();
        double[] energies = IntStream.range(0, count)
                .mapToDouble(i -> transform(i).energy())
                .toArray();
        List<Transformed> anchors = new ArrayList<>();
        List<Map<Integer, Double>> members = new ArrayList<>();
        try (Progress.Task task = progress.start("Comparing examples", count)) {
            for (int example : IntStream.range(0, count)
                    .boxed()
                    .sorted(Comparator.comparingDouble(i -> -energies[i]))
                    .toList()) {
                Transformed own = transform(example);
                List<ExampleMatch> fits =
                        anchors.stream().map(anchor -> of(anchor, own, freedom)).toList();
                Optional<ExampleMatch> best = fits.stream()
                        .filter(fit -> fit.match() >= least)
                        .max(Comparator.comparingDouble(ExampleMatch::match));
                if (best.isPresent()) {
                    members.get(fits.indexOf(best.get()))
                            .put(example, best.get().delay());
                } else {
                    anchors.add(own);
                    members.add(new LinkedHashMap<>(Map.of(example, 0.0)));
                }
                task.advance(1);
            }
        }
        return members.stream().map(ExampleMatches::links).toList();
    }

    private static Links links(Map<Integer, Double> delays) {
        int[] examples = delays.keySet().stream().mapToInt(i -> i).toArray();
        float[] seconds = new float[examples.length];
        IntStream.range(0, examples.length)
                .forEach(i -> seconds[i] = delays.getOrDefault(examples[i], 0.0).floatValue());
        return new Links(examples, seconds);
    }
}
