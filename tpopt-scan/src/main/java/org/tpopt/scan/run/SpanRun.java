package org.tpopt.scan.run;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.api.Spectrum;
import org.tpopt.core.io.ModelData;
import org.tpopt.scan.Interval;
import org.tpopt.scan.condition.Caveat;
import org.tpopt.scan.condition.Spectra;
import org.tpopt.scan.dsp.Clusters;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.follow.Alert;
import org.tpopt.scan.optimise.SnrPeak;
import org.tpopt.scan.rank.Findings;
import org.tpopt.scan.rank.NetworkChecks;
import org.tpopt.scan.rank.RankedTrigger;
import org.tpopt.scan.rank.Ranking;
import org.tpopt.scan.read.Span;
import org.tpopt.scan.read.SpanPlan;

/** The search of a plan's spans, and their results merged by instrument. */
public final class SpanRun {
    /** Spectra that are kept for each instrument's median. A year's would fill the heap. */
    private static final int SPECTRA = 64;

    /** A trigger that ranks under this fraction of the threshold is dropped, which keeps glitches out of the files. */
    private static final double LEAST_STAT = 0.8;

    /** No instrument's noise changes by this factor in power from one span to another. */
    private static final double UNLIKE = 1e-6;

    private final SpanPlan plan;
    private final Ranking ranking;
    private final SpanSettings settings;
    private final Map<String, List<Integer>> byInstrument = new LinkedHashMap<>();
    private final BitSet keepsSpectrum = new BitSet();
    private final AtomicReferenceArray<SpanResult> results;

    /** The median power in each span's spectrum; zero if it has none. It is set before the span's result. */
    private final double[] levels;

    private SpanRun(SpanPlan plan, Ranking ranking, SpanSettings settings) {
        this.plan = plan;
        this.ranking = ranking;
        this.settings = settings;
        results = new AtomicReferenceArray<>(plan.spans().size());
        levels = new double[results.length()];
        for (int i = 0; i < results.length(); i++) {
            byInstrument
                    .computeIfAbsent(plan.spans().get(i).instrument(), unused -> new ArrayList<>())
                    .add(i);
        }
        for (List<Integer> own : byInstrument.values()) {
            for (long i = 0; i < SPECTRA; i++) {
                keepsSpectrum.set(own.get((int) (i * own.size() / SPECTRA)));
            }
        }
    }

    public static SpanRun of(SpanPlan plan, Ranking ranking, TaskRunner runner) {
        SpanRun run = new SpanRun(plan, ranking, runner.scanner().setup().settings());
        runner.run(
                plan.spans().stream().map(ScanTask.Search::new).toList(),
                plan.spans(),
                "spans",
                "Scanning spans",
                run::record);
        return run;
    }

    public List<Findings> findings() {
        return NetworkChecks.apply(
                ranking.model(), byInstrument.values().stream().map(this::merge).toList());
    }

    /** A message for each input that could not be read, wholly or in part. */
    public List<String> problems() {
        Stream<String> failed =
                IntStream.range(0, results.length()).boxed().flatMap(i -> results.get(i).problems().stream());
        return Stream.concat(plan.problems().stream(), failed).distinct().toList();
    }

    private void record(int index, ModelData encoded) {
        SpanResult result = SpanEncoding.result(encoded);
        Span span = plan.spans().get(index);
        List<SnrPeak> triggers = ranking.cluster(span.instrument(), result.peaks(), settings.clusterWindow()).stream()
                .filter(trigger -> trigger.stat() >= LEAST_STAT * settings.threshold())
                .map(RankedTrigger::peak)
                .toList();
        result.spectrum().ifPresent(known -> levels[index] = Spectra.level(known));
        Optional<Spectrum> spectrum = result.spectrum().filter(unused -> keepsSpectrum.get(index));
        results.set(
                index,
                new SpanResult(
                        triggers,
                        result.tail(),
                        result.alerts(),
                        result.searched(),
                        result.gated(),
                        spectrum,
                        result.caveats(),
                        result.problems()));
    }

    private Findings merge(List<Integer> indices) {
        Span first = plan.spans().get(indices.get(0));
        Span last = plan.spans().get(indices.get(indices.size() - 1));
        List<Spectrum> spectra = all(indices, one -> one.spectrum().stream().toList());
        List<Interval> searched = Intervals.union(all(indices, SpanResult::searched));
        List<Alert> alerts = Clusters.loudest(
                all(indices, SpanResult::alerts), Alert::time, Alert::evidence, settings.clusterWindow());
        return new Findings(
                first.instrument(),
                ranking.cluster(first.instrument(), all(indices, SpanResult::peaks), settings.clusterWindow()),
                all(indices, SpanResult::tail),
                alerts.stream()
                        .filter(alert -> Intervals.find(searched, alert.time()) >= 0)
                        .toList(),
                new Interval(first.times().start(), last.times().end()),
                searched,
                Intervals.union(all(indices, SpanResult::gated)),
                spectra.isEmpty() ? Optional.empty() : Optional.of(Spectra.median(spectra)),
                caveats(indices));
    }

    /** Those of the spans, and one more for spans that lie wholly in a filled gap, which they cannot see themselves. */
    private List<Caveat> caveats(List<Integer> indices) {
        List<Caveat> caveats = new ArrayList<>(all(indices, SpanResult::caveats));
        double loudest = indices.stream().mapToDouble(i -> levels[i]).max().orElseThrow();
        for (int i : indices) {
            if (levels[i] > 0 && levels[i] < UNLIKE * loudest) {
                caveats.add(Caveat.of(
                                Caveat.Concern.QUIET_SPAN,
                                -levels[i],
                                "Some noise has only %.0e of the power that it has at other times. It was searched, but may"
                                        + " be a filled gap or in other units: check the recordings.",
                                levels[i] / loudest)
                        .within(plan.spans().get(i).times()));
            }
        }
        return Caveat.merge(caveats);
    }

    private <T> List<T> all(List<Integer> indices, Function<SpanResult, List<T>> part) {
        return indices.stream()
                .map(results::get)
                .flatMap(one -> part.apply(one).stream())
                .toList();
    }
}
