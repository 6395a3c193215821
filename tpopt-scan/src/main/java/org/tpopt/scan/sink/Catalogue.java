package org.tpopt.scan.sink;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import org.tpopt.api.InputException;
import org.tpopt.api.Spectrum;
import org.tpopt.report.CsvWriter;
import org.tpopt.report.Numbers;
import org.tpopt.scan.Event;
import org.tpopt.scan.Interval;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.model.MarkedModel;
import org.tpopt.scan.optimise.MarkCloseup;
import org.tpopt.scan.optimise.MarkMatch;
import org.tpopt.scan.rank.MarkTrigger;
import org.tpopt.scan.read.Channels;
import org.tpopt.scan.read.Dates;

/**
 * The results of a scan of several channels with a model from marks. Its triggers are the catalogue: there are no
 * separate instruments to make events of.
 *
 * @param searched for each of the model's channels, the times at which it took part
 * @param recorded when any channel was recorded
 * @param notes what the sources said of the inputs
 * @param dated whether times are Unix seconds
 * @param closeups reads the data around a trigger again
 */
public record Catalogue(
        MarkedModel model,
        List<MarkTrigger> triggers,
        SortedMap<String, List<Interval>> searched,
        List<Interval> recorded,
        List<String> problems,
        List<String> notes,
        boolean dated,
        Function<MarkMatch, List<MarkCloseup>> closeups)
        implements Results {
    private static final String COLUMNS =
            "time,detector,snr,stat,reduced_chisq,phase,template,label,amplitude,correlation,channels,date";

    /** A channel that misses this share of the searched time, or a recording that goes unsearched for it, is remarked on. */
    private static final double MUCH = 0.1;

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
        double seconds = Intervals.total(searchedInAny());
        List<String> absent = channelsThat(share -> share == 0, seconds);
        List<String> patchy = channelsThat(share -> share > 0 && share < 1 - MUCH, seconds);
        List<String> warnings = new ArrayList<>();
        if (!absent.isEmpty()) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "%d of the model's %d channels are missing, dead, or sampled too slowly, so faint signals may be missed: %s.",
                    absent.size(),
                    searched.size(),
                    Channels.listed(absent)));
        }
        if (!patchy.isEmpty()) {
            warnings.add(
                    "These channels have gaps, or are dead, for over a tenth of the time, when the others were searched without them: "
                            + Channels.listed(patchy) + ".");
        }
        double share = seconds / Intervals.total(recorded);
        if (share < 1 - MUCH) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "Only %.0f%% of the recorded time was searched. Each end and each gap costs %.3g s.",
                    100 * share,
                    model.layout().padded() / model.sampleRate()));
        }
        if (model.likeness().isStereotyped() && triggers.size() < MUCH * seconds / model.usualInterval()) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "The marks came every %.3g s, but these triggers are far fewer. In the model, %s,"
                            + " so if the gain, the units or the sensors have changed, fit it to marks in this recording, or with `any-amplitude`.",
                    model.usualInterval(),
                    model.likeness().amplitudes()));
        }
        return warnings;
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
                    .verbatim(dated ? Dates.show(trigger.time(), true) : "")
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

    private List<String> channelsThat(DoublePredicate tookPart, double seconds) {
        return searched.entrySet().stream()
                .filter(channel -> tookPart.test(Intervals.total(channel.getValue()) / seconds))
                .map(Map.Entry::getKey)
                .toList();
    }
}
