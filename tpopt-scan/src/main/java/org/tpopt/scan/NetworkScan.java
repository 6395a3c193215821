package org.tpopt.scan;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.tpopt.api.Compute;
import org.tpopt.api.InputException;
import org.tpopt.api.Progress;
import org.tpopt.scan.rank.Background;
import org.tpopt.scan.rank.BackgroundFile;
import org.tpopt.scan.rank.EventFinder;
import org.tpopt.scan.rank.Findings;
import org.tpopt.scan.rank.Ranking;
import org.tpopt.scan.read.Span;
import org.tpopt.scan.read.SpanLayout;
import org.tpopt.scan.read.SpanPlan;
import org.tpopt.scan.run.FollowRun;
import org.tpopt.scan.run.SpanRun;
import org.tpopt.scan.run.SpanScanner;
import org.tpopt.scan.run.TaskRunner;
import org.tpopt.scan.sink.NetworkResults;
import org.tpopt.scan.sink.Outcome;
import org.tpopt.scan.sink.Results;

/** A scan of separate instruments: each is searched alone, and its loud peaks are then followed into the others. */
record NetworkScan(
        ScanRequest request, SpanPlan plan, SpanScanner scanner, Ranking ranking, Compute compute, Progress progress)
        implements Procedure {
    /** Opens each recording to learn its times. */
    static NetworkScan of(
            ScanRequest request, SpanScanner scanner, Ranking ranking, Compute compute, Progress progress) {
        SpanPlan plan = SpanPlan.of(request.recordings(), scanner.inputs(), request.templates(), progress);
        for (Span span : plan.spans()) {
            SpanLayout layout = span.layout(request.templates());
            request.checkBand(span.location(), layout.band(), layout.narrowestBand());
        }
        request.noteBand(request.templates().band(), progress);
        return new NetworkScan(request, plan, scanner, ranking, compute, progress);
    }

    @Override
    public List<String> instruments() {
        return plan.instruments();
    }

    @Override
    public int spans() {
        return plan.spans().size();
    }

    @Override
    public List<String> problems() {
        return plan.problems();
    }

    @Override
    public List<String> runPart(int index, int count, TaskRunner runner) {
        checkLabels();
        // A background that the merge would refuse is refused now.
        request.background().ifPresent(backgroundFormat()::read);
        if (runner.hasFinished(plan.spans())) {
            List<String> problems = request.followRun(
                            plan, SpanRun.of(plan, ranking, runner).findings())
                    .run(runner, index, count)
                    .problems();
            progress.note("Finished share " + index + " of the follow-ups.");
            return Stream.concat(plan.problems().stream(), problems.stream()).toList();
        }
        SpanPlan share = plan.share(index, count);
        List<String> problems = SpanRun.of(share, ranking, runner).problems();
        progress.note("Finished " + share.spans().size() + " of the scan's " + spans() + " spans.");
        return problems;
    }

    private void checkLabels() {
        for (String label : scanner.setup().settings().spectra().keySet()) {
            if (!label.isEmpty() && !instruments().contains(label)) {
                throw new InputException("A spectrum is labelled " + label + ", but the detectors here are "
                        + instruments() + ". Use one of those, or no label.");
            }
        }
    }

    private BackgroundFile backgroundFormat() {
        return request.backgroundFile(instruments(), ranking);
    }

    @Override
    public Results run(TaskRunner runner) {
        checkLabels();
        BackgroundFile format = backgroundFormat();
        Optional<Background> given = request.background().map(format::read);
        SpanRun run = SpanRun.of(plan, ranking, runner);
        List<Findings> findings = run.findings();
        if (findings.stream().allMatch(one -> one.searched().isEmpty())) {
            throw new InputException(run.problems().stream().findFirst().orElseGet(this::nothingToSearch));
        }
        FollowRun.Followed followed = request.followRun(plan, findings).run(runner, 0, 1);
        EventFinder finder = new EventFinder(request.templates(), ranking, findings, followed.followUps(), compute);
        EventFinder.Judged judged = given.map(finder::by)
                .orElseGet(() -> finder.byOwnSlides(request.spanSettings().completeFrom(), progress));
        List<String> problems = Stream.concat(run.problems().stream(), followed.problems().stream())
                .distinct()
                .toList();
        Outcome outcome = new Outcome(
                request.templates(),
                findings.stream()
                        .map(one -> one.withCaveats(judged.misfits().getOrDefault(one.instrument(), List.of())))
                        .toList(),
                judged.events(),
                judged.background(),
                request.background(),
                problems,
                scanner.inputs().facts());
        return new NetworkResults(outcome, triggers -> scanner.closeups(plan, triggers), format);
    }

    private String nothingToSearch() {
        Span first = plan.spans().get(0);
        return String.format(
                Locale.ROOT,
                "%s%s holds nothing to search: the data are all NaN, zero, constant, filled in or marked unfit, or have no"
                        + " unbroken %.4g s, which this model needs. Check the recording. If it holds signals and no noise, give a spectrum with `psd`.",
                first.location(),
                request.recordings().size() > 1 ? ", like the other recordings," : "",
                first.layout(request.templates()).shortestSeconds());
    }
}
