package org.tpopt.signals.wav;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.List;
import java.util.Optional;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Option;
import org.tpopt.api.Recording;
import org.tpopt.api.SignalReader;
import org.tpopt.api.SignalSource;
import org.tpopt.signals.array.Clock;
import org.tpopt.signals.array.Grid;
import org.tpopt.signals.array.NumberType;
import org.tpopt.signals.array.Sheet;
import org.tpopt.signals.array.SignalAligner;
import org.tpopt.signals.array.Spill;
import org.tpopt.signals.array.StoredArray;
import org.tpopt.signals.array.Values;
import org.tpopt.signals.io.FileContent;

/** A WAV file. PCM is scaled to run from -1 to 1, so that clips of any depth can be compared. */
public final class WavSource implements SignalSource {
    static final Option<Boolean> TO_END = Option.flag(
                    "to-end", "read samples to the end of the file, whatever length its header gives")
            .withDefault(false);

    @Override
    public String name() {
        return "wav";
    }

    @Override
    public String description() {
        return "WAV audio, PCM or floating point: a recording, or one signal";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(Sheet.CHANNEL, Sheet.START, TO_END, SignalAligner.ALIGN, SignalAligner.LENGTH);
    }

    @Override
    public boolean recognises(Input input) throws IOException {
        return FileContent.head(input, WavHeader.MAGIC_BYTES).matches(WavHeader.MAGIC);
    }

    @Override
    public Optional<SignalReader> openSignals(Input input) throws IOException {
        return Optional.of(sheet(input).signals(Sheet.asDataColumns(input)));
    }

    @Override
    public List<Recording> openRecordings(Input input) throws IOException {
        return sheet(input).recordings(Sheet.asDataColumns(input));
    }

    @Override
    public List<Recording> openChannels(Input input) throws IOException {
        return allChannels(input).channels(Sheet.asDataColumns(input));
    }

    private static Sheet sheet(Input input) throws IOException {
        Sheet all = allChannels(input);
        Grid one = all.grid().columns(channel(input, (int) all.grid().columns()), 1);
        return new Sheet(all.origin(), one, List.of(), all.clock());
    }

    private static Sheet allChannels(Input input) throws IOException {
        try (FileChannel file = Spill.unzipped(input.path())) {
            WavHeader header = new WavHeader(input, file);
            WavFormat format = header.format();
            long[] shape = {header.samples(), format.channels()};
            Values stored =
                    new StoredArray(input.location(), shape, format.type(), format.order()).map(file, header.offset());
            Grid all = Grid.rowMajor(format.isPcm() ? scaled(stored, format.type()) : stored, shape[0], shape[1]);
            Clock clock = new Clock(input.options().find(Sheet.START).orElse(0.0), format.rate());
            return new Sheet(input.location(), all, List.of(), Optional.of(clock));
        }
    }

    private static int channel(Input input, int channels) {
        if (channels == 1) {
            return 0;
        }
        String chosen = input.options().find(Sheet.CHANNEL).orElse("").strip();
        int number = chosen.matches("[0-9]{1,5}") ? Integer.parseInt(chosen) : 0;
        if (number < 1 || number > channels) {
            throw new InputException(input.location() + " has " + channels + " channels"
                    + (chosen.isEmpty() ? "" : ", and none is '" + chosen + "'")
                    + ". Choose one with `channel=NUMBER`, from 1, which is the left.");
        }
        return number - 1;
    }

    private static Values scaled(Values stored, NumberType type) {
        double fullScale = Math.scalb(1.0, Byte.SIZE * type.bytes() - 1);
        double silence = type == NumberType.UINT8 ? fullScale : 0;
        return (first, stride, count, into, offset) -> {
            stored.read(first, stride, count, into, offset);
            for (int i = offset; i < offset + count; i++) {
                into[i] = (into[i] - silence) / fullScale;
            }
        };
    }
}
