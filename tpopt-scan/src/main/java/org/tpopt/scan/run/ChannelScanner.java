package org.tpopt.scan.run;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.tpopt.api.Progress;
import org.tpopt.api.Sources;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.Interval;
import org.tpopt.scan.condition.ConditionedChannels;
import org.tpopt.scan.condition.Resampler;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.model.MarkLayout;
import org.tpopt.scan.model.MarkedModel;
import org.tpopt.scan.optimise.GainMeter;
import org.tpopt.scan.optimise.MarkCloseup;
import org.tpopt.scan.optimise.MarkMatch;
import org.tpopt.scan.optimise.MarkSearch;
import org.tpopt.scan.read.Channels;
import org.tpopt.scan.read.OpenInputs;
import org.tpopt.scan.read.Span;

/** Takes a span of time through the stages, from the files of all its channels to the matches of a model from marks. */
public final class ChannelScanner implements TaskScanner {
    /** A channel's whitened samples and their spectra, in single precision, with room for the collector. */
    private static final long BYTES_PER_SAMPLE = 16;

    /** A round allowance for the one channel that is being read and whitened. */
    private static final long READING = 32L << 20;

    private final ScanSetup setup;
    private final MarkedModel model;
    private final OpenInputs inputs;
    private final Resampler resampler;
    private final Lanes lanes;

    public ChannelScanner(ScanSetup setup, MarkedModel model, Progress progress) {
        this.setup = setup;
        this.model = setup.settings().exact() ? model.exact() : model;
        inputs = OpenInputs.ofChannels(new Sources(setup.providers()), setup.options(), progress);
        resampler = new Resampler(model.sampleRate(), inputs);
        lanes = setup.lanes();
    }

    @Override
    public ScanSetup setup() {
        return setup;
    }

    @Override
    public OpenInputs inputs() {
        return inputs;
    }

    @Override
    public byte[] run(byte[] encoded) {
        ScanTask.Match task = MatchEncoding.task(encoded);
        SpanSettings settings = setup.settings();
        Set<String> problems = new LinkedHashSet<>();
        // A signal on the border is timed a little differently by each side, so both keep it, and merging drops one.
        Interval kept = Intervals.widen(task.times(), settings.clusterWindow() / 4);
        ConditionedChannels data = read(task.channels(), Intervals.widen(kept, settings.clusterWindow()), problems);
        MarkSearch search = new MarkSearch(model, data);
        List<MarkMatch> matches = search.search(settings.threshold(), settings.clusterWindow(), false);
        return MatchEncoding.encode(new MatchRun.Matches(
                matches.stream().filter(match -> kept.contains(match.time())).toList(),
                IntStream.range(0, model.channels().size())
                        .mapToObj(c -> Intervals.intersection(data.usable(c), List.of(task.times())))
                        .toList(),
                data.caveats(),
                new GainMeter(model, data, search).measure(task.times(), matches),
                List.copyOf(problems)));
    }

    @Override
    public int spansThatFit(List<Span> spans, long heap) {
        MarkLayout layout = model.layout();
        double samples = (ConditionedChannels.spanSeconds(layout) + 2 * ConditionedChannels.marginSeconds(layout))
                * layout.rate();
        double templates = (double) model.examples().size() * layout.length();
        return (int) Math.max(
                1, heap / (READING + BYTES_PER_SAMPLE * model.channels().size() * (samples + templates)));
    }

    /** Conditions the channels around a match again, to show it, and then closes the files. */
    public List<MarkCloseup> closeups(Channels channels, MarkMatch match) {
        try (inputs) {
            return MarkCloseup.of(
                    model, read(channels, new Interval(match.time(), match.time()), new ArrayList<>()), match);
        }
    }

    private ConditionedChannels read(Channels channels, Interval times, Collection<String> problems) {
        return ConditionedChannels.read(model, setup.settings().band(), channels, times, resampler, lanes, problems);
    }
}
