package org.tpopt.signals.numpy;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.tpopt.api.Input;
import org.tpopt.api.Option;
import org.tpopt.api.Recording;
import org.tpopt.api.SignalReader;
import org.tpopt.api.SignalSource;
import org.tpopt.signals.array.DatasetChoice;
import org.tpopt.signals.array.SignalAligner;
import org.tpopt.signals.io.FileContent;

/** An archive of NumPy arrays, compressed or not. */
public final class NpzSource implements SignalSource {
    private static final int ZIP_HEAD_BYTES = 512;

    @Override
    public String name() {
        return "npz";
    }

    @Override
    public String description() {
        return "an archive of NumPy arrays: one of them, or all as one signal each";
    }

    @Override
    public List<Option<?>> options() {
        return DatasetChoice.OPTIONS;
    }

    @Override
    public boolean recognises(Input input) throws IOException {
        // A zip file starts with the name of its first member.
        String head = FileContent.head(input, ZIP_HEAD_BYTES);
        return head.startsWith("PK\3\4") && head.contains(".npy");
    }

    @Override
    public boolean generic() {
        return true;
    }

    @Override
    public Optional<SignalReader> openSignals(Input input) throws IOException {
        try (NpzArchive archive = new NpzArchive(input)) {
            List<NpzArchive.Member> members = archive.chosen(true);
            if (members.size() == 1) {
                return Optional.of(archive.sheet(members.get(0)).signals(input));
            }
            try (SignalAligner aligner = new SignalAligner(input)) {
                for (NpzArchive.Member member : members) {
                    aligner.add(
                            member.origin(),
                            archive.sheet(member)
                                    .signals(SignalAligner.part(input, input.location(), input.progress())));
                }
                return Optional.of(aligner.finish());
            }
        }
    }

    @Override
    public List<Recording> openRecordings(Input input) throws IOException {
        try (NpzArchive archive = new NpzArchive(input)) {
            return archive.recording().recordings(input);
        }
    }

    @Override
    public List<Recording> openChannels(Input input) throws IOException {
        try (NpzArchive archive = new NpzArchive(input)) {
            return archive.allChannels().channels(input);
        }
    }
}
