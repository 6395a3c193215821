package org.tpopt.scan.output;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.tpopt.api.Spectrum;
import org.tpopt.api.Table;
import org.tpopt.core.io.FileFormat;
import org.tpopt.report.CsvWriter;
import org.tpopt.scan.Event;
import org.tpopt.scan.Interval;
import org.tpopt.scan.Trigger;

/**
 * What a scan found, with any model. {@code ScanResult} exports it, and says what each part is.
 *
 * @param events empty if the model has no separate instruments to make them of
 * @param searched by instrument or channel, in order of name
 * @param byChannel present if each channel of a model from marks was measured by itself
 * @param gated of the instruments that are gated, as {@code psds} is of those that have one
 */
public record Results(
        TableFile<? extends Trigger> triggers,
        Optional<Events> events,
        SortedMap<String, List<Interval>> searched,
        Map<String, List<Interval>> gated,
        Map<String, Spectrum> psds,
        List<String> problems,
        List<String> warnings,
        Supplier<List<String>> summary,
        Supplier<String> report,
        Optional<ByChannel> byChannel) {

    /** Writes one file, whole or not at all. */
    public interface FileOutput {
        void write(Path file) throws IOException;
    }

    /**
     * The events, and all that is made of them.
     *
     * @param background writes what they were judged by, and {@code rates} gives its time slides
     * @param found what became of the injections, if there were any
     * @param whitened gives an event's data in one instrument, as {@code snrSeries} gives its SNRs
     */
    public record Events(
            TableFile<? extends Event> file,
            FileOutput background,
            Supplier<Table> rates,
            Optional<TableFile<?>> found,
            FileOutput candidates,
            BiFunction<Event, String, Table> whitened,
            BiFunction<Event, String, Table> snrSeries) {}

    /** Each trigger in each channel, and the writers of the seismologists' files that are made of that. */
    public record ByChannel(TableFile<?> file, FileOutput quakeMl, FileOutput differentialTimes) {}

    /** A table, with the writer of the HDF5 layout that its readers expect. */
    public record TableFile<T>(OutputTable<T> table, FileOutput hdf5) {
        /** Writes CSV, or HDF5 if the name asks for it. */
        public void write(Path file) throws IOException {
            if (FileFormat.of(file, FileFormat.TEXT, FileFormat.HDF5) == FileFormat.HDF5) {
                hdf5.write(file);
            } else {
                CsvWriter.write(file, table::writeCsv);
            }
        }
    }

    /** The searched times. In HDF5, each instrument has a group. */
    public TableFile<Map.Entry<String, Interval>> searchedTable() {
        return new TableFile<>(
                new OutputTable<>(
                        searched.entrySet().stream()
                                .flatMap(one -> one.getValue().stream().map(times -> Map.entry(one.getKey(), times)))
                                .toList(),
                        List.of(
                                Column.text("detector", Map.Entry::getKey),
                                Column.number("start", row -> row.getValue().start(), 6),
                                Column.number("end", row -> row.getValue().end(), 6))),
                file -> Hdf5Outputs.write(
                        file,
                        root -> searched.forEach((instrument, times) ->
                                Hdf5Outputs.putSegments(root.putGroup(Hdf5Outputs.name(instrument)), times))));
    }
}
