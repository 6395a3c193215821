package org.tpopt.scan.network;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.Caveat;
import org.tpopt.scan.data.Conditioned;
import org.tpopt.scan.data.Span;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.dsp.Clusters;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.family.PeakSearch;
import org.tpopt.scan.family.SineGaussianBank;
import org.tpopt.scan.family.SnrPeak;
import org.tpopt.scan.family.TemplateFamily;
import org.tpopt.scan.network.follow.Candidate;
import org.tpopt.scan.network.follow.GlitchTests;
import org.tpopt.scan.network.follow.HarmonicSearch;
import org.tpopt.scan.network.inject.InjectionFile;
import org.tpopt.scan.pipeline.ScanTask;
import org.tpopt.scan.pipeline.SpanSettings;

/** The first step of a scan: takes one span of one instrument from its files to its SNR peaks and its candidates. */
record SearchStep(NetworkPipeline pipeline) {
    /** Most peaks are under this SNR, and nearly all of those are Gaussian noise, which needs no sine-Gaussian test. */
    private static final double LEAST_TESTED_SNR = 5.25;

    /** What is added to a task's one span. */
    record SearchRequest(Optional<InjectionFile.WaveBatch> injections) {}

    static ScanTask<SearchRequest> task(Span span, Optional<InjectionFile.WaveBatch> injections) {
        return new ScanTask<>(List.of(span), new SearchRequest(injections));
    }

    SpanResult run(ScanTask<SearchRequest> task) {
        Span span = task.spans().get(0);
        Interval times = span.times();
        List<Caveat> caveats = new ArrayList<>();
        List<String> problems = new ArrayList<>();
        Optional<Conditioned> conditioned = pipeline.condition(span, task.argument().injections, caveats, problems);
        if (conditioned.isEmpty()) {
            return new SpanResult(
                    List.of(),
                    List.of(),
                    List.of(),
                    List.of(),
                    List.of(),
                    Optional.empty(),
                    within(times, caveats),
                    problems);
        }
        TemplateFamily family = pipeline.family;
        SpanSettings settings = pipeline.setup.settings();
        double samePeak = PeakSearch.SAME * settings.clusterWindow();
        List<Interval> clean = conditioned.get().clean();
        List<Interval> sought = Intervals.intersection(clean, List.of(Intervals.widen(times, family.clusterWindow())));
        LoudSignals loud = LoudSignals.of(pipeline.peakSearch, conditioned.get().data(), clean);
        Whitened data = loud.residual();
        PeakSearch.Peaks found = pipeline.peakSearch.search(
                data,
                Intervals.difference(sought, loud.times(samePeak)),
                settings.threshold(),
                settings.clusterWindow());
        SineGaussianBank sineGaussians = new SineGaussianBank(family, data, pipeline.lanes);
        UnaryOperator<SnrPeak> test = peak -> sineGaussians.test(peak, LEAST_TESTED_SNR);
        HarmonicSearch harmonics = new HarmonicSearch(pipeline.binned, data, pipeline.lanes);
        List<SnrPeak> tested =
                found.peaks().stream().map(test).map(harmonics::measure).toList();
        Echoes echoes = new Echoes(family, data, tested);
        List<SnrPeak> peaks = new ArrayList<>(echoes.without(tested, settings.threshold()));
        if (!loud.peaks().isEmpty()) {
            loud.peaks().stream()
                    .filter(peak -> peak.snr() >= settings.threshold() && Intervals.find(sought, peak.time()) >= 0)
                    .map(new HarmonicSearch(pipeline.binned, conditioned.get().data(), pipeline.lanes)::measure)
                    .forEach(peaks::add);
        }
        List<SnrPeak> runnersUp = echoes.without(found.runnersUp(), settings.threshold()).stream()
                .map(test)
                .toList();
        List<SnrPeak> all = Stream.concat(peaks.stream(), runnersUp.stream()).toList();
        // Runners-up are many, so only one that answers for its time gets its harmonics.

        List<Candidate> candidates = Clusters.loudest(
                        Candidate.among(span.instrument(), all, settings.threshold(), pipeline.binned, data.whitener()),
                        Candidate::time,
                        Candidate::evidence,
                        samePeak)
                .stream()
                .map(one -> new Candidate(one.instrument(), harmonics.measure(one.peak()), one.logPrior()))
                .toList();
        GlitchTests.blinding(all, settings.threshold(), samePeak, sought).ifPresent(caveats::add);
        return new SpanResult(
                peaks,
                all.stream()
                        .filter(peak -> peak.snr() >= settings.completeFrom() && times.contains(peak.time()))
                        .toList(),
                candidates,
                Intervals.intersection(clean, List.of(times)),
                Intervals.intersection(conditioned.get().gated(), List.of(times)),
                Optional.of(data.spectrum()),
                within(times, caveats),
                problems);
    }

    private static List<Caveat> within(Interval times, List<Caveat> caveats) {
        return caveats.stream()
                .map(caveat -> caveat.within(times))
                .filter(caveat -> !caveat.times().isEmpty())
                .toList();
    }
}
