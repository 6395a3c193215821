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
import org.tpopt.api.Spectrum;
import org.tpopt.signals.array.DatasetChoice;
import org.tpopt.signals.array.Grid;
import org.tpopt.signals.array.InstrumentNames;
import org.tpopt.signals.array.Listing;
import org.tpopt.signals.array.OwningReader;
import org.tpopt.signals.array.SignalAligner;
import org.tpopt.signals.array.StoredSpectrum;

/** Decides which datasets of a file with no layout of its own are its signals, its recordings or its spectrum. */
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
            SignalReader signals = Datasets.sheet(file, arrays.get(0)).signals(input);
            return new OwningReader(signals, Optional.empty(), Optional.empty(), file.retain());
        }
        try (SignalAligner aligner = new SignalAligner(input)) {
            for (Dataset array : arrays) {
                aligner.add(
                        file.origin(array),
                        Datasets.sheet(file, array)
                                .signals(SignalAligner.part(input, input.location(), input.progress())));
            }
            return aligner.finish();
        }
    }

    List<Recording> recordings() throws IOException {
        List<Dataset> arrays = arrays();
        List<Dataset> series = series(arrays);
        if (series.isEmpty() && arrays.size() > 1) {
            throw DatasetChoice.unsettled(input.location(), describe(arrays));
        }
        List<Recording> found = new ArrayList<>();
        List<String> instruments = new ArrayList<>();
        for (Dataset array : series.isEmpty() ? arrays : series) {
            for (Recording recording : Datasets.sheet(file, array).recordings(input)) {
                found.add(recording);
                instruments.add(InstrumentNames.in(array.getPath() + " " + Hdf5File.text(array, "channel"), input));
                refuseOverlap(found, instruments, series);
            }
        }
        List<Recording> recordings = new ArrayList<>();
        for (int i = 0; i < found.size(); i++) {
            recordings.add(new Hdf5Recording(found.get(i), instruments.get(i), file.retain()));
        }
        return recordings;
    }

    /** The file's one real series with a step in frequency, as PyCBC saves it. */
    Spectrum spectrum() throws IOException {
        List<Dataset> found = file.datasets(file.root()).stream()
                .filter(array -> Hdf5File.number(array, Datasets.FREQUENCY_STEP).isPresent()
                        && Datasets.isArray(array)
                        && isVector(array))
                .toList();
        if (found.size() != 1) {
            throw new InputException(input.location() + " holds " + found.size() + " real series with a delta_f"
                    + (found.isEmpty() ? "" : ": " + Listing.of(describe(found)))
                    + ". A spectrum is one: save it in a file of its own, as PyCBC's FrequencySeries.save does.");
        }
        Dataset series = found.get(0);
        return StoredSpectrum.ofStep(
                file.origin(series),
                Grid.rowMajor(Datasets.values(file, series), series.getSize(), 1),
                Hdf5File.number(series, Datasets.FREQUENCY_STEP).orElseThrow());
    }

    /** Two series of one instrument at one time are different channels, and only the user knows which is the strain. */
    private void refuseOverlap(List<Recording> found, List<String> instruments, List<Dataset> series) {
        int last = found.size() - 1;
        for (int i = 0; i < last; i++) {
            if (instruments.get(i).equals(instruments.get(last))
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
                .filter(array -> isVector(array) && Datasets.clock(file, array).isPresent())
                .toList();
    }

    private static boolean isVector(Dataset array) {
        return array.getDimensionsAsLong().length == 1;
    }

    private static List<String> describe(List<Dataset> arrays) {
        return arrays.stream()
                .map(array -> DatasetChoice.describe(Hdf5File.name(array), array.getDimensionsAsLong()))
                .toList();
    }
}
