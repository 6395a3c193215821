package org.tpopt.scan.network;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.tpopt.api.Compute;
import org.tpopt.api.Progress;
import org.tpopt.api.Recording;
import org.tpopt.api.Sources;
import org.tpopt.scan.data.Assumptions;
import org.tpopt.scan.data.Caveat;
import org.tpopt.scan.data.Conditioned;
import org.tpopt.scan.data.OpenInputs;
import org.tpopt.scan.data.Span;
import org.tpopt.scan.data.SpanLayout;
import org.tpopt.scan.data.SpanRecording;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.family.BinnedFamily;
import org.tpopt.scan.family.PeakSearch;
import org.tpopt.scan.family.TemplateFamily;
import org.tpopt.scan.network.inject.InjectedRecording;
import org.tpopt.scan.network.inject.InjectionFile;
import org.tpopt.scan.pipeline.Pipeline;
import org.tpopt.scan.pipeline.ScanSettings;
import org.tpopt.scan.pipeline.ScanSetup;
import org.tpopt.scan.pipeline.SpanSettings;
import org.tpopt.scan.pipeline.Step;

/**
 * The pipeline of a {@link TemplateFamily}. Its first step searches each instrument alone, its second follows the
 * candidates into the others, and its third samples posteriors. All condition their spans here, and so see the same data.
 */
public final class NetworkPipeline extends Pipeline {
    /** A round allowance, for a source's buffers and the decimator's. */
    private static final long READING_BYTES = 24L << 20;

    /** The samples, their padded copy and the periodograms in double precision, and the whitened samples in single. */
    private static final long CONDITIONING_BYTES_PER_SAMPLE = 3 * Double.BYTES + Float.BYTES;

    /** The heap over the arrays that are counted: a round factor, for the rest and for the room that a collector needs. */
    private static final double HEAP_FACTOR = 1.5;

    final TemplateFamily family;

    final PeakSearch peakSearch;
    final BinnedFamily binned;
    final Step<SearchStep.SearchRequest, SpanResult> search;

    final Step<FollowUpStep.FollowUpRequest, FollowUpStep.FollowUps> followUp;
    final PosteriorStep posteriors;

    public NetworkPipeline(ScanSetup setup, TemplateFamily family, Progress progress) {
        super(setup, new OpenInputs(new Sources(setup.providers()), setup.options(), progress));
        this.family = family;

        peakSearch = family.search(lanes, setup.settings().exact());
        binned = new BinnedFamily(family);
        search = new Step<>("span", SearchStep.SearchRequest.class, SpanResult.class, new SearchStep(this)::run);
        followUp = new Step<>(
                "follow",
                FollowUpStep.FollowUpRequest.class,
                FollowUpStep.FollowUps.class,
                new FollowUpStep(this)::run);
        posteriors = new PosteriorStep(this);
    }

    @Override
    public List<Step<?, ?>> steps() {
        return List.of(search, followUp, posteriors.step);
    }

    @Override
    public double tasksThatFit(List<Span> spans, long heap) {
        long largest = spans.stream().mapToLong(this::bytes).max().orElse(1);
        return (heap / HEAP_FACTOR - family.sharedBytes()) / largest;
    }

    private long bytes(Span span) {
        SpanLayout layout = span.layout(family);
        long samples = ((span.to() - span.from()) >> layout.halvings()) + 2L * layout.margin();
        return READING_BYTES + samples * CONDITIONING_BYTES_PER_SAMPLE + family.searchBytes(samples, layout.rate());
    }

    @Override
    public PlannedScan plan(ScanSettings settings, Compute compute, Progress progress) {
        return new NetworkScan(this, settings, compute, progress);
    }

    /**
     * Reads, whitens and gates a span; empty if too little of it is usable.
     *
     * @param caveats gains what is odd about the data
     * @param problems gains a message for each file that fails
     */
    Optional<Conditioned> condition(
            Span span, Optional<InjectionFile.WaveBatch> injections, List<Caveat> caveats, List<String> problems) {
        SpanSettings settings = setup.settings();
        SpanRecording recording = new SpanRecording(span, inputs);
        Assumptions assumptions =
                new Assumptions(family, settings.psd(span.instrument()), settings.band(), settings.raw());

        try (Recording read = injections
                .<Recording>map(batch ->
                        new InjectedRecording(recording, batch, new Sources(setup.providers()), family.sources()))
                .orElse(recording)) {
            return Conditioned.of(span, read, assumptions, settings.gate(), peakSearch, caveats);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            problems.addAll(recording.problems());
        }
    }

    /** A span's data as they were searched, unless they can no longer be read. */
    Optional<Whitened> again(Span span, List<String> problems) {
        return condition(span, Optional.empty(), new ArrayList<>(), problems).map(Conditioned::data);
    }
}
