package org.tpopt.signals.edf;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Mark;
import org.tpopt.api.Option;
import org.tpopt.api.Recording;
import org.tpopt.api.SignalSource;
import org.tpopt.signals.array.ChannelChoice;
import org.tpopt.signals.array.Clock;
import org.tpopt.signals.array.Grid;
import org.tpopt.signals.array.GridRecording;
import org.tpopt.signals.array.Sheet;
import org.tpopt.signals.array.Spill;
import org.tpopt.signals.array.StoredArray;
import org.tpopt.signals.array.Values;
import org.tpopt.signals.io.FileContent;

/** EDF, EDF+ and their 24-bit twin BDF. Samples are in the physical unit that the header gives. */
public final class EdfSource implements SignalSource {
    @Override
    public String name() {
        return "edf";
    }

    @Override
    public String description() {
        return "EDF, EDF+ and BDF: channels at their own rates, and annotations as marks";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(Sheet.CHANNEL);
    }

    @Override
    public boolean recognises(Input input) throws IOException {
        return EdfHeader.isOne(FileContent.head(input, EdfHeader.BLOCK));
    }

    @Override
    public List<Recording> openRecordings(Input input) throws IOException {
        return ChannelChoice.requireOne(input, openChannels(input));
    }

    @Override
    public List<Recording> openChannels(Input input) throws IOException {
        try (FileChannel file = Spill.unzipped(input.path())) {
            EdfHeader header = new EdfHeader(input.location(), file);
            Values stored = new StoredArray(
                            input.location(),
                            new long[] {header.records, header.samplesInRecord},
                            header.type,
                            ByteOrder.LITTLE_ENDIAN)
                    .map(file, header.bytes);
            List<EdfAnnotations.Unbroken> runs = new EdfAnnotations(header, file).runs();
            List<Recording> recordings = new ArrayList<>();
            for (EdfHeader.EdfSignal signal : header.signals) {
                for (EdfAnnotations.Unbroken run : signal.isAnnotations() ? List.<EdfAnnotations.Unbroken>of() : runs) {
                    Grid all = Grid.rowMajor(
                            physical(stored, signal, header.samplesInRecord), header.records * signal.samples(), 1);
                    recordings.add(new GridRecording(
                            all.rows(run.first() * signal.samples(), run.count() * signal.samples()),
                            signal.label(),
                            signal.label(),
                            Clock.ofStep(
                                    input.location(),
                                    header.start.orElse(0) + run.onset(),
                                    header.recordSeconds / signal.samples()),
                            header.start.isPresent()));
                }
            }
            if (recordings.isEmpty()) {
                throw new InputException(input.location()
                        + " holds only annotations. Give it as `marks FILE`, with the file of the signals.");
            }
            return ChannelChoice.narrow(input, recordings);
        }
    }

    @Override
    public Optional<List<Mark>> openMarks(Input input) throws IOException {
        try (FileChannel file = Spill.unzipped(input.path())) {
            return Optional.of(new EdfAnnotations(new EdfHeader(input.location(), file), file).marks());
        }
    }

    /** One signal's samples, which lie in a run in each record. */
    private static Values physical(Values stored, EdfHeader.EdfSignal signal, long samplesInRecord) {
        return (first, stride, count, into, offset) -> {
            for (int done = 0; done < count; ) {
                long sample = first + done * stride;
                long within = sample % signal.samples();
                int size = stride == 1 ? (int) Math.min(count - done, signal.samples() - within) : 1;
                stored.read(
                        sample / signal.samples() * samplesInRecord + signal.first() + within,
                        1,
                        size,
                        into,
                        offset + done);
                done += size;
            }
            for (int i = offset; i < offset + count; i++) {
                into[i] = signal.zero() + signal.gain() * into[i];
            }
        };
    }
}
