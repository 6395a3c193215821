package org.tpopt.scan.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tpopt.api.Matrix;
import org.tpopt.api.Spectrum;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.io.ModelFile;
import org.tpopt.scan.Interval;
import org.tpopt.scan.condition.Caveat;
import org.tpopt.scan.follow.Alert;
import org.tpopt.scan.model.TemplatePoint;
import org.tpopt.scan.optimise.SnrPeak;
import org.tpopt.scan.read.SampleClock;
import org.tpopt.scan.read.Span;

/** Spans and their results as entries of the model file's container, in which they are stored and sent. */
final class SpanEncoding {
    /** The entry in which the result of any task names the files that failed. */
    static final String PROBLEMS = "problems";

    private static final int PEAK_FIELDS = 7;
    private static final int PIECE_FIELDS = 6;

    private SpanEncoding() {}

    static byte[] encode(Span span) {
        List<Span.Piece> pieces = span.pieces();
        double[] places = pieces.stream()
                .flatMapToDouble(p -> DoubleStream.of(
                        p.index(),
                        (double) p.origin(),
                        (double) p.from(),
                        (double) p.to(),
                        p.clock().start(),
                        p.clock().rate()))
                .toArray();
        ModelData data = ModelData.ofKind("span")
                .put("instrument", span.instrument())
                .put("clock", new double[] {span.clock().start(), span.rate(), (double) span.from(), (double) span.to()
                })
                .put("places", places);
        putTexts(data, "locations", pieces.stream().map(Span.Piece::location).toList());
        putTexts(
                data,
                "fingerprints",
                pieces.stream().map(Span.Piece::fingerprint).toList());
        return ModelFile.encode(data);
    }

    static Span span(byte[] encoded) {
        ModelData data = ModelFile.decode("a span", encoded);
        double[] clock = data.doubles("clock");
        double[] places = data.doubles("places");
        List<String> locations = texts(data, "locations");
        List<String> fingerprints = texts(data, "fingerprints");
        List<Span.Piece> pieces = IntStream.range(0, locations.size())
                .mapToObj(i -> {
                    double[] v = Arrays.copyOfRange(places, PIECE_FIELDS * i, PIECE_FIELDS * (i + 1));
                    return new Span.Piece(
                            locations.get(i),
                            (int) v[0],
                            fingerprints.get(i),
                            (long) v[1],
                            (long) v[2],
                            (long) v[3],
                            new SampleClock(v[4], v[5]));
                })
                .toList();
        return new Span(
                data.text("instrument"), new SampleClock(clock[0], clock[1]), (long) clock[2], (long) clock[3], pieces);
    }

    static byte[] encode(SpanResult result) {
        ModelData data = ModelData.ofKind("span result");
        putPeaks(data, "peaks", result.peaks());
        putPeaks(data, "tail", result.tail());
        putAlerts(data, result.alerts());
        putIntervals(data, "searched", result.searched());
        putIntervals(data, "gated", result.gated());
        putSpectra(data, "spectrum", result.spectrum().stream().toList());
        putCaveats(data, "caveats", result.caveats());
        putTexts(data, PROBLEMS, result.problems());
        return ModelFile.encode(data);
    }

    static SpanResult result(ModelData data) {
        return new SpanResult(
                peaks(data, "peaks"),
                peaks(data, "tail"),
                alerts(data),
                intervals(data, "searched"),
                intervals(data, "gated"),
                data.has("spectrum.0.power") ? Optional.of(spectrum(data, "spectrum", 0)) : Optional.empty(),
                caveats(data, "caveats"),
                texts(data, PROBLEMS));
    }

    static void putCaveats(ModelData data, String name, List<Caveat> caveats) {
        putTexts(data, name, caveats.stream().map(Caveat::text).toList());
        for (int i = 0; i < caveats.size(); i++) {
            Caveat caveat = caveats.get(i);
            data.put(name + "." + i + ".concern", caveat.concern().name())
                    .putNumber(name + "." + i + ".severity", caveat.severity());
            putIntervals(data, name + "." + i + ".times", caveat.times());
        }
    }

    static List<Caveat> caveats(ModelData data, String name) {
        List<String> texts = texts(data, name);
        return IntStream.range(0, texts.size())
                .mapToObj(i -> new Caveat(
                        Caveat.Concern.valueOf(data.text(name + "." + i + ".concern")),
                        texts.get(i),
                        data.number(name + "." + i + ".severity"),
                        intervals(data, name + "." + i + ".times")))
                .toList();
    }

