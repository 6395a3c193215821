package org.tpopt.scan.network;

import java.util.List;
import java.util.Optional;
import org.tpopt.scan.data.Span;
import org.tpopt.scan.network.follow.FollowUp;
import org.tpopt.scan.network.inject.InjectionFile;
import org.tpopt.scan.network.rank.InstrumentResult;
import org.tpopt.scan.network.rank.Ranking;
import org.tpopt.scan.pipeline.ScanSettings;
import org.tpopt.scan.pipeline.ScanTask;
import org.tpopt.scan.pipeline.TaskRunner;

/**
 * The search and the follow-up of all of a scan's spans, with or without injections. With them, only the spans that have one are searched.
 */
final class SearchPass {
    /** What both steps found. */
    record Searched(List<InstrumentResult> found, List<FollowUp> followUps, List<String> problems) {}

    private final NetworkPipeline pipeline;
    private final ScanSettings settings;
    private final Ranking ranking;
    private final Optional<InjectionFile> injections;
    private final List<ScanTask<SearchStep.SearchRequest>> tasks;

    SearchPass(
            NetworkPipeline pipeline,
            ScanSettings settings,
            Ranking ranking,
            List<Span> spans,
            Optional<InjectionFile> injections) {
        this.pipeline = pipeline;
        this.settings = settings;
        this.ranking = ranking;
        this.injections = injections;
        tasks = spans.stream()
                .map(span ->
                        SearchStep.task(span, injections.flatMap(file -> file.within(List.of(span), pipeline.family))))
                .filter(task -> task.argument().injections().isPresent() == injections.isPresent())
                .toList();
    }

    boolean isSearched(TaskRunner runner) {
        return runner.hasFinished(pipeline.search, tasks);
    }

    /** Searches share {@code index}, from 0, of {@code count}, and returns its problems. */
    List<String> searchShare(TaskRunner runner, int index, int count) {
        return ScanTask.all(
                runner.run(
                        pipeline.search,
                        ScanTask.share(tasks, index, count),
                        "spans",
                        doing("Scanning spans"),
                        (task, result) -> result.problems()),
                problems -> problems);
    }

    /** Searches every span, and follows up such a share. */
    Searched run(TaskRunner runner, int index, int count) {
        List<Span> spans = ScanTask.all(tasks, ScanTask::spans);
        SpanMerge merge = new SpanMerge(spans, ranking, settings.spans());
        List<SpanMerge.RankedSpan> ranked =
                runner.run(pipeline.search, tasks, "spans", doing("Scanning spans"), merge::rank);
        List<InstrumentResult> found = merge.merge(ranked);
        List<FollowUpStep.FollowUps> followed = runner.run(
                pipeline.followUp,
                ScanTask.share(FollowUpStep.tasks(spans, found, settings, injections, pipeline.family), index, count),
                "follow-ups",
                doing("Following up"));
        return new Searched(
                found,
                ScanTask.all(followed, FollowUpStep.FollowUps::followUps),
                ScanTask.problems(ScanTask.problems(List.of(), ranked), followed));
    }

    private String doing(String what) {
        return injections.isPresent() ? what + " with injections" : what;
    }
}
