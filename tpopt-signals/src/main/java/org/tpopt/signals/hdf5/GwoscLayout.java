package org.tpopt.signals.hdf5;

import io.jhdf.api.Dataset;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Recording;
import org.tpopt.signals.array.Clock;
import org.tpopt.signals.array.Grid;
import org.tpopt.signals.array.GridRecording;
import org.tpopt.signals.array.InstrumentNames;
import org.tpopt.signals.quality.BitMask;
import org.tpopt.signals.quality.MaskLayout;
import org.tpopt.signals.quality.Vetoes;

/** A GWOSC file: the strain, and masks that give the quality flags and the hardware injections of each second. */
final class GwoscLayout {
    private static final String STRAIN = "strain/Strain";
    private static final String MASKS = "quality/";

    private GwoscLayout() {}

    static boolean describes(Hdf5File file) {
        return file.findDataset(STRAIN).isPresent();
    }

    static Recording recording(Input input, Hdf5File file) throws IOException {
        Dataset strain = file.dataset(STRAIN);
        Clock clock = Datasets.clock(file, strain)
                .orElseThrow(() -> new InputException(file.origin(strain) + " lacks the attribute Xspacing."
                        + " Download it again, or read it with `source hdf5` `dataset=" + STRAIN + "` `rate HZ`."));
        String instrument = InstrumentNames.in(String.join(" ", words(file, "meta/Detector")), input);
        Grid grid = Grid.rowMajor(Datasets.values(file, strain), strain.getSize(), 1);
        Recording samples = new GridRecording(grid, instrument, clock);
        Vetoes vetoes = new Vetoes(input, input.location());
        vetoes.add(
                () -> mask(file, "simple/DQmask", "simple/DQShortnames", MaskLayout.GWOSC_QUALITY, samples),
                () -> mask(
                        file, "injections/Injmask", "injections/InjShortnames", MaskLayout.GWOSC_INJECTIONS, samples));
        return new Hdf5Recording(vetoes.apply(samples), instrument, instrument, file.retain());
    }

    private static Optional<BitMask> mask(Hdf5File file, String path, String names, MaskLayout layout, Recording strain)
            throws IOException {
        Optional<Dataset> found = file.findDataset(MASKS + path);
        // An injection mask that was never written says nothing, whereas such a quality mask would fail every second.
        if (found.isEmpty() || (layout == MaskLayout.GWOSC_INJECTIONS && isUnwritten(file, found.get()))) {
            return Optional.empty();
        }
        Dataset mask = found.get();
        Clock clock = Datasets.clock(file, mask).orElse(new Clock(strain.start(), 1));
        Grid grid = Grid.rowMajor(Datasets.values(file, mask), Math.min(mask.getSize(), strain.length()), 1);
        Recording entries = new GridRecording(grid, "", clock);
        return Optional.of(new BitMask(layout, words(file, MASKS + names), List.of(entries)));
    }

    private static List<String> words(Hdf5File file, String path) {
        return file.findDataset(path)
                .filter(dataset -> !isUnwritten(file, dataset))
                .map(GwoscLayout::words)
                .orElse(List.of());
    }

    private static boolean isUnwritten(Hdf5File file, Dataset dataset) {
        return ((Hdf5Dataset) dataset).isUnwritten(file.origin(dataset));
    }

    private static List<String> words(Dataset dataset) {
        Object data = dataset.getSize() <= Long.SIZE ? dataset.getData() : "";
        String[] words = data instanceof String[] many ? many : new String[] {String.valueOf(data)};
        return Arrays.stream(words).map(String::strip).toList();
    }
}
