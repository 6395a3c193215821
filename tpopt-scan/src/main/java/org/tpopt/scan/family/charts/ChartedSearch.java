package org.tpopt.scan.family.charts;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.dsp.Clusters;
import org.tpopt.scan.family.ExcessEnergy;
import org.tpopt.scan.family.PeakSearch;
import org.tpopt.scan.family.SineGaussianBank;
import org.tpopt.scan.family.SnrPeak;

/** The search of a model of charts, which {@link ChartScreen} describes. */
final class ChartedSearch implements PeakSearch {
    /** A signal that lasts more signal windows than this is never loud enough in one sample to be gated. */
    private static final double GATED_WINDOWS = 30;

    private final ChartFamily model;
    private final ReferenceChirps chirps;
    private final Lanes lanes;
    private final boolean exact;

    ChartedSearch(ChartFamily model, Lanes lanes, boolean exact) {
        this.model = model;
        this.chirps = new ReferenceChirps(model);
        this.lanes = lanes;
        this.exact = exact;
    }

    @Override
    public ChartFamily model() {
        return model;
    }

    @Override
    public Peaks search(Whitened data, List<Interval> times, double threshold, double clusterWindow) {
        return search(chirps.groups, data, times, threshold, SAME * clusterWindow);
    }

    @Override
    public Optional<Interval> signalAt(Whitened data, int peak) {
        List<ReferenceChirps.Group> brief = chirps.groups.stream()
                .map(group -> new ReferenceChirps.Group(
                        group.shared(),
                        group.references().stream()
                                .filter(reference ->
                                        model.templates().get(reference.chart()).duration()
                                                < GATED_WINDOWS * model.signalWindow())
                                .toList()))
                .filter(group -> !group.references().isEmpty())
                .toList();
        double reach = model.signalWindow() / 10;
        List<Interval> near = List.of(new Interval(data.time(peak) - reach, data.time(peak) + reach));
        double least = ExcessEnergy.leastSnr(data, peak, reach);
        return search(brief, data, near, least, 2 * reach).peaks().stream()
                .map(found -> new SineGaussianBank(model, data, lanes).test(found, 0))
                .flatMap(found -> ExcessEnergy.explainedBy(found, model, data, peak).stream())
                .findFirst();
    }

    private Peaks search(
            List<ReferenceChirps.Group> groups, Whitened data, List<Interval> times, double threshold, double same) {
        if (times.isEmpty()) {
            return new Peaks(List.of(), List.of());
        }
        BlockGrid grid = new BlockGrid(model.charts(), chirps, data.whitener());
        ChartScreen span = new ChartScreen(model, grid, lanes, data, times, threshold, same * data.rate(), exact);
        groups.forEach(span::search);
        List<SnrPeak> loudest = Clusters.loudest(span.peaks(), SnrPeak::time, SnrPeak::snr, same);
        Set<SnrPeak> chosen = new HashSet<>(loudest);
        return new Peaks(
                loudest,
                Stream.concat(span.peaks().stream(), span.displaced())
                        .filter(peak -> !chosen.contains(peak))
                        .toList());
    }
}
