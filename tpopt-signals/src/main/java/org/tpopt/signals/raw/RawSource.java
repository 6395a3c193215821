package org.tpopt.signals.raw;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Option;
import org.tpopt.api.Options;
import org.tpopt.api.Recording;
import org.tpopt.api.SignalSource;
import org.tpopt.signals.array.Grid;
import org.tpopt.signals.array.Limits;
import org.tpopt.signals.array.NumberType;
import org.tpopt.signals.array.Sheet;
import org.tpopt.signals.array.Spill;
import org.tpopt.signals.array.StoredArray;
import org.tpopt.signals.array.Values;
import org.tpopt.signals.io.FileContent;
import org.tpopt.signals.text.Lines;

/** Samples with their channels interleaved and nothing to describe them, as Open Ephys and SpikeGLX write. */
public final class RawSource implements SignalSource {
    private static final Option<String> TYPE = Option.choice(
            "sample-type",
            "the type of a raw file's samples",
            "int8",
            "int16",
            "int24",
            "int32",
            "uint8",
            "uint16",
            "uint32",
            "float32",
            "float64");
    private static final Option<Integer> CHANNELS =
            Option.integer("channels", "how many channels a raw file interleaves", 1, Limits.CHANNELS);
    private static final Option<String> ORDER =
            Option.choice("byte-order", "that of a raw file", "little", "big").withDefault("little");
    private static final Option<Integer> HEADER = Option.integer(
                    "header-bytes", "the bytes before a raw file's samples", 0, Integer.MAX_VALUE)
            .withDefault(0);

    @Override
    public String name() {
        return "raw";
    }

    @Override
    public String description() {
        return "interleaved samples with no header, given their type, channel count and rate";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(TYPE, CHANNELS, ORDER, HEADER, Sheet.CHANNEL, Input.RATE, Sheet.START);
    }

    /** Only its name can tell. */
    @Override
    public boolean recognises(Input input) throws IOException {
        return input.location().matches("(?is).*\\.(bin|dat|raw|pcm)(\\.gz)?")
                && !FileContent.head(input, 1).isEmpty()
                && !Lines.isText(input);
    }

    @Override
    public boolean generic() {
        return true;
    }

    @Override
    public List<Recording> openRecordings(Input input) throws IOException {
        return sheet(input).recordings(Sheet.asDataColumns(input));
    }

    @Override
    public List<Recording> openChannels(Input input) throws IOException {
        return sheet(input).channels(Sheet.asDataColumns(input));
    }

    private static Sheet sheet(Input input) throws IOException {
        Options options = input.options();
        if (options.find(TYPE).isEmpty() || options.find(CHANNELS).isEmpty()) {
            throw new InputException(
                    input.location() + " is in no format that describes itself. If it holds raw interleaved samples,"
                            + " describe them, as with `sample-type=int16`, `channels=32` and `rate 30000`.");
        }
        NumberType type = NumberType.valueOf(options.get(TYPE).toUpperCase(Locale.ROOT));
        int channels = options.get(CHANNELS);
        try (FileChannel file = Spill.unzipped(input.path())) {
            long bytes = file.size() - options.get(HEADER);
            long row = (long) channels * type.bytes();
            if (bytes <= 0 || bytes % row != 0) {
                throw new InputException(
                        input.location() + " has " + Math.max(0, bytes)
                                + " bytes of samples, which are no whole number of rows of " + channels
                                + " channels of " + options.get(TYPE)
                                + ". Check `channels=N`, which counts a sync channel too, `sample-type=TYPE` and `header-bytes=N`.");
            }
            ByteOrder order = options.get(ORDER).equals("big") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
            Values stored = new StoredArray(input.location(), new long[] {bytes / row, channels}, type, order)
                    .map(file, options.get(HEADER));
            return new Sheet(
                    input.location(), Grid.rowMajor(stored, bytes / row, channels), List.of(), Optional.empty());
        }
    }
}
