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

    /** The data's spectra, the dechirped series, and its blocks twice over; or a transform, its plan and its chirp. */
    private static final long DECHIRPING_BYTES_PER_SAMPLE = 24;

    private HeapUse() {}

    static int spansThatFit(TemplateSet model, List<Span> spans, long heap) {
        long largest =
                spans.stream().mapToLong(span -> ofSpan(model, span)).max().orElse(1);
        long prepared = model.charts().isEmpty() ? PreparedModel.bytes(model) : 0;
        long shared = model.charts().isEmpty() ? CellProducts.bytes(model) + prepared : 0;
        return (int) Math.max(1, (heap / SLACK - shared) / (largest + prepared));
    }

    private static long ofSpan(TemplateSet model, Span span) {
        SpanLayout layout = span.layout(model);
        long samples = ((span.to() - span.from()) >> layout.halvings()) + 2L * layout.margin();
        long block = AnchorFilters.blockFor(model.longestSeconds(), layout.rate());
        // A dechirping transform may be twice such a block. Examples need the blocks' spectra and SNR in every lane.
        long search = model.charts().isEmpty()
                ? 2 * block * Lanes.POINT * Float.BYTES
                : samples * DECHIRPING_BYTES_PER_SAMPLE + 2 * block * DECHIRPING_BYTES_PER_SAMPLE;
        return READING + samples * BYTES_PER_SAMPLE + search;
    }
}
