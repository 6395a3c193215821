package org.tpopt.signals.hdf5;

import io.jhdf.api.Dataset;
import io.jhdf.api.Node;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Recording;
import org.tpopt.api.SignalReader;
import org.tpopt.signals.array.Columns;
import org.tpopt.signals.array.DatasetChoice;
import org.tpopt.signals.array.InstrumentNames;
import org.tpopt.signals.array.OwningReader;
import org.tpopt.signals.array.Sheet;
import org.tpopt.signals.array.SignalAligner;
import org.tpopt.signals.array.Values;

/** Decides which datasets of a file with no layout of its own are its signals or its recordings. */
record PlainLayout(Input input, Hdf5File file) {
    SignalReader signals() throws IOException {
        List<Dataset> arrays = arrays();
        if (file.findDataset("mass1").isPresent() && arrays.stream().allMatch(PlainLayout::isVector) && !chosen()) {
            throw new InputException(input.location() + " is a template bank: it holds parameters, not waveforms."
                    + " Make its waveforms with 'python -m tpopt_export --bank " + input.location() + " -o FILE'.");
        }
        if (arrays.size() > 1 && !chosen()) {
            // Labels or parameters may lie beside one matrix, and many PyCBC series may share a file.
            List<Dataset> matrices =
                    arrays.stream().filter(array -> !isVector(array)).toList();
            List<Dataset> series = series(arrays);
            if (matrices.size() == 1 && series.isEmpty()) {
                arrays = matrices;
                input.progress().note("Reading " + file.origin(arrays.get(0)) + ", its only matrix.");
            } else if (matrices.isEmpty() && !series.isEmpty()) {
                arrays = series;
            } else {
                throw DatasetChoice.unsettled(input.location(), describe(arrays));
            }
        }
        if (arrays.size() == 1) {
            SignalReader signals = sheet(arrays.get(0)).signals(input);
            return new OwningReader(signals, Optional.empty(), Optional.empty(), Optional.empty(), file.retain());
        }
        try (SignalAligner aligner = new SignalAligner(input)) {
            for (Dataset array : arrays) {
                aligner.add(
                        file.origin(array),
                        sheet(array).signals(SignalAligner.part(input, input.location(), input.progress())));
            }
            return aligner.finish();
        }
    }

    List<Recording> recordings(boolean allChannels) throws IOException {
        List<Dataset> arrays = arrays();
        List<Dataset> series = series(arrays);
        List<Recording> found = new ArrayList<>();
        List<String> instruments = new ArrayList<>();
        List<String> channels = new ArrayList<>();
        List<Hdf5Series> parts = parts(series.isEmpty() ? arrays : series, !series.isEmpty(), allChannels);
        for (Hdf5Series part : parts) {
            for (Recording recording :
                    allChannels ? part.sheet().channels(input) : part.sheet().recordings(input)) {
                String named = InstrumentNames.in(part.path() + " " + part.attribute());
                found.add(recording);
                instruments.add(named.isEmpty() ? recording.detector() : named);
                channels.add(part.channel(recording, parts.size() == 1));
                refuseOverlap(found, allChannels ? channels : instruments, series);
            }
        }
        List<Recording> recordings = new ArrayList<>();
        for (int i = 0; i < found.size(); i++) {
            recordings.add(new Hdf5Recording(found.get(i), instruments.get(i), channels.get(i), file.retain()));
        }
        return recordings;
    }