    static void putPeaks(ModelData data, String name, List<SnrPeak> peaks) {
        data.put(
                name,
                peaks.stream()
                        .flatMapToDouble(p -> DoubleStream.of(
                                p.time(), p.snr(), p.phase(), p.chiSquared(), p.bins(), p.sigmaSquared(), p.pulseSnr()))
                        .toArray());
        putPoints(data, name, peaks.stream().map(SnrPeak::point).toList());
    }

    static List<SnrPeak> peaks(ModelData data, String name) {
        double[] v = data.doubles(name);
        List<SnrPeak> peaks = new ArrayList<>();
        for (TemplatePoint point : points(data, name)) {
            int i = PEAK_FIELDS * peaks.size();
            peaks.add(new SnrPeak(v[i], point, v[i + 1], v[i + 2], v[i + 3], (int) v[i + 4], v[i + 5], v[i + 6]));
        }
        return peaks;
    }

    static void putPoints(ModelData data, String name, List<TemplatePoint> points) {
        int dimension = points.isEmpty() ? 0 : points.get(0).x().length;
        Matrix coordinates = Matrix.zeros(points.size(), dimension);
        for (int i = 0; i < coordinates.rows(); i++) {
            System.arraycopy(points.get(i).x(), 0, coordinates.data(), i * dimension, dimension);
        }
        data.put(
                        name + ".templates",
                        points.stream().mapToInt(TemplatePoint::template).toArray())
                .put(name + ".coordinates", coordinates);
    }

    static List<TemplatePoint> points(ModelData data, String name) {
        int[] templates = data.ints(name + ".templates");
        Matrix coordinates = data.matrix(name + ".coordinates");
        return IntStream.range(0, templates.length)
                .mapToObj(i -> new TemplatePoint(templates[i], coordinates.row(i)))
                .toList();
    }

    static void putAlerts(ModelData data, List<Alert> alerts) {
        putTexts(
                data,
                "alerts.instruments",
                alerts.stream().map(Alert::instrument).toList());
        putPeaks(data, "alerts", alerts.stream().map(Alert::peak).toList());
        data.put(
                "alerts.logPriors", alerts.stream().mapToDouble(Alert::logPrior).toArray());
    }

    static List<Alert> alerts(ModelData data) {
        List<String> instruments = texts(data, "alerts.instruments");
        List<SnrPeak> peaks = peaks(data, "alerts");
        double[] logPriors = data.doubles("alerts.logPriors");
        return IntStream.range(0, peaks.size())
                .mapToObj(i -> new Alert(instruments.get(i), peaks.get(i), logPriors[i]))
                .toList();
    }

    static void putSpans(ModelData data, List<Span> spans) {
        data.put("spans", spans.size());
        for (int i = 0; i < spans.size(); i++) {
            data.put("span " + i, encode(spans.get(i)));
        }
    }

    static List<Span> spans(ModelData data) {
        return IntStream.range(0, data.integer("spans"))
                .mapToObj(i -> span(data.bytes("span " + i)))
                .toList();
    }

    static void putTexts(ModelData data, String name, List<String> texts) {
        data.put(name, texts.size());
        for (int i = 0; i < texts.size(); i++) {
            data.put(name + "." + i, texts.get(i));
        }
    }

    static List<String> texts(ModelData data, String name) {
        return IntStream.range(0, data.integer(name))
                .mapToObj(i -> data.text(name + "." + i))
                .toList();
    }

    static void putSpectra(ModelData data, String name, List<Spectrum> spectra) {
        for (int i = 0; i < spectra.size(); i++) {
            data.put(name + "." + i + ".frequencies", spectra.get(i).frequencies())
                    .put(name + "." + i + ".power", spectra.get(i).power());
        }
    }

    static Spectrum spectrum(ModelData data, String name, int index) {
        return new Spectrum(
                data.doubles(name + "." + index + ".frequencies"), data.doubles(name + "." + index + ".power"));
    }

    static void putIntervals(ModelData data, String name, List<Interval> intervals) {
        data.put(
                name,
                intervals.stream()
                        .flatMapToDouble(interval -> DoubleStream.of(interval.start(), interval.end()))
                        .toArray());
    }

    static List<Interval> intervals(ModelData data, String name) {
        double[] ends = data.doubles(name);
        return IntStream.range(0, ends.length / 2)
                .mapToObj(i -> new Interval(ends[2 * i], ends[2 * i + 1]))
                .toList();
    }
}
