package org.tpopt.signals.hdf5;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.tpopt.api.Input;
import org.tpopt.api.Option;
import org.tpopt.api.Recording;
import org.tpopt.api.SignalReader;
import org.tpopt.api.SignalSource;
import org.tpopt.api.Spectrum;
import org.tpopt.api.Table;
import org.tpopt.signals.array.ChannelChoice;
import org.tpopt.signals.array.DatasetChoice;
import org.tpopt.signals.array.SpectrumChoice;

/** Any HDF5 file: plain arrays, and the series that PyCBC, GWpy and MLGWSC-1 store. */
public final class Hdf5Source implements SignalSource {
    @Override
    public String name() {
        return "hdf5";
    }

    @Override
    public String description() {
        return "HDF5 datasets: one signal a row, or series written by PyCBC, GWpy or MLGWSC-1";
    }

    @Override
    public List<Option<?>> options() {
        return DatasetChoice.OPTIONS;
    }

    @Override
    public boolean recognises(Input input) throws IOException {
        return Hdf5Signature.isIn(input);
    }

    @Override
    public boolean generic() {
        return true;
    }

    @Override
    public Optional<SignalReader> openSignals(Input input) throws IOException {
        return Optional.of(Hdf5File.with(input, file -> new PlainLayout(input, file).signals()));
    }

    @Override
    public List<Recording> openRecordings(Input input) throws IOException {
        return Hdf5File.with(input, file -> new PlainLayout(input, file).recordings(false));
    }

    @Override
    public List<Recording> openChannels(Input input) throws IOException {
        Input all = ChannelChoice.ofAll(input);
        return ChannelChoice.narrow(input, Hdf5File.with(all, file -> new PlainLayout(all, file).recordings(true)));
    }

    @Override
    public Map<String, Spectrum> openSpectra(Input input, Spectrum.Density density) throws IOException {
        return Hdf5File.with(
                input, file -> SpectrumChoice.read(input, new SpectrumLayout(input, file).spectra(), density));
    }

    @Override
    public Optional<Table> openTable(Input input, String key) throws IOException {
        return Hdf5File.with(input, file -> TableLayout.read(input, file, key));
    }
}
