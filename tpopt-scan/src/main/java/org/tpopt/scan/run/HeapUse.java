package org.tpopt.scan.run;

import java.util.List;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.correlate.AnchorFilters;
import org.tpopt.scan.model.TemplateSet;
import org.tpopt.scan.optimise.CellProducts;
import org.tpopt.scan.optimise.PreparedModel;
import org.tpopt.scan.read.Span;
import org.tpopt.scan.read.SpanLayout;

/** Estimates a scan's memory from the sizes of its largest arrays, so that many threads do not exhaust a small heap. */
final class HeapUse {
    /** A round allowance, for a source's buffers and the decimator's. */
    private static final long READING = 24L << 20;

    /** What is not counted, and the room that a collector needs, as a round factor. */
    private static final double SLACK = 1.5;

    /** The samples, their padded copy and the periodograms in double precision, and the whitened samples in single. */
    private static final long BYTES_PER_SAMPLE = 3 * Double.BYTES + Float.BYTES;

    private HeapUse() {}

    static int spansThatFit(TemplateSet model, List<Span> spans, long heap) {
        long largest =
                spans.stream().mapToLong(span -> ofSpan(model, span)).max().orElse(1);
        double room = heap / SLACK - CellProducts.bytes(model) - PreparedModel.bytes(model);
        return (int) Math.max(1, room / (largest + PreparedModel.bytes(model)));
    }

    private static long ofSpan(TemplateSet model, Span span) {
        SpanLayout layout = span.layout(model);
        long samples = ((span.to() - span.from()) >> layout.halvings()) + 2L * layout.margin();
        // The blocks' spectra and their SNR series, in every lane.
        long blocks = 2L * AnchorFilters.blockFor(model.longestSeconds(), layout.rate()) * Lanes.POINT * Float.BYTES;
        return READING + samples * BYTES_PER_SAMPLE + blocks;
    }
}
