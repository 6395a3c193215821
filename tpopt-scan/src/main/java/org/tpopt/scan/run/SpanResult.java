package org.tpopt.scan.run;

import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tpopt.api.Spectrum;
import org.tpopt.core.io.ModelData;
import org.tpopt.scan.condition.Interval;
import org.tpopt.scan.search.Trigger;

/**
 * What one span found.
 *
 * @param triggers they reach a little past each end of the span, and merging removes the doubles
 * @param spectrum empty if the span had too little usable data
 * @param problems a message for each file that could not be read
 */
public record SpanResult(
        List<Trigger> triggers,
        List<Interval> searched,
        List<Interval> gated,
        Optional<Spectrum> spectrum,
        List<String> problems) {
    private static final int FIELDS = 7;

    SpanResult withoutSpectrum() {
        return new SpanResult(triggers, searched, gated, Optional.empty(), problems);
    }

    public ModelData encode() {
        double[] values = triggers.stream()
                .flatMapToDouble(t -> DoubleStream.of(
                        t.time(), t.template(), t.snr(), t.phase(), t.chiSquared(), t.bins(), t.sigmaSquared()))
                .toArray();
        ModelData data = ModelData.ofKind("span result").put("triggers", values);
        Entries.putIntervals(data, "searched", searched);
        Entries.putIntervals(data, "gated", gated);
        spectrum.ifPresent(known -> Entries.putSpectrum(data, "spectrum", known));
        Entries.putTexts(data, "problems", problems);
        return data;
    }

    public static SpanResult decode(ModelData data) {
        double[] v = data.doubles("triggers");
        List<Trigger> triggers = IntStream.range(0, v.length / FIELDS)
                .map(i -> i * FIELDS)
                .mapToObj(
                        i -> new Trigger(v[i], (int) v[i + 1], v[i + 2], v[i + 3], v[i + 4], (int) v[i + 5], v[i + 6]))
                .toList();
        return new SpanResult(
                triggers,
                Entries.intervals(data, "searched"),
                Entries.intervals(data, "gated"),
                data.has("spectrum") ? Optional.of(Entries.spectrum(data, "spectrum")) : Optional.empty(),
                Entries.texts(data, "problems"));
    }
}
