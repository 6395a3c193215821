package org.tpopt.scan.network;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.tpopt.api.Compute;
import org.tpopt.api.InputException;
import org.tpopt.api.Progress;
import org.tpopt.scan.data.Span;
import org.tpopt.scan.data.SpanLayout;
import org.tpopt.scan.data.SpanPlan;
import org.tpopt.scan.family.TemplateFamily;
import org.tpopt.scan.network.rank.Background;
import org.tpopt.scan.network.rank.BackgroundFile;
import org.tpopt.scan.network.rank.EventFinder;
import org.tpopt.scan.network.rank.InstrumentResult;
import org.tpopt.scan.network.rank.RankedTrigger;
import org.tpopt.scan.network.rank.Ranking;
import org.tpopt.scan.network.report.EventPlot;
import org.tpopt.scan.network.report.NetworkResult;
import org.tpopt.scan.output.Results;
import org.tpopt.scan.pipeline.Pipeline;
import org.tpopt.scan.pipeline.ScanSettings;
import org.tpopt.scan.pipeline.ScanTask;
import org.tpopt.scan.pipeline.SpanSettings;
import org.tpopt.scan.pipeline.TaskRunner;

/** A scan of separate instruments, from its spans to its events: it searches, follows up, and gives false-alarm rates. */
final class NetworkScan implements Pipeline.PlannedScan {
    private final NetworkPipeline pipeline;
    private final TemplateFamily family;
    private final ScanSettings settings;
    private final Compute compute;
    private final Progress progress;
    private final Ranking ranking;
    private final SpanPlan plan;

    NetworkScan(NetworkPipeline pipeline, ScanSettings settings, Compute compute, Progress progress) {
        this.pipeline = pipeline;
        this.settings = settings;
        this.compute = compute;
        this.progress = progress;
        family = pipeline.family;
        ranking = new Ranking(settings.ranking(), settings.options(), family);
        plan = SpanPlan.of(settings.recordings(), pipeline.inputs, family, progress);
        for (Span span : plan.spans()) {
            SpanLayout layout = span.layout(family);
            settings.spans().checkBand(span.location(), layout.band(), layout.narrowestBand());
        }
        settings.spans().noteBand(family.band(), progress);
    }

    @Override
    public Pipeline.Outline outline() {
        return new Pipeline.Outline(plan.instruments(), plan.spans().size(), plan.problems());
    }

    @Override
    public Results run(TaskRunner runner) {
        NetworkResult result = result(runner);
        return result.results(this::plots, file -> backgroundFile().write(file, result.background()));
    }

    NetworkResult result(TaskRunner runner) {
        checkPsdLabels();
        Optional<Background> given = settings.background().map(backgroundFile()::read);

        SpanMerge merge = new SpanMerge(plan.spans(), ranking, settings.spans());
        List<SpanMerge.RankedSpan> spans = search(runner, plan.spans(), merge);
        List<InstrumentResult> found = merge.merge(spans);
        List<String> problems = ScanTask.problems(plan.problems(), spans);
        if (found.stream().allMatch(one -> one.searched().isEmpty())) {
            throw new InputException(problems.stream().findFirst().orElseGet(this::nothingToSearch));
        }

        List<FollowUpStep.FollowUps> followed = followUp(runner, found, 0, 1);
        EventFinder finder = new EventFinder(
                family, ranking, found, ScanTask.all(followed, FollowUpStep.FollowUps::followUps), compute);
        EventFinder.RatedEvents rated = given.map(finder::by)
                .orElseGet(() -> finder.byOwnSlides(settings.spans().completeFrom(), progress));

        return new NetworkResult(
                family,
                found.stream()
                        .map(one -> one.withCaveats(rated.misfits().getOrDefault(one.instrument(), List.of())))
                        .toList(),
                rated.events(),
                rated.background(),
                settings.background(),
                ScanTask.problems(problems, followed),
                pipeline.inputs.facts());
    }

    @Override
    public List<String> runPart(int index, int count, TaskRunner runner) {
        checkPsdLabels();
        // A background that the merge would refuse is refused now.
        settings.background().ifPresent(backgroundFile()::read);
        boolean searched = runner.hasFinished(pipeline.search, SearchStep.tasks(plan.spans()));
        List<Span> share = searched ? plan.spans() : ScanTask.share(plan.spans(), index, count);
        SpanMerge merge = new SpanMerge(share, ranking, settings.spans());
        List<SpanMerge.RankedSpan> spans = search(runner, share, merge);
        if (!searched) {
            progress.note(
                    "Finished " + share.size() + " of the scan's " + outline().spans() + " spans.");
            return ScanTask.problems(plan.problems(), spans);
        }
        List<FollowUpStep.FollowUps> followed = followUp(runner, merge.merge(spans), index, count);
        progress.note("Finished share " + index + " of the follow-ups.");
        return ScanTask.problems(plan.problems(), followed);
    }

    private List<SpanMerge.RankedSpan> search(TaskRunner runner, List<Span> spans, SpanMerge merge) {
        return runner.run(pipeline.search, SearchStep.tasks(spans), "spans", "Scanning spans", merge::rank);
    }

    /** Runs share {@code index}, from 0, of {@code count}. */
    private List<FollowUpStep.FollowUps> followUp(
            TaskRunner runner, List<InstrumentResult> found, int index, int count) {
        return runner.run(
                pipeline.followUp,
                ScanTask.share(FollowUpStep.tasks(plan.spans(), found, settings), index, count),
                "follow-ups",
                "Following up");
    }

    /** Conditions some triggers' spans again, to show them, and then closes the files. */
    Map<RankedTrigger, EventPlot> plots(List<RankedTrigger> triggers) {
        Map<RankedTrigger, EventPlot> plots = new LinkedHashMap<>();
        try (pipeline.inputs) {
            for (RankedTrigger trigger : triggers) {
                plan.spans().stream()
                        .filter(span -> span.instrument().equals(trigger.instrument())
                                && span.times().contains(trigger.time()))
                        .findFirst()
                        .flatMap(span -> pipeline.condition(span, new ArrayList<>(), new ArrayList<>()))
                        .ifPresent(again -> plots.put(trigger, EventPlot.of(family, again.data(), trigger.peak())));
            }
        }
        return plots;
    }

    private BackgroundFile backgroundFile() {
        return BackgroundFile.of(ranking, plan.instruments(), settings);
    }

    private void checkPsdLabels() {
        for (SpanSettings.GivenPsd given : settings.spans().psds()) {
            if (!given.instrument().isEmpty() && !plan.instruments().contains(given.instrument())) {
                throw new InputException("A spectrum is labelled " + given.instrument()
                        + ", but the detectors here are " + plan.instruments() + ". Use one of those, or no label.");
            }
        }
    }

    private String nothingToSearch() {
        Span first = plan.spans().get(0);
        return String.format(
                Locale.ROOT,
                "%s%s holds nothing to search: the data are all NaN, zero, constant, filled in or marked unfit, or have no"
                        + " unbroken %.4g s, which this model needs. Check the recording. If it holds signals and no noise, give a spectrum with `psd`.",
                first.location(),
                settings.recordings().size() > 1 ? ", like the other recordings," : "",
                first.layout(family).shortestSeconds());
    }
}
