package org.tpopt.signals.folder;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Option;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.api.Recording;
import org.tpopt.api.SignalReader;
import org.tpopt.api.SignalSource;
import org.tpopt.api.Sources;
import org.tpopt.signals.array.ChannelChoice;
import org.tpopt.signals.array.Limits;
import org.tpopt.signals.array.Listing;
import org.tpopt.signals.array.SignalAligner;
import org.tpopt.signals.seismic.SeismicSource;

/** Every file of a folder, in the order of their names, each read by the source that recognises it. */
public final class FolderSource implements SignalSource {
    private static final Option<String> FILES =
            Option.text("files", "the files of a folder to read, such as 'wave*.txt'; by default all of a known type");
    private static final String SIGNAL_TYPES = "npy|npz|hdf|hdf5|h5|txt|dat|csv|tsv|wav";
    private static final String RECORDING_TYPES = SIGNAL_TYPES + "|edf|bdf|gwf|mseed|miniseed|sac";
    private static final Pattern ENDING = Pattern.compile("(?i)\\.[^.]+(\\.gz)?$");

    /** GWOSC offers each stretch as HDF5 and as frames, and waveforms are often saved as sound too. */
    private static final Pattern COPY_TYPES = Pattern.compile("(?i).*\\.(gwf|wav)(\\.gz)?");

    @Override
    public String name() {
        return "folder";
    }

    @Override
    public String description() {
        return "a folder of NumPy, HDF5, text, WAV, EDF, frame or seismic files; signals of unequal length are aligned";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(FILES, SignalAligner.ALIGN, SignalAligner.LENGTH);
    }

    @Override
    public boolean recognises(Input input) {
        try {
            return !input.location().isEmpty() && Files.isDirectory(input.path());
        } catch (InvalidPathException e) {
            return false;
        }
    }

    @Override
    public boolean generic() {
        return true;
    }

    @Override
    public List<Path> files(Input input) throws IOException {
        return files(input, RECORDING_TYPES);
    }

    @Override
    public Optional<SignalReader> openSignals(Input input) throws IOException {
        List<Path> files = files(input, SIGNAL_TYPES);
        Sources sources = new Sources(Providers.load());
        try (SignalAligner aligner = new SignalAligner(input);
                Progress.Task task = input.progress().start("Reading files", files.size())) {
            for (Path file : files) {
                // The first file's notes stand for all of them.
                Progress notes = file.equals(files.get(0)) ? input.progress() : Progress.silent();
                try (SignalReader reader = sources.openSignals(SignalAligner.part(input, file.toString(), notes))) {
                    aligner.add(file.toString(), reader);
                }
                task.advance(1);
            }
            return Optional.of(aligner.finish());
        }
    }

    @Override
    public List<Recording> openRecordings(Input input) throws IOException {
        return open(input, files(input), false);
    }

    /** The choice of channels is made among those of all the files, since each may hold only one. */
    @Override
    public List<Recording> openChannels(Input input) throws IOException {
        return ChannelChoice.narrow(input, open(input, files(input), true));
    }

    /** The recordings of some files that an input stands for. */
    static List<Recording> open(Input input, List<Path> files, boolean allChannels) throws IOException {
        Sources sources = new Sources(Providers.load());
        List<Recording> recordings = new ArrayList<>();
        List<Recording> traces = new ArrayList<>();
        try {
            for (Path file : files) {
                Input part = SignalAligner.part(input, file.toString(), input.progress());
                Optional<SeismicSource> seismic = seismic(file);
                if (seismic.isPresent()) {
                    // A station's log has no trace, and is no reason to refuse its folder.
                    traces.addAll(traces(seismic.get(), part));
                } else {
                    recordings.addAll(
                            allChannels
                                    ? sources.openChannels(ChannelChoice.ofAll(part))
                                    : sources.openRecordings(part));
                }
            }
            recordings.addAll(allChannels ? traces : ChannelChoice.narrow(input, traces));
            if (recordings.isEmpty()) {
                throw new InputException(input.location()
                        + " holds no samples, only logs or dataless volumes. Give files of waveforms.");
            }
            return recordings;
        } catch (InputException e) {
            for (Recording recording : recordings) {
                recording.close();
            }
            throw e;
        }
    }

    private static List<Recording> traces(SeismicSource source, Input file) throws IOException {
        try {
            return source.traces(new Input(file.location(), file.options().scopedTo(source.name()), file.progress()));
        } catch (IOException e) {
            throw new IOException(file.location() + ": " + e.getMessage(), e);
        }
    }

    /** Seismic files seldom have a telling ending, so they are known by their content. */
    private static Optional<SeismicSource> seismic(Path file) {
        try {
            return SeismicSource.of(Input.of(file));
        } catch (IOException e) {
            // It is then refused if it was chosen, and otherwise listed as left out.
            return Optional.empty();
        }
    }

    private static List<Path> files(Input input, String extensions) throws IOException {
        String known = "(?i)(?!readme).*\\.(" + extensions + ")(\\.gz)?";
        Optional<String> glob = input.options().find(FILES);
        List<String> chosen = new ArrayList<>();
        List<String> others = new ArrayList<>();
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(input.path(), glob.orElse("*"))) {
            for (Path entry : entries) {
                String name = String.valueOf(entry.getFileName());
                if (!name.startsWith(".")) {
                    boolean wanted = Files.isRegularFile(entry)
                            && (glob.isPresent()
                                    || name.matches(known)
                                    || seismic(entry).isPresent());
                    (wanted ? chosen : others).add(name);
                }
                if (chosen.size() + others.size() > Limits.MEMBERS) {
                    throw new InputException(input.location() + " has more than the limit of " + Limits.MEMBERS
                            + " files. Choose fewer with `files=PATTERN`.");
                }
            }
        } catch (PatternSyntaxException e) {
            throw new InputException(
                    "The option 'files' is '" + glob.orElse("") + "', but must be a pattern such as '*.txt'.", e);
        }
        if (glob.isEmpty()) {
            Set<String> copies = copies(chosen);
            chosen.removeAll(copies);
            others.addAll(copies);
        }
        if (chosen.isEmpty()) {
            throw new InputException(input.location() + " is a folder with no "
                    + glob.map(pattern -> "file named " + pattern)
                            .orElse("seismic file, and none of the types " + extensions.replace("|", ", "))
                    + ". Give a file, or choose its files with `files=PATTERN`.");
        }
        if (!others.isEmpty()) {
            others.sort(Listing.NATURAL_ORDER);
            input.progress().note(input.location() + ": left out " + Listing.of(others) + ".");
        }
        return chosen.stream()
                .sorted(Listing.NATURAL_ORDER)
                .map(input.path()::resolve)
                .toList();
    }

    /** The frame and WAV files that share all but their ending with a file of another type. */
    private static Set<String> copies(List<String> names) {
        Set<String> originals = names.stream()
                .filter(COPY_TYPES.asMatchPredicate().negate())
                .map(FolderSource::stem)
                .collect(Collectors.toSet());
        return names.stream()
                .filter(name -> COPY_TYPES.matcher(name).matches() && originals.contains(stem(name)))
                .collect(Collectors.toSet());
    }

    private static String stem(String name) {
        return ENDING.matcher(name).replaceFirst("");
    }
}
