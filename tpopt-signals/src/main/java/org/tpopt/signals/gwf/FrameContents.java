package org.tpopt.signals.gwf;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Recording;
import org.tpopt.signals.quality.BitMask;
import org.tpopt.signals.quality.Vetoes;

/** Makes recordings of the chosen channels of an open file, each under the masks that go with it. */
final class FrameContents {
    /** GWOSC names a mask's bits in its unit, as in "0:DATA 1:CBC_CAT1". */
    private static final Pattern NAMED_BIT = Pattern.compile("\\b([0-5]?[0-9]):(\\w+)");

    private final Input input;
    private final FrameFile file;
    private final UnpackedVectors vectors;
    private final ChannelNames names;
    private final FrameIndex index;

    FrameContents(Input input, ChannelNames names, FrameFile file, FrameBytes bytes, UnpackedVectors vectors)
            throws IOException {
        this.input = input;
        this.file = file;
        this.vectors = vectors;
        this.names = names;
        index = new FrameIndex(bytes, names::mayBeNeeded);
    }

    List<Recording> recordings() throws IOException {
        List<Recording> recordings = new ArrayList<>();
        for (String name : names.choose(index.names())) {
            FrameChannel channel = new FrameChannel(input, name, file, index);
            List<FrameRecording> stretches = channel.stretches(vectors);
            if (stretches.isEmpty()) {
                throw new InputException(channel.origin() + " holds no samples. Choose another with `channel=NAME`.");
            }
            channel.notes().forEach(input.progress()::note);
            Vetoes vetoes = new Vetoes(input, channel.origin());
            if (!names.isMask(name)) {
                addMasks(vetoes, name);
            }
            stretches.forEach(stretch -> recordings.add(vetoes.apply(stretch)));
        }
        return recordings;
    }

    private void addMasks(Vetoes vetoes, String name) throws IOException {
        Optional<String> quality = names.mask(ChannelNames.QUALITY_MASK, name, index.names());
        Optional<String> state = names.mask(ChannelNames.STATE_VECTOR, name, index.names())
                .filter(unused -> names.isStrain(name) && quality.isEmpty());
        Optional<String> flags =
                names.askedMask(name, index.names()).or(() -> state).or(() -> quality);
        Optional<String> injections = state.or(() -> names.mask(ChannelNames.INJECTION_MASK, name, index.names()));
        vetoes.add(() -> mask(flags), () -> mask(injections));
    }

    private Optional<BitMask> mask(Optional<String> name) throws IOException {
        if (name.isEmpty()) {
            return Optional.empty();
        }
        FrameChannel mask = new FrameChannel(input, name.get(), file, index);
        return Optional.of(
                new BitMask(ChannelNames.layout(name.get()), bitNames(mask.unit()), mask.stretches(vectors)));
    }

    private static List<String> bitNames(String unit) {
        List<String> bits = new ArrayList<>();
        for (Matcher named = NAMED_BIT.matcher(unit); named.find(); ) {
            int bit = Integer.parseInt(named.group(1));
            while (bits.size() <= bit) {
                bits.add("");
            }
            bits.set(bit, named.group(2));
        }
        return bits;
    }
}
