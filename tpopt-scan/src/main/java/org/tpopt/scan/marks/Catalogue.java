package org.tpopt.scan.marks;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.Function;
import org.tpopt.report.CsvWriter;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.condition.Caveat;
import org.tpopt.scan.data.read.Dates;
import org.tpopt.scan.data.read.InputFacts;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.marks.model.MarkedModel;
import org.tpopt.scan.marks.search.ChannelPlot;
import org.tpopt.scan.marks.search.MarkMatch;
import org.tpopt.scan.output.Column;
import org.tpopt.scan.output.Hdf5Outputs;
import org.tpopt.scan.output.OutputTable;
import org.tpopt.scan.output.Results;

/**
 * The results of a scan of several channels with a model from marks. Its triggers are the catalogue: there are no
 * separate instruments to make events of.
 *
 * @param searched for each of the model's channels, the times at which it took part
 * @param caveats for each of them, in the model's order, its faults
 * @param recorded when any channel was recorded
 * @param plots reads the data around a trigger again
 */
record Catalogue(
        MarkedModel model,
        List<MarkTrigger> triggers,
        SortedMap<String, List<Interval>> searched,
        List<List<Caveat>> caveats,
        List<Interval> recorded,
        List<String> problems,
        InputFacts inputs,
        Function<MarkMatch, List<ChannelPlot>> plots) {

    boolean dated() {
        return inputs.dated();
    }

    /** When any channel took part. */
    List<Interval> searchedInAny() {
        return Intervals.union(searched.values().stream().flatMap(List::stream).toList());
    }

    List<String> warnings() {
        return new CatalogueWarnings(this).all();
    }

    Results results() {
        OutputTable<MarkTrigger> table = new OutputTable<>(triggers, Column.<MarkTrigger>ofTriggers())
                .with(
                        List.of(
                                Column.count(
                                        "template", trigger -> trigger.match().template()),
                                Column.text("label", MarkTrigger::label),
                                Column.number(
                                        "amplitude",
                                        MarkTrigger::amplitude,
                                        amplitude -> new CsvWriter()
                                                .number((float) amplitude)
                                                .toString()
                                                .replace(",", "")),
                                Column.number(
                                        "correlation",
                                        trigger -> trigger.match().correlation(),
                                        4),
                                Column.count(
                                        "channels", trigger -> trigger.match().channels()),
                                Column.text("date", trigger -> dated() ? Dates.show(trigger.time(), true) : "")),
                        "");
        // HDF5 has the columns of numbers, and the labels if there are any.
        boolean labelled =
                triggers.stream().anyMatch(trigger -> !trigger.label().isEmpty());
        OutputTable<MarkTrigger> datasets = new OutputTable<>(
                triggers,
                table.columns().stream()
                        .filter(column -> column.type() != String.class
                                || (labelled && column.name().equals("label")))
                        .toList());
        return new Results(
                new Results.TableFile<>(table, file -> Hdf5Outputs.write(file, datasets::putInto)),
                Optional.empty(),
                searched,
                Map.of(),
                Map.of(),
                problems,
                warnings(),
                () -> CatalogueReport.summary(this),
                () -> CatalogueReport.html(this));
    }
}
