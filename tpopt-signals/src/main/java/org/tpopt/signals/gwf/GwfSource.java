package org.tpopt.signals.gwf;

import java.io.IOException;
import java.util.List;
import org.tpopt.api.Input;
import org.tpopt.api.Option;
import org.tpopt.api.Recording;
import org.tpopt.api.SignalSource;
import org.tpopt.signals.array.Sheet;
import org.tpopt.signals.io.FileContent;
import org.tpopt.signals.quality.Vetoes;

/**
 * Frame files of versions 6 to 9. A file is a header and a run of structures. Each frame, a FrameH, covers some
 * seconds and has a structure for each channel, which points to the FrVect that holds its samples. Opening a file
 * unpacks only its masks.
 */
public final class GwfSource implements SignalSource {
    static final Option<Boolean> SCALED = Option.flag(
            "scaled", "whether an ADC channel's slope and bias are applied; by default they are, except for LIGO's");

    static final Option<String> MASK = Option.text(
            "quality-channel",
            "the channel of quality flags, or one for each detector as in H1:A,L1:B; by default a known one");

    private final UnpackedVectors vectors = new UnpackedVectors();

    @Override
    public String name() {
        return "gwf";
    }

    @Override
    public String description() {
        return "frame files of LIGO, Virgo, KAGRA and GWOSC, with their quality and injection masks";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(Sheet.CHANNEL, MASK, Vetoes.QUALITY, Vetoes.INJECTIONS, SCALED);
    }

    @Override
    public boolean recognises(Input input) throws IOException {
        return FileContent.head(input, FrameBytes.MAGIC.length()).equals(FrameBytes.MAGIC);
    }

    @Override
    public List<Recording> openRecordings(Input input) throws IOException {
        return open(input, false);
    }

    @Override
    public List<Recording> openChannels(Input input) throws IOException {
        return open(input, true);
    }

    private List<Recording> open(Input input, boolean allChannels) throws IOException {
        ChannelNames names = new ChannelNames(input, allChannels);
        try (FrameFile file = new FrameFile(input)) {
            return file.read(bytes -> new FrameContents(input, names, file, bytes, vectors).recordings());
        }
    }
}