    private List<Hdf5Series> parts(List<Dataset> arrays, boolean clocked, boolean allChannels) throws IOException {
        if (!clocked) {
            String group = group(arrays.get(0));
            List<Dataset> neighbours = file.datasets(file.find(group).orElseThrow()).stream()
                    .filter(other -> isVector(other)
                            && Datasets.isArray(other)
                            && group(other).equals(group))
                    .toList();
            Optional<Dataset> times = Columns.times(input, neighbours, Dataset::getName)
                    .filter(vector -> arrays.stream().anyMatch(array -> isBeside(array, vector)));
            if (times.isPresent()
                    && arrays.stream().allMatch(array -> group(array).equals(group))) {
                Optional<Sheet> table = table(times.get(), arrays);
                if (table.isPresent()) {
                    return List.of(new Hdf5Series(group, "", table.get()));
                }
            }
            boolean alike = arrays.stream()
                    .allMatch(array ->
                            isVector(array) && array.getSize() == arrays.get(0).getSize());
            if (arrays.size() > 1 && !(allChannels && alike)) {
                throw DatasetChoice.unsettled(input.location(), describe(arrays));
            }
            if (arrays.get(0).getAttribute(SpectrumLayout.INDEX) != null) {
                throw new InputException(file.origin(arrays.get(0)) + " lists its own axis, with no unit. If it is a"
                        + " frequency series, give it with `psd FILE` or `asd FILE`; if a recording, save its times"
                        + " beside it as a dataset named 'time'.");
            }
        }
        List<Hdf5Series> parts = new ArrayList<>();
        for (Dataset array : arrays) {
            parts.add(new Hdf5Series(array.getPath(), Hdf5File.text(array, "channel"), sheet(array)));
        }
        return parts;
    }

    /** A vector of times, with those of the arrays that lie beside it as channels. */
    private Optional<Sheet> table(Dataset times, List<Dataset> arrays) throws IOException {
        String unit = Hdf5File.text(times, "unit") + " " + Hdf5File.text(times, "units");
        List<String> names = new ArrayList<>(
                List.of(unit.isBlank() ? times.getName() : "time (" + unit.replaceAll("[0-9]", "") + ")"));
        List<Values> columns = new ArrayList<>(List.of(Datasets.values(file, times)));
        for (Dataset array : arrays) {
            if (isBeside(array, times)) {
                names.add(array.getName());
                columns.add(Datasets.values(file, array));
            }
        }
        return Columns.sheet(input.location(), names, columns, times.getSize());
    }

    private Sheet sheet(Dataset array) throws IOException {
        if (SpectrumLayout.isFrequencySeries(array)) {
            throw new InputException(file.origin(array) + " is a frequency series. If it is a noise spectrum, give it"
                    + " with `psd FILE` or `asd FILE`; if a signal, save its inverse transform.");
        }
        // GWpy stores x0 and dx in the unit of the axis.
        return Datasets.sheet(file, array).withClockIn(Hdf5File.text(array, "xunit"));
    }

    /** Two series of one name at one time are different channels, and only the user knows which is meant. */
    private void refuseOverlap(List<Recording> found, List<String> names, List<Dataset> series) {
        int last = found.size() - 1;
        for (int i = 0; i < last; i++) {
            if (names.get(i).equals(names.get(last))
                    && Math.abs(found.get(i).start() - found.get(last).start()) < 1e-6) {
                throw DatasetChoice.unsettled(input.location(), describe(series));
            }
        }
    }

    private boolean chosen() {
        return input.options().find(DatasetChoice.DATASET).isPresent();
    }

    private List<Dataset> arrays() {
        String name = input.options().find(DatasetChoice.DATASET).orElse("/");
        Node top = file.find(name)
                .orElseThrow(() -> DatasetChoice.missing(input.location(), name, describe(file.datasets(file.root()))));
        List<Dataset> all = file.datasets(top);
        List<Dataset> arrays =
                all.size() == 1 ? all : all.stream().filter(Datasets::isArray).toList();
        if (arrays.isEmpty()) {
            throw DatasetChoice.unsettled(input.location(), List.of());
        }
        return arrays;
    }

    private List<Dataset> series(List<Dataset> arrays) {
        return arrays.stream()
                .filter(array -> isVector(array)
                        && !SpectrumLayout.isFrequencySeries(array)
                        && Datasets.clock(file, array).isPresent())
                .toList();
    }

    /** Whether an array is another vector of the same length in the same group. */
    static boolean isBeside(Dataset array, Dataset vector) {
        return isVector(array)
                && array.getSize() == vector.getSize()
                && group(array).equals(group(vector))
                && !array.getPath().equals(vector.getPath());
    }

    private static String group(Dataset array) {
        return array.getPath().substring(0, array.getPath().lastIndexOf('/') + 1);
    }

    static boolean isVector(Dataset array) {
        return array.getDimensionsAsLong().length == 1;
    }

    private static List<String> describe(List<Dataset> arrays) {
        return arrays.stream()
                .map(array -> DatasetChoice.describe(Hdf5File.name(array), array.getDimensionsAsLong()))
                .toList();
    }
}
