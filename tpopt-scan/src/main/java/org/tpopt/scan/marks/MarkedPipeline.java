package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.tpopt.api.Compute;
import org.tpopt.api.Progress;
import org.tpopt.api.Sources;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.Caveat;
import org.tpopt.scan.data.OpenInputs;
import org.tpopt.scan.data.Span;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.pipeline.Pipeline;
import org.tpopt.scan.pipeline.ScanSettings;
import org.tpopt.scan.pipeline.ScanSetup;
import org.tpopt.scan.pipeline.ScanTask;
import org.tpopt.scan.pipeline.SpanSettings;
import org.tpopt.scan.pipeline.Step;

/** The pipeline of a model from marks. Its one step takes some times from the files of all channels to their matches. */
public final class MarkedPipeline extends Pipeline {
    /** A channel's whitened samples and their spectra, in single precision, with room for the collector. */
    private static final long BYTES_PER_SAMPLE = 16;

    /** A round allowance for the one channel that is being read and whitened. */
    private static final long READING_BYTES = 32L << 20;

    /**
     * What was found in some times.
     *
     * @param matches in order of time, as {@code gains} are
     * @param searched for each of the model's channels, the times at which it took part
     * @param caveats for each of them, its faults
     */
    record Matches(
            List<MarkMatch> matches,
            List<List<Interval>> searched,
            List<List<Caveat>> caveats,
            List<ChannelGain> gains,
            List<String> problems)
            implements ScanTask.Outcome {}

    /** A task's argument is the times to search, and its spans are what was recorded in those and their margins. */
    final Step<Interval, Matches> search = new Step<>("span", Interval.class, Matches.class, this::search);

    final MarkedModel model;

    private final Resampler resampler;

    public MarkedPipeline(ScanSetup setup, MarkedModel model, Progress progress) {
        super(setup, OpenInputs.ofChannels(new Sources(setup.providers()), setup.options(), progress));
        this.model = setup.settings().exact() ? model.exact() : model;

        resampler = new Resampler(model.sampleRate(), inputs);
    }

    @Override
    public List<Step<?, ?>> steps() {
        return List.of(search);
    }

    @Override
    public double tasksThatFit(List<Span> spans, long heap) {
        MarkLayout layout = model.layout();
        double samples = (ConditionedChannels.spanSeconds(layout) + 2 * ConditionedChannels.marginSeconds(layout))
                * layout.rate();
        double templates = (double) model.templates().stream()
                        .mapToInt(one -> one.basis().size())
                        .sum()
                * layout.length();
        return heap / (READING_BYTES + BYTES_PER_SAMPLE * model.channels().size() * (samples + templates));
    }

    @Override
    public PlannedScan plan(ScanSettings settings, Compute compute, Progress progress) {
        return new MarkedScan(this, settings, progress);
    }

    /** The seconds beyond its times in which a span keeps matches. A model of the first releases keeps its own spans, and so its PSDs. */
    double border() {
        return (model.criteria().subtracts()
                        ? model.layout().seconds()
                        : setup.settings().clusterWindow())
                / 4;
    }

    private Matches search(ScanTask<Interval> task) {
        SpanSettings settings = setup.settings();
        Interval times = task.argument();
        Set<String> problems = new LinkedHashSet<>();
        // A signal on the border is timed a little differently by each side, so both keep it, and merging drops one.
        Interval kept = Intervals.widen(times, border());
        ConditionedChannels data =
                read(new Channels(task.spans()), Intervals.widen(kept, settings.clusterWindow()), problems);
        MarkSearch markSearch = new MarkSearch(model, data, settings.threshold(), false);
        List<FittedSignal> signals = markSearch.run(settings.clusterWindow());
        return new Matches(
                signals.stream()
                        .filter(signal -> kept.contains(signal.match.time()))
                        .map(signal -> markSearch.match(signal, settings.byChannel()))
                        .toList(),
                IntStream.range(0, model.channels().size())
                        .mapToObj(c -> Intervals.intersection(data.usable(c), List.of(times)))
                        .toList(),
                data.caveats(),
                new GainMeter(model, data, markSearch).measure(times, signals),
                List.copyOf(problems));
    }

    /** Conditions the channels around a match again, to show it, and then closes the files. */
    List<ChannelPlot> plots(Channels channels, MarkMatch match) {
        try (inputs) {
            return ChannelPlot.of(
                    model, read(channels, new Interval(match.time(), match.time()), new ArrayList<>()), match);
        }
    }

    private ConditionedChannels read(Channels channels, Interval times, Collection<String> problems) {
        return ConditionedChannels.read(model, setup.settings().band(), channels, times, resampler, lanes, problems);
    }
}
