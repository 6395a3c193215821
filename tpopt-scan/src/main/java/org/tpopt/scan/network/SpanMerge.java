package org.tpopt.scan.network;

import static org.tpopt.scan.pipeline.ScanTask.all;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tpopt.api.Spectrum;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.Caveat;
import org.tpopt.scan.data.Span;
import org.tpopt.scan.data.Spectra;
import org.tpopt.scan.dsp.Clusters;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.family.SnrPeak;
import org.tpopt.scan.network.follow.Candidate;
import org.tpopt.scan.network.rank.InstrumentResult;
import org.tpopt.scan.network.rank.NetworkChecks;
import org.tpopt.scan.network.rank.RankedTrigger;
import org.tpopt.scan.network.rank.Ranking;
import org.tpopt.scan.pipeline.ScanTask;
import org.tpopt.scan.pipeline.SpanSettings;

/** Ranks the peaks of each span as it is finished, and joins the spans of each instrument. */
final class SpanMerge {
    /** The PSDs that are kept for each instrument's median. A year's would fill the heap. */
    private static final int KEPT_PSDS = 64;

    /** A trigger that ranks under this share of the threshold is dropped, which keeps glitches out of the files. */
    private static final double LEAST_STAT_SHARE = 0.8;

    /** A span with under this share of the loudest span's noise power is remarked on: no instrument changes so much. */
    private static final double LEAST_POWER_SHARE = 1e-6;

    /** A span's result, with only the peaks that are triggers, and the median power of its PSD; zero if it has none. */
    record RankedSpan(Span span, SpanResult result, double level) implements ScanTask.Outcome {
        @Override
        public List<String> problems() {
            return result.problems();
        }
    }

    private final List<Span> spans;
    private final Ranking ranking;
    private final SpanSettings settings;
    private final BitSet keepsPsd = new BitSet();

    /** Takes spans by instrument, then by time. */
    SpanMerge(List<Span> spans, Ranking ranking, SpanSettings settings) {
        this.spans = spans;
        this.ranking = ranking;
        this.settings = settings;
        for (List<Integer> own :
                byInstrument(IntStream.range(0, spans.size()).boxed().toList(), spans::get)) {
            for (long i = 0; i < KEPT_PSDS; i++) {
                keepsPsd.set(own.get((int) (i * own.size() / KEPT_PSDS)));
            }
        }
    }

    /** Takes the span's place among them all. Safe for many threads. */
    RankedSpan rank(int index, SpanResult found) {
        Span span = spans.get(index);
        List<SnrPeak> triggers = ranking.cluster(span.instrument(), found.peaks(), settings.clusterWindow()).stream()
                .filter(trigger -> trigger.stat() >= LEAST_STAT_SHARE * settings.threshold())
                .map(RankedTrigger::peak)
                .toList();
        Optional<Spectrum> psd = found.spectrum().filter(unused -> keepsPsd.get(index));
        return new RankedSpan(
                span,
                new SpanResult(
                        triggers,
                        found.tail(),
                        found.candidates(),
                        found.searched(),
                        found.gated(),
                        psd,
                        found.caveats(),
                        found.problems()),
                found.spectrum().map(Spectra::level).orElse(0.0));
    }

    List<InstrumentResult> merge(List<RankedSpan> ranked) {
        return NetworkChecks.apply(
                ranking.model(),
                byInstrument(ranked, RankedSpan::span).stream().map(this::join).toList());
    }

    private static <T> Collection<List<T>> byInstrument(List<T> items, Function<T, Span> span) {
        return items.stream()
                .collect(Collectors.groupingBy(
                        item -> span.apply(item).instrument(), LinkedHashMap::new, Collectors.toList()))
                .values();
    }

    private InstrumentResult join(List<RankedSpan> own) {
        Span first = own.get(0).span;
        List<SpanResult> results = own.stream().map(RankedSpan::result).toList();
        List<Spectrum> psds = all(results, one -> one.spectrum().stream().toList());
        List<Interval> searched = Intervals.union(all(results, SpanResult::searched));
        List<Candidate> candidates = Clusters.loudest(
                all(results, SpanResult::candidates), Candidate::time, Candidate::evidence, settings.clusterWindow());
        return new InstrumentResult(
                first.instrument(),
                ranking.cluster(first.instrument(), all(results, SpanResult::peaks), settings.clusterWindow()),
                all(results, SpanResult::tail),
                candidates.stream()
                        .filter(candidate -> Intervals.find(searched, candidate.time()) >= 0)
                        .toList(),
                new Interval(
                        first.times().start(),
                        own.get(own.size() - 1).span.times().end()),
                searched,
                Intervals.union(all(results, SpanResult::gated)),
                psds.isEmpty() ? Optional.empty() : Optional.of(Spectra.median(psds)),
                caveats(own));
    }

    /** Those of the spans, and one more for spans that lie wholly in a filled gap, which they cannot see themselves. */
    private static List<Caveat> caveats(List<RankedSpan> own) {
        List<Caveat> caveats = new ArrayList<>(all(own, one -> one.result.caveats()));
        double loudest = own.stream().mapToDouble(RankedSpan::level).max().orElseThrow();
        for (RankedSpan one : own) {
            if (one.level > 0 && one.level < LEAST_POWER_SHARE * loudest) {
                caveats.add(Caveat.of(
                                Caveat.Concern.QUIET_SPAN,
                                -one.level,
                                "Some noise has only %.0e of the power that it has at other times. It was searched, but may"
                                        + " be a filled gap or in other units: check the recordings.",
                                one.level / loudest)
                        .within(one.span.times()));
            }
        }
        return Caveat.merge(caveats);
    }
}
