package org.tpopt.scan;

import java.io.IOException;
import java.nio.file.Path;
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
import org.tpopt.scan.read.SpanPlan;
import org.tpopt.scan.run.FollowRun;
import org.tpopt.scan.run.SpanRun;
import org.tpopt.scan.run.SpanScanner;
import org.tpopt.scan.run.SpanStore;
import org.tpopt.scan.run.TaskRunner;
import org.tpopt.scan.sink.Outcome;
import org.tpopt.scan.spi.SpanExecutor;

/** A scan that has been cut into independent spans, and is yet to run. Closing it closes its recordings. */
public final class ScanPlan implements AutoCloseable {
    private final ScanRequest request;
    private final SpanPlan plan;
    private final SpanScanner scanner;
    private final Ranking ranking;
    private final SpanExecutor executor;
    private final Compute compute;
    private final Progress progress;

    ScanPlan(
            ScanRequest request,
            SpanPlan plan,
            SpanScanner scanner,
            Ranking ranking,
            SpanExecutor executor,
            Compute compute,
            Progress progress) {
        this.request = request;
        this.plan = plan;
        this.scanner = scanner;
        this.ranking = ranking;
        this.executor = executor;
        this.compute = compute;
        this.progress = progress;
    }

    /** In order of name. A recording that names none is of {@code data}. */
    public List<String> instruments() {
        return plan.instruments();
    }

    public int spans() {
        return plan.spans().size();
    }

    /** A message for each input that could not be opened. */
    public List<String> problems() {
        return plan.problems();
    }

    /**
     * Scans every span, and finds the events.
     *
     * @throws InputException if nothing can be searched
     */
    public ScanResult run() throws IOException {
        return run(runner(Optional.empty()));
    }

    /**
     * Like {@link #run()}, but keeps each finished span and follow-up in a folder, and reuses those that are there from
     * the same inputs, model, settings, build and plug-ins. An input that is no file is known by its name alone.
     */
    public ScanResult run(Path work) throws IOException {
        return run(runner(Optional.of(work)));
    }

    /**
     * Scans only share {@code index}, from 0, of {@code count} into the folder, as one job of an array. {@link
     * #run(Path)} then merges the shares. If every span is finished, it does its share of the follow-ups, which the
     * merge would otherwise do.
     *
     * @return a message for each input that could not be read
     */
    public List<String> runPart(int index, int count, Path work) throws IOException {
        if (index < 0 || index >= count) {
            throw new InputException(
                    "`part` is " + index + "/" + count + ", but must be I/N with I from 0 to N - 1, as in 0/8.");
        }
        // A background that the merge would refuse is refused now.
        request.background().ifPresent(backgroundFormat()::read);
        TaskRunner runner = runner(Optional.of(work));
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

    @Override
    public void close() {
        scanner.inputs().close();
    }

    private TaskRunner runner(Optional<Path> work) throws IOException {
        for (String label : scanner.setup().settings().spectra().keySet()) {
            if (!label.isEmpty() && !instruments().contains(label)) {
                throw new InputException("A spectrum is labelled " + label + ", but the detectors here are "
                        + instruments() + ". Use one of those, or no label.");
            }
        }
        Optional<SpanStore> store =
                work.isPresent() ? Optional.of(new SpanStore(work.get(), scanner.setup())) : Optional.empty();
        return new TaskRunner(scanner, store, executor, request.options(), compute, progress);
    }

    private BackgroundFile backgroundFormat() {
        return request.backgroundFile(instruments(), ranking);
    }

    private ScanResult run(TaskRunner runner) {
        BackgroundFile format = backgroundFormat();
        Optional<Background> given = request.background().map(format::read);
        SpanRun run = SpanRun.of(plan, ranking, runner);
        List<Findings> findings = run.findings();
        if (findings.stream().allMatch(one -> one.searched().isEmpty())) {
            throw new InputException(run.problems().stream().findFirst().orElseGet(this::nothingToSearch));
        }
        FollowRun.Followed followed = request.followRun(plan, findings).run(runner, 0, 1);
        EventFinder finder = new EventFinder(request.model(), ranking, findings, followed.followUps(), compute);
        Background background =
                given.orElseGet(() -> finder.background(request.spanSettings().completeFrom(), progress));
        List<String> problems = Stream.concat(run.problems().stream(), followed.problems().stream())
                .distinct()
                .toList();
        Outcome outcome = new Outcome(
                request.model(),
                findings,
                finder.events(background, given.isEmpty()),
                background,
                problems,
                scanner.inputs().notes());
        return new ScanResult(outcome, triggers -> scanner.closeups(plan, triggers), format);
    }

    private String nothingToSearch() {
        Span first = plan.spans().get(0);
        return String.format(
                Locale.ROOT,
                "%s%s holds nothing to search: the data are all NaN, zero, constant, filled in or marked unfit, or have no"
                        + " unbroken %.4g s, which this model needs. Check the recording. If it holds signals and no noise, give a spectrum with `psd`.",
                first.location(),
                request.recordings().size() > 1 ? ", like the other recordings," : "",
                first.layout(request.model()).shortestSeconds());
    }
}
