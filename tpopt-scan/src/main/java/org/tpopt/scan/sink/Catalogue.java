package org.tpopt.scan.sink;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.Function;
import org.tpopt.api.InputException;
import org.tpopt.api.Spectrum;
import org.tpopt.report.CsvWriter;
import org.tpopt.report.Numbers;
import org.tpopt.scan.Event;
import org.tpopt.scan.Interval;
import org.tpopt.scan.condition.Caveat;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.model.MarkedModel;
import org.tpopt.scan.optimise.MarkCloseup;
import org.tpopt.scan.optimise.MarkMatch;
import org.tpopt.scan.rank.MarkTrigger;
import org.tpopt.scan.read.Dates;
import org.tpopt.scan.read.InputFacts;

/**
 * The results of a scan of several channels with a model from marks. Its triggers are the catalogue: there are no
 * separate instruments to make events of.
 *
 * @param searched for each of the model's channels, the times at which it took part
 * @param caveats for each of them, in the model's order, its faults
 * @param recorded when any channel was recorded
 * @param closeups reads the data around a trigger again
 */
public record Catalogue(
        MarkedModel model,
        List<MarkTrigger> triggers,
        SortedMap<String, List<Interval>> searched,
        List<List<Caveat>> caveats,
        List<Interval> recorded,
        List<String> problems,
        InputFacts inputs,
        Function<MarkMatch, List<MarkCloseup>> closeups)
        implements Results {
    private static final String COLUMNS =
            "time,detector,snr,stat,reduced_chisq,phase,template,label,amplitude,correlation,channels,date";

    boolean dated() {
        return inputs.dated();
    }

    /** When any channel took part. */
    List<Interval> searchedInAny() {
        return Intervals.union(searched.values().stream().flatMap(List::stream).toList());
    }

    @Override
    public List<Event> events() {
        return List.of();
    }

    @Override
    public List<String> warnings() {
        return new CatalogueWarnings(this).all();
    }

    @Override
    public List<Interval> gated(String channel) {
        return List.of();
    }

    @Override
    public Optional<Spectrum> spectrum(String channel) {
        return Optional.empty();
    }

    @Override
    public List<String> summary() {
        return CatalogueReport.summary(this);
    }

    @Override
    public String report() {
        return CatalogueReport.html(this);
    }

    @Override
    public void writeTriggers(CsvWriter table) {
        table.header(List.of(COLUMNS.split(",", -1)));
        for (MarkTrigger trigger : triggers) {
            CsvOutputs.measurement(trigger, table)
                    .index(trigger.match().template())
                    .text(trigger.label())
                    .number((float) trigger.amplitude())
                    .verbatim(Numbers.decimals(trigger.match().correlation(), 4))
                    .index(trigger.match().channels())
                    .verbatim(dated() ? Dates.show(trigger.time(), true) : "")
                    .endRow();
        }
    }

    /** A dataset for each column of numbers, and the labels. */
    @Override
    public void writeTriggersAsHdf5(Path file) throws IOException {
        Hdf5Outputs.write(file, root -> {
            Hdf5Outputs.put(root, "time", triggers, MarkTrigger::time);
            Hdf5Outputs.put(root, "snr", triggers, MarkTrigger::snr);
            Hdf5Outputs.put(root, "stat", triggers, MarkTrigger::stat);
            Hdf5Outputs.put(root, "reduced_chisq", triggers, MarkTrigger::reducedChiSquared);
            Hdf5Outputs.put(root, "phase", triggers, MarkTrigger::phase);
            Hdf5Outputs.put(root, "amplitude", triggers, MarkTrigger::amplitude);
            Hdf5Outputs.put(
                    root, "correlation", triggers, trigger -> trigger.match().correlation());
            Hdf5Outputs.putInts(
                    root, "template", triggers, trigger -> trigger.match().template());
            Hdf5Outputs.putInts(
                    root, "channels", triggers, trigger -> trigger.match().channels());
            if (triggers.stream().anyMatch(trigger -> !trigger.label().isEmpty())) {
                root.putDataset(
                        "label", triggers.stream().map(MarkTrigger::label).toArray(String[]::new));
            }
        });
    }

    @Override
    public void writeEvents(CsvWriter table) {
        throw noEvents();
    }

    @Override
    public void writeEventsAsHdf5(Path file) {
        throw noEvents();
    }

    private static InputException noEvents() {
        return new InputException("A model from marks has no events to write. Its triggers are the catalogue.");
    }

    @Override
    public void writeBackground(Path file) {
        throw new InputException("A model from marks has no background to write to " + file + ".");
    }
}
