package org.tpopt.scan.family.examples;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.family.ExcessEnergy;
import org.tpopt.scan.family.PeakSearch;
import org.tpopt.scan.family.SnrPeak;

/** The search of a model whose templates are its examples. */
final class ExampleSearch implements PeakSearch {
    private final CellProducts products;
    private final Lanes lanes;
    private final boolean exact;

    /** It serves again while the spectrum has not moved, as when the user gave one. */
    private volatile @Nullable WhitenedBank latest;

    ExampleSearch(ExampleFamily model, Lanes lanes, boolean exact) {
        this.products = new CellProducts(model);
        this.lanes = lanes;
        this.exact = exact;
    }

    @Override
    public ExampleFamily model() {
        return products.model();
    }

    @Override
    public Peaks search(Whitened data, List<Interval> times, double threshold, double clusterWindow) {
        WhitenedBank prepared = latest;
        if (prepared == null || !prepared.suits(data.whitener())) {
            prepared = new WhitenedBank(products, lanes, data.whitener(), exact);
            latest = prepared;
        }
        return new Peaks(prepared.search(data, times, threshold, clusterWindow), List.of());
    }

    @Override
    public Optional<SnrPeak> loudPeakAt(Whitened data, int sample) {
        return Optional.of(new NeighbourClimb(model(), data).bestAt(sample))
                .filter(found -> ExcessEnergy.isExplainedBy(found, model(), data));
    }
}
