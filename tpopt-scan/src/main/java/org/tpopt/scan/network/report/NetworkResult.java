package org.tpopt.scan.network.report;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.tpopt.api.InputException;
import org.tpopt.api.Spectrum;
import org.tpopt.report.Numbers;
import org.tpopt.scan.Event;
import org.tpopt.scan.Interval;
import org.tpopt.scan.Trigger;
import org.tpopt.scan.data.InputFacts;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.family.TemplateFamily;
import org.tpopt.scan.network.inject.Campaign;
import org.tpopt.scan.network.rank.Background;
import org.tpopt.scan.network.rank.InstrumentResult;
import org.tpopt.scan.network.rank.NetworkEvent;
import org.tpopt.scan.network.rank.RankedTrigger;
import org.tpopt.scan.output.Hdf5Outputs;
import org.tpopt.scan.output.OutputTable;
import org.tpopt.scan.output.Results;

/**
 * All that the outputs of a scan are written from.
 *
 * @param events in order of time
 * @param unfittedTimes those of the announced events that have no posterior, since no source fits them
 * @param background what they were judged by
 * @param backgroundFiles where that was read from; none if it is the run's own
 * @param problems a message for each input that could not be read, wholly or in part
 */
public record NetworkResult(
        TemplateFamily family,
        List<InstrumentResult> instruments,
        List<NetworkEvent> events,
        List<Double> unfittedTimes,
        Background background,
        List<Path> backgroundFiles,
        Optional<Campaign> campaign,
        List<String> problems,
        InputFacts inputs) {
    boolean dated() {
        return inputs.dated();
    }

    /** Every instrument's triggers, in order of time. */
    public List<RankedTrigger> triggers() {
        return instruments.stream()
                .flatMap(one -> one.triggers().stream())
                .sorted(Comparator.comparingDouble(Trigger::time))
                .toList();
    }

    List<NetworkEvent> announced() {
        return Significance.announced(events, instruments);
    }

    /** For messages; empty if the background is the run's own. */
    Optional<String> backgroundNames() {
        return backgroundFiles.stream()
                .findFirst()
                .map(first ->
                        first + (backgroundFiles.size() > 1 ? " with " + (backgroundFiles.size() - 1) + " more" : ""));
    }

    double coincidentSeconds() {
        return Intervals.total(InstrumentResult.coincident(instruments));
    }

    List<RankedTrigger> loudestTriggers(int count) {
        return OutputTable.loudest(triggers(), Trigger::stat, count);
    }

    /** Those of two or more instruments. */
    List<NetworkEvent> coincidences() {
        return events.stream().filter(event -> !event.isAlone()).toList();
    }

    /** Takes what reads the data around some triggers again, and the writer of the background. */
    public Results results(EventData data, Results.FileOutput backgroundOutput) {
        SortedMap<String, List<Interval>> searched = new TreeMap<>();
        Map<String, List<Interval>> gated = new TreeMap<>();
        Map<String, Spectrum> psds = new TreeMap<>();
        for (InstrumentResult one : instruments) {
            searched.put(one.instrument(), one.searched());
            gated.put(one.instrument(), one.gated());
            one.spectrum().ifPresent(psd -> psds.put(one.instrument(), psd));
        }
        return new Results(
                NetworkTables.triggers(this),
                Optional.of(new Results.Events(
                        NetworkTables.events(this),
                        backgroundOutput,
                        background.coincident()::table,
                        campaign.map(Campaign::table)
                                .map(table -> new Results.TableFile<>(table, file -> Hdf5Outputs.table(file, table))),
                        new CandidateFolders(this, data)::write,
                        (event, instrument) -> bestFit(data, event, instrument).whitened(family),
                        (event, instrument) -> bestFit(data, event, instrument).snrs())),
                searched,
                gated,
                psds,
                problems,
                Summary.warnings(this),
                () -> Summary.lines(this),
                () -> ScanReport.html(this, data),
                Optional.empty());
    }

    private BestFit bestFit(EventData data, Event event, String instrument) {
        NetworkEvent own = events.stream()
                .filter(event::equals)
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "The event at " + event.time() + " is of another scan. Give one of this one's."));
        return data.bestFits(own).stream()
                .filter(fit -> fit.instrument().equals(instrument))
                .findFirst()
                .orElseThrow(() -> new InputException(instrument + " did not see the event at "
                        + Numbers.decimals(event.time(), 4) + ", or has a glitch there. Ask for one of "
                        + own.heard().stream().map(Trigger::instrument).toList() + "."));
    }
}
