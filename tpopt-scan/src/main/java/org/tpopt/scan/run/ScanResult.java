package org.tpopt.scan.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.api.Progress;

/**
 * The merged results of a plan's spans.
 *
 * @param problems a message for each input that could not be read, wholly or in part
 */
public record ScanResult(List<Findings> findings, List<String> problems) {
    /** Spectra that are kept for each detector's median. A year's would fill the heap. */
    private static final int SPECTRA = 64;

    /** Executes the spans that the store does not have, stores them, and merges all. */
    public static ScanResult of(
            Plan plan, SpanExecutor executor, Optional<SpanStore> store, double clusterWindow, Progress progress) {
        List<Span> spans = plan.spans();
        SpanResult[] results = new SpanResult[spans.size()];
        boolean[] keepsSpectrum = new boolean[spans.size()];
        List<int[]> byDetector = plan.detectors().stream()
                .map(name -> IntStream.range(0, spans.size())
                        .filter(i -> spans.get(i).detector().equals(name))
                        .toArray())
                .toList();
        for (int[] own : byDetector) {
            for (int i = 0; i < SPECTRA; i++) {
                keepsSpectrum[own[(int) ((long) i * own.length / SPECTRA)]] = true;
            }
        }
        List<Integer> missing = new ArrayList<>();
        for (int i = 0; i < spans.size(); i++) {
            Span span = spans.get(i);
            Optional<SpanResult> stored = store.flatMap(found -> found.find(span));
            if (stored.isPresent()) {
                results[i] = keepsSpectrum[i] ? stored.get() : stored.get().withoutSpectrum();
            } else {
                missing.add(i);
            }
        }
        if (missing.size() < spans.size()) {
            progress.note("Resuming: " + (spans.size() - missing.size()) + " of " + spans.size()
                    + " spans are finished in " + store.orElseThrow().folder() + ".");
        }
        if (!missing.isEmpty()) {
            try (Progress.Task task = progress.start("Scanning spans", missing.size())) {
                executor.execute(missing.stream().map(spans::get).toList(), (result, place) -> {
                    int i = missing.get(place);
                    store.ifPresent(kept -> kept.keep(spans.get(i), result));
                    results[i] = keepsSpectrum[i] ? result : result.withoutSpectrum();
                    task.advance(1);
                });
            }
        }
        List<Findings> findings = byDetector.stream()
                .map(own -> Findings.merge(
                        Arrays.stream(own).mapToObj(spans::get).toList(),
                        Arrays.stream(own).mapToObj(i -> results[i]).toList(),
                        clusterWindow))
                .toList();
        Stream<String> failed = Arrays.stream(results).flatMap(result -> result.problems().stream());
        return new ScanResult(
                findings,
                Stream.concat(plan.problems().stream(), failed).distinct().toList());
    }

    public boolean searchedNothing() {
        return findings.stream().allMatch(one -> one.searched().isEmpty());
    }
}
