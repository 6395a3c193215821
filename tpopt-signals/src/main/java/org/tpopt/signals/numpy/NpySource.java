package org.tpopt.signals.numpy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Option;
import org.tpopt.api.Recording;
import org.tpopt.api.SignalReader;
import org.tpopt.api.SignalSource;
import org.tpopt.api.Spectrum;
import org.tpopt.signals.array.Sheet;
import org.tpopt.signals.array.SpectrumChoice;
import org.tpopt.signals.array.StoredArray;
import org.tpopt.signals.array.StoredSpectrum;
import org.tpopt.signals.array.Values;
import org.tpopt.signals.io.FileContent;

/** One NumPy array. The file is mapped, so little-endian float32 rows reach the caller in a single copy. */
public final class NpySource implements SignalSource {
    @Override
    public String name() {
        return "npy";
    }

    @Override
    public String description() {
        return "a NumPy array of any real type: one signal a row, a bare recording, or a PyCBC series";
    }

    @Override
    public List<Option<?>> options() {
        return Sheet.OPTIONS;
    }

    @Override
    public boolean recognises(Input input) throws IOException {
        return FileContent.head(input, NpyHeader.MAGIC.length()).equals(NpyHeader.MAGIC);
    }

    @Override
    public Optional<SignalReader> openSignals(Input input) throws IOException {
        return Optional.of(sheet(input, header(input)).signals(input));
    }

    @Override
    public List<Recording> openRecordings(Input input) throws IOException {
        return sheet(input, header(input)).recordings(input);
    }

    @Override
    public List<Recording> openChannels(Input input) throws IOException {
        return sheet(input, header(input)).channels(input);
    }

    @Override
    public Map<String, Spectrum> openSpectra(Input input, Spectrum.Density density) throws IOException {
        String origin = input.location();
        NpyHeader header = header(input);
        long[] shape = header.shape();
        if (shape.length != 2 || shape[1] != 2 || header.numberType().isEmpty()) {
            throw new InputException(origin + " is not an N x 2 array of real numbers: its shape is "
                    + Arrays.toString(shape) + ". Save a column of frequencies and one of densities, as PyCBC's"
                    + " FrequencySeries.save does.");
        }
        Sheet sheet = sheet(input, header);
        long claimed =
                header.bytes() + 2 * shape[0] * header.requireNumbers(origin).bytes();
        // A gzipped array was held to its claim as it was unpacked.
        if (!FileContent.gzipped(input.path()) && Files.size(input.path()) > claimed) {
            throw new InputException(
                    origin + " holds more than the " + shape[0] + " rows that it claims. Save it again.");
        }
        return SpectrumChoice.read(input, StoredSpectrum.ofTable(origin, sheet.grid(), List.of()), density);
    }

    private static NpyHeader header(Input input) throws IOException {
        try (InputStream in = FileContent.open(input.path())) {
            return NpyHeader.read(input.location(), in);
        }
    }

    private static Sheet sheet(Input input, NpyHeader header) throws IOException {
        String origin = input.location();
        Values values = new StoredArray(origin, header.shape(), header.requireNumbers(origin), header.order())
                .load(input.path(), header.bytes());
        return Sheet.of(origin, values, header.shape(), header.fortranOrder(), Optional.empty());
    }
}
