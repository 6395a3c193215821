package org.tpopt.scan.marks;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.tpopt.report.CsvWriter;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.Caveat;
import org.tpopt.scan.data.Dates;
import org.tpopt.scan.data.InputFacts;
import org.tpopt.scan.dsp.Intervals;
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
 * @param byChannel whether the triggers have their arrivals
 * @param plots reads the data around a trigger again
 */
record Catalogue(
        MarkedModel model,
        List<MarkMatch> triggers,
        SortedMap<String, List<Interval>> searched,
        List<List<Caveat>> caveats,
        List<Interval> recorded,
        boolean byChannel,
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

    /** With the digits of a float, since it may have any size. */
    static <T> Column<T> amplitudeColumn(ToDoubleFunction<T> amplitude) {
        return Column.number(
                "amplitude",
                amplitude,
                value -> new CsvWriter().number((float) value).toString().replace(",", ""));
    }

    Results results() {
        OutputTable<MarkMatch> table = new OutputTable<>(triggers, Column.<MarkMatch>ofTriggers())
                .with(
                        List.of(
                                Column.count("template", MarkMatch::template),
                                Column.text("label", MarkMatch::label),
                                amplitudeColumn(MarkMatch::amplitude),
                                Column.number("correlation", MarkMatch::correlation, 4),
                                Column.count("channels", MarkMatch::channels),
                                Column.text("date", trigger -> dated() ? Dates.show(trigger.time(), true) : "")),
                        "");
        // HDF5 has the columns of numbers, and the labels if there are any.
        boolean labelled =
                triggers.stream().anyMatch(trigger -> !trigger.label().isEmpty());
        OutputTable<MarkMatch> datasets = new OutputTable<>(
                triggers,
                table.columns().stream()
                        .filter(column -> column.type() != String.class
                                || (labelled && column.name().equals("label")))
                        .toList());
        return new Results(
                new Results.TableFile<>(table, file -> Hdf5Outputs.table(file, datasets)),
                Optional.empty(),
                searched,
                Map.of(),
                Map.of(),
                problems,
                warnings(),
                () -> CatalogueReport.summary(this),
                () -> CatalogueReport.html(this),
                byChannel ? Optional.of(new ArrivalOutputs(this).all()) : Optional.empty());
    }
}
