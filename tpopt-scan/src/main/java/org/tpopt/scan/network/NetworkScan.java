package org.tpopt.scan.network;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.tpopt.api.Compute;
import org.tpopt.api.InputException;
import org.tpopt.api.Progress;
import org.tpopt.api.Sources;
import org.tpopt.scan.data.Span;
import org.tpopt.scan.data.SpanLayout;
import org.tpopt.scan.data.SpanPlan;
import org.tpopt.scan.family.TemplateFamily;
import org.tpopt.scan.gw.SourcePosterior;
import org.tpopt.scan.network.inject.Campaign;
import org.tpopt.scan.network.inject.InjectionFile;
import org.tpopt.scan.network.rank.AstroProbability;
import org.tpopt.scan.network.rank.Background;
import org.tpopt.scan.network.rank.BackgroundFile;
import org.tpopt.scan.network.rank.EventFinder;
import org.tpopt.scan.network.rank.InstrumentResult;
import org.tpopt.scan.network.rank.NetworkEvent;
import org.tpopt.scan.network.rank.Ranking;
import org.tpopt.scan.network.report.CandidateFolders;
import org.tpopt.scan.network.report.NetworkResult;
import org.tpopt.scan.network.report.Significance;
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
    private final SearchPass plain;

    NetworkScan(NetworkPipeline pipeline, ScanSettings settings, Compute compute, Progress progress) {
        this.pipeline = pipeline;
        this.settings = settings;
        this.compute = compute;
        this.progress = progress;
        family = pipeline.family;
        ranking = new Ranking(settings.ranking(), settings.options(), family);
        plan = SpanPlan.of(settings.recordings(), settings.selection(), pipeline.inputs, family, progress);
        for (Span span : plan.spans()) {
            SpanLayout layout = span.layout(family);
            settings.spans().checkBand(span.location(), layout.band(), layout.narrowestBand());
        }
        settings.spans().noteBand(family.band(), progress);
        plain = new SearchPass(pipeline, settings, ranking, plan.spans(), Optional.empty());
    }

    @Override
    public Pipeline.Outline outline() {
        return new Pipeline.Outline(plan.instruments(), plan.spans().size(), plan.problems());
    }

    @Override
    public void checkCandidates() {
        CandidateFolders.checkSuits(family, plan.instruments());
    }

    @Override
    public Results run(TaskRunner runner) {
        NetworkResult result = result(runner);
        return result.results(
                new EventReader(pipeline, plan), file -> backgroundFile().write(file, result.background()));
    }

    NetworkResult result(TaskRunner runner) {
        checkPsdLabels();
        List<Background> given = backgroundFile().read(settings.backgrounds());
        Optional<InjectionFile> injections = injections();
        SearchPass.Searched searched = plain.run(runner, 0, 1);
        List<InstrumentResult> found = searched.found();
        List<String> problems = new ArrayList<>(plan.problems());
        problems.addAll(searched.problems());
        if (found.stream().allMatch(one -> one.searched().isEmpty())) {
            throw new InputException(problems.stream().findFirst().orElseGet(this::nothingToSearch));
        }
        EventFinder finder = new EventFinder(family, ranking, found, searched.followUps(), compute);
        Optional<Background> saved =
                given.isEmpty() ? Optional.empty() : Optional.of(Background.combined(given, found));
        EventFinder.RatedEvents rated = saved.filter(background -> !background.holds(found))
                .map(finder::by)
                .orElseGet(() -> finder.byOwnSlides(settings.spans().completeFrom(), saved, progress));
        AstroProbability probability = new AstroProbability(
                rated.events(),
                InstrumentResult.searchedSeconds(found),
                rated.background().leastFar(),
                family.signalWindow());
        Optional<Campaign> campaign = injections.map(file -> {
            SearchPass.Searched again = injected(file).run(runner, 0, 1);
            problems.addAll(again.problems());
            List<NetworkEvent> events = finder.withSignals(again.found(), again.followUps())
                    .by(rated.background())
                    .events();
            return Campaign.of(file, family, found, rated.events(), completed(events, probability::ifAdded, Map.of()));
        });
        // A delay that the user has set says that the clocks or the places are not the observatories' own.
        List<NetworkEvent> sampled =
                settings.maxDelay().isPresent() ? List.of() : Significance.announced(rated.events(), found);
        Map<NetworkEvent, Optional<SourcePosterior>> posteriors =
                pipeline.posteriors.sample(sampled, plan, runner, problems);
        return new NetworkResult(
                family,
                found.stream()
                        .map(one -> one.withCaveats(rated.misfits().getOrDefault(one.instrument(), List.of())))
                        .toList(),
                completed(rated.events(), probability::of, posteriors),
                sampled.stream()
                        .filter(event -> posteriors.containsKey(event)
                                && posteriors.get(event).isEmpty())
                        .map(NetworkEvent::time)
                        .sorted()
                        .toList(),
                rated.background(),
                settings.backgrounds(),
                campaign,
                problems.stream().distinct().toList(),
                pipeline.inputs.facts());
    }

    private static List<NetworkEvent> completed(
            List<NetworkEvent> events,
            ToDoubleFunction<NetworkEvent> pAstro,
            Map<NetworkEvent, Optional<SourcePosterior>> posteriors) {
        return events.stream()
                .map(event -> event.withEstimates(
                        pAstro.applyAsDouble(event), posteriors.getOrDefault(event, Optional.empty())))
                .toList();
    }

    @Override
    public List<String> runPart(int index, int count, TaskRunner runner) {
        checkPsdLabels();
        // A background that the merge would refuse is refused now.
        backgroundFile().read(settings.backgrounds());
        List<SearchPass> passes = Stream.concat(Stream.of(plain), injections().map(this::injected).stream())
                .toList();
        boolean searched = passes.stream().allMatch(pass -> pass.isSearched(runner));
        List<String> problems = new ArrayList<>(plan.problems());
        passes.forEach(pass -> problems.addAll(
                searched ? pass.run(runner, index, count).problems() : pass.searchShare(runner, index, count)));
        progress.note(
                searched
                        ? "Finished share " + index + " of the follow-ups."
                        : "Finished "
                                + ScanTask.share(plan.spans(), index, count).size() + " of the scan's "
                                + outline().spans() + " spans.");
        return problems.stream().distinct().toList();
    }

    private SearchPass injected(InjectionFile file) {
        return new SearchPass(pipeline, settings, ranking, plan.spans(), Optional.of(file));
    }

    private Optional<InjectionFile> injections() {
        return settings.injections().map(path -> {
            for (String instrument : plan.instruments()) {
                if (!family.sources().isSite(instrument)) {
                    throw new InputException("Injections need each detector's response, but that of '" + instrument
                            + "' is not known. Label its recordings, as in H1=FILE, with H1, L1, V1, K1 or G1.");
                }
            }
            InjectionFile file = InjectionFile.read(
                    path,
                    new Sources(pipeline.setup.providers()),
                    family.band().within(settings.spans().band()));
            if (file.within(plan.spans(), family).isEmpty()) {
                throw new InputException(String.format(
                        Locale.ROOT,
                        "No injection of %s lies in the recordings: its first is at %.1f, and they start at %.1f. Draw some for their times.",
                        path,
                        file.waves().get(0).time(),
                        plan.spans().get(0).times().start()));
            }
            return file;
        });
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
