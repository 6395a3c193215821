package org.tpopt.scan.run;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.io.ModelFile;
import org.tpopt.scan.Interval;
import org.tpopt.scan.optimise.ChannelGain;
import org.tpopt.scan.optimise.MarkMatch;
import org.tpopt.scan.read.Channels;
import org.tpopt.scan.read.Span;

/** The tasks of a scan with a model from marks, and their results, as they are stored and sent. */
final class MatchEncoding {
    private static final int FIELDS = 9;
    private static final int GAIN_FIELDS = 5;

    private MatchEncoding() {}

    static byte[] encode(Interval times, List<Span> stretches) {
        ModelData data = ModelData.ofKind("match");
        SpanEncoding.putIntervals(data, "times", List.of(times));
        SpanEncoding.putSpans(data, stretches);
        return ModelFile.encode(data);
    }

    static ScanTask.Match task(byte[] encoded) {
        ModelData data = ModelFile.decode("a task", encoded);
        return new ScanTask.Match(SpanEncoding.intervals(data, "times").get(0), new Channels(SpanEncoding.spans(data)));
    }

    static byte[] encode(MatchRun.Matches found) {
        ModelData data = ModelData.ofKind("matches")
                .put("channels", found.searched().size())
                .put(
                        "matches",
                        found.matches().stream()
                                .flatMapToDouble(m -> DoubleStream.of(
                                        m.time(),
                                        m.template(),
                                        m.stat(),
                                        m.snr(),
                                        m.amplitude(),
                                        m.phase(),
                                        m.correlation(),
                                        m.reducedChiSquared(),
                                        m.channels()))
                                .toArray());
        for (int c = 0; c < found.searched().size(); c++) {
            SpanEncoding.putIntervals(data, "searched." + c, found.searched().get(c));
            SpanEncoding.putCaveats(data, "caveats " + c, found.caveats().get(c));
        }
        data.put(
                "gains",
                found.gains().stream()
                        .flatMapToDouble(g -> DoubleStream.of(
                                g.time(), g.channel(), g.gain(), g.sized() ? 1 : 0, g.anySound() ? 1 : 0))
                        .toArray());
        SpanEncoding.putTexts(data, SpanEncoding.PROBLEMS, found.problems());
        return ModelFile.encode(data);
    }

    static MatchRun.Matches result(ModelData data) {
        double[] v = data.doubles("matches");
        double[] g = data.doubles("gains");
        return new MatchRun.Matches(
                IntStream.iterate(0, i -> i < v.length, i -> i + FIELDS)
                        .mapToObj(i -> new MarkMatch(
                                v[i], (int) v[i + 1], v[i + 2], v[i + 3], v[i + 4], v[i + 5], v[i + 6], v[i + 7], (int)
                                        v[i + 8]))
                        .toList(),
                IntStream.range(0, data.integer("channels"))
                        .mapToObj(c -> SpanEncoding.intervals(data, "searched." + c))
                        .toList(),
                IntStream.range(0, data.integer("channels"))
                        .mapToObj(c -> SpanEncoding.caveats(data, "caveats " + c))
                        .toList(),
                IntStream.iterate(0, i -> i < g.length, i -> i + GAIN_FIELDS)
                        .mapToObj(i -> new ChannelGain(g[i], (int) g[i + 1], g[i + 2], g[i + 3] != 0, g[i + 4] != 0))
                        .toList(),
                SpanEncoding.texts(data, SpanEncoding.PROBLEMS));
    }
}
