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
    /** A signal is brief if it lasts under this many signal windows. The others cost far more to dechirp. */
    private static final double BRIEF_WINDOWS = 30;

    /** Before its last signal window, a signal that is not brief has at least this many times the energy that it has in it. */
    private static final double EARLY_ENERGY_FACTOR = 0.5;

    private final ChartFamily model;
    private final ReferenceChirps chirps;
    private final List<ReferenceChirps.Group> brief;
    private final Lanes lanes;
    private final boolean exact;

    ChartedSearch(ChartFamily model, Lanes lanes, boolean exact) {
        this.model = model;
        this.chirps = new ReferenceChirps(model);
        this.lanes = lanes;
        this.exact = exact;
        brief = chirps.groups.stream()
                .map(group -> new ReferenceChirps.Group(
                        group.shared(),
                        group.references().stream()
                                .filter(reference ->
                                        model.templates().get(reference.chart()).duration()
                                                < BRIEF_WINDOWS * model.signalWindow())
                                .toList()))
                .filter(group -> !group.references().isEmpty())
                .toList();
    }

    @Override
    public ChartFamily model() {
        return model;
    }

    @Override
    public Peaks search(Whitened data, List<Interval> times, double threshold, double clusterWindow) {
        return search(chirps.groups, data, times, threshold, SAME * clusterWindow);
    }

    /** Most loud things are brief. A long chirp is loudest a little before its peak, where the noise is least. */
    @Override
    public Optional<SnrPeak> loudPeakAt(Whitened data, int sample) {
        double window = model.signalWindow();
        double late = ExcessEnergy.around(data, sample, window, window).energy();
        double early = ExcessEnergy.around(data, sample, BRIEF_WINDOWS * window, window)
                        .energy()
                - late;
        return explaining(brief, data, sample, model.timeError())
                .or(() -> early > EARLY_ENERGY_FACTOR * late
                        ? explaining(chirps.groups, data, sample, window)
                        : Optional.empty());
    }

    /** Seeks the peak within {@code reach} seconds of the sample. */
    private Optional<SnrPeak> explaining(List<ReferenceChirps.Group> groups, Whitened data, int sample, double reach) {
        List<Interval> near = List.of(new Interval(data.time(sample) - reach, data.time(sample) + reach));
        return search(groups, data, near, ExcessEnergy.leastSnr(data, sample, reach), 2 * reach).peaks().stream()
                .map(found -> new SineGaussianBank(model, data, lanes).test(found, 0))
                .filter(found -> ExcessEnergy.isExplainedBy(found, model, data))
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
