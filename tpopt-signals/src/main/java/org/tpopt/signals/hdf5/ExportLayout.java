package org.tpopt.signals.hdf5;

import io.jhdf.api.Dataset;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.SignalReader;
import org.tpopt.api.Table;
import org.tpopt.signals.array.Columns;
import org.tpopt.signals.array.Grid;
import org.tpopt.signals.array.GridReader;
import org.tpopt.signals.array.Limits;
import org.tpopt.signals.array.OwningReader;
import org.tpopt.signals.array.Values;

/** The exporter's file, whose layout docs/exporter.md defines. */
final class ExportLayout {
    private static final String FORMAT = "tpopt-waveforms";
    private static final int VERSION = 2;

    private ExportLayout() {}

    static boolean describes(Hdf5File file) {
        return Hdf5File.text(file.root(), "format").equals(FORMAT);
    }

    static SignalReader signals(Input input, Hdf5File file) throws IOException {
        String origin = input.location();
        double version = Hdf5File.number(file.root(), "format_version").orElse(0.0);
        if (version > VERSION) {
            throw new InputException(origin + " is an export of version " + (long) version
                    + ", but this TpopT reads versions up to " + VERSION + ". Upgrade TpopT.");
        }
        double rate = Hdf5File.number(file.root(), "sample_rate").orElse(0.0);
        Optional<double[]> frequencies = version == VERSION ? frequencies(origin, file) : Optional.empty();
        Dataset signals = file.dataset(frequencies.isPresent() ? "spectra" : "signals");
        long[] shape = signals.getDimensionsAsLong();
        if ((version != 1 && version != VERSION) || shape.length != 2 || !(rate > 0 && Double.isFinite(rate))) {
            throw new InputException(
                    origin + " lacks the version, the rate or the matrix of signals of an export. Export it again.");
        }
        if (frequencies.isPresent() && shape[1] != 2L * frequencies.get().length) {
            throw new InputException(
                    origin + " does not have an amplitude and a phase at each frequency. Export it again.");
        }
        Limits.checkSignals(origin, shape[0], shape[1]);
        Grid grid = Grid.rowMajor(Datasets.values(file, signals), shape[0], shape[1]);
        Table parameters = parameters(origin, file, shape[0]);
        return new OwningReader(
                new GridReader(grid, OptionalDouble.of(rate)),
                Optional.of(parameters),
                frequencies,
                frequencies.isPresent() ? harmonics(file, shape) : Optional.empty(),
                file.retain());
    }

    /** Takes the shape of the dominant harmonic's spectra. */
    private static Optional<SignalReader> harmonics(Hdf5File file, long[] dominant) throws IOException {
        Optional<Dataset> stored = file.findDataset("harmonics");
        if (stored.isEmpty()) {
            return Optional.empty();
        }
        String origin = file.origin(stored.get());
        long[] shape = stored.get().getDimensionsAsLong();
        if (shape.length != 2 || shape[0] != dominant[0] || shape[1] % dominant[1] != 0) {
            throw new InputException(origin
                    + " must have a row for each signal, with each harmonic's amplitudes and phases. Export it again.");
        }
        Limits.checkSignals(origin, shape[0], shape[1]);
        Grid grid = Grid.rowMajor(Datasets.values(file, stored.get()), shape[0], shape[1]);
        return Optional.of(new GridReader(grid, OptionalDouble.empty()));
    }

    private static Optional<double[]> frequencies(String origin, Hdf5File file) throws IOException {
        Optional<Dataset> stored = file.findDataset("frequencies");
        if (stored.isEmpty()) {
            return Optional.empty();
        }
        Table column = Columns.table(
                origin,
                List.of("hertz"),
                List.of(Datasets.values(file, stored.get())),
                stored.get().getSize());
        return Optional.of(IntStream.range(0, column.rows())
                .mapToDouble(k -> column.get(k, 0))
                .toArray());
    }

    private static Table parameters(String origin, Hdf5File file, long rows) throws IOException {
        String listed = file.find("parameters")
                .map(group -> Hdf5File.text(group, "names"))
                .orElse("");
        List<String> names = listed.isEmpty() ? List.of() : List.of(listed.split(",", -1));
        List<Values> columns = new ArrayList<>();
        for (String name : names) {
            Dataset column = file.dataset("parameters/" + name);
            if (!Arrays.equals(column.getDimensionsAsLong(), new long[] {rows})) {
                throw new InputException(file.origin(column) + " does not have one value for each of the " + rows
                        + " signals. Export it again.");
            }
            columns.add(Datasets.values(file, column));
        }
        return Columns.table(origin, names, columns, rows);
    }
}
