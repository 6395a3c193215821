package org.tpopt.api;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.tpopt.api.Spectrum.Density;

/** Opens an input with whichever {@link SignalSource} recognises it. Every failure is an {@link InputException}. */
public final class Sources {
    private static final int VALUES_PER_READ = 1 << 20;
    /** A round bound, far above any real spectrum, so that an endless pipe is refused. */
    private static final int PIPED_BYTES = 1 << 28;

    private final Providers providers;

    public Sources(Providers providers) {
        this.providers = providers;
    }

    /** Opens signals of one length, to be streamed. The caller closes the reader. */
    public SignalReader openSignals(Input input) {
        SignalReader reader = openSignalsOrSpectra(input);
        if (reader.frequencies().isEmpty()) {
            return reader;
        }
        try (reader) {
            throw new InputException(input.location() + " holds spectra, which serve only to fit a model for a scan."
                    + " Use 'tpopt fit --for-scan', or export the signals as samples.");
        } catch (IOException e) {
            throw unreadable(input, e);
        }
    }

    /** Like {@link #openSignals}, but the rows may also be {@linkplain SignalReader#frequencies() spectra}. */
    public SignalReader openSignalsOrSpectra(Input input) {
        try {
            SignalSource source = choose(input);
            return source.openSignals(scoped(input, source))
                    .orElseThrow(() -> new InputException(input.location() + ": the source '" + source.name()
                            + "' reads recordings, not signals of one length. Search it with 'tpopt scan'."));
        } catch (IOException e) {
            throw unreadable(input, e);
        }
    }

    /** Opens every recording in the input. The caller closes each. */
    public List<Recording> openRecordings(Input input) {
        return open(input, false);
    }

    /** Opens {@linkplain SignalSource#openChannels all its channels}. The caller closes each. */
    public List<Recording> openChannels(Input input) {
        return open(input, true);
    }

    /** {@linkplain SignalSource#files The files} that a folder or a list stands for; none for any other input. */
    public List<Path> files(Input input) {
        try {
            SignalSource source = choose(input);
            return source.files(scoped(input, source));
        } catch (IOException e) {
            throw unreadable(input, e);
        }
    }

    /** Reads the times of known signals, of which there are one or more. */
    public List<Mark> readMarks(Input input) {
        return readPicks(input).stream().map(Pick::mark).distinct().toList();
    }

    /**
     * The same, with the station and the phase of each, where the input gives those.
     *
     * @throws InputException as that does
     */
    public List<Pick> readPicks(Input input) {
        try {
            SignalSource source = choose(input);
            List<Pick> marks = source.openPicks(scoped(input, source))
                    .orElseThrow(() -> new InputException(input.location() + ": the source '" + source.name()
                            + "' reads no marks. Give a CSV file with a column 'time'."));
            if (marks.isEmpty()) {
                throw new InputException(input.location() + " holds no marks. Give the time of one signal or more.");
            }
            return marks;
        } catch (IOException e) {
            throw unreadable(input, e);
        }
    }

    /** Reads {@linkplain SignalSource#openTable a table} that has a column named {@code key}. */
    public Table readTable(Input input, String key) {
        try {
            List<SignalSource> candidates = candidates(input, "Save it as CSV or HDF5.");
            candidates.sort(Comparator.comparing(SignalSource::generic));
            String seen = "";
            for (SignalSource source : candidates) {
                Optional<Table> table = source.openTable(scoped(input, source), key);
                if (table.isPresent() && table.get().names().contains(key)) {
                    return table.get();
                }
                seen = table.map(other -> ": it has "
                                + String.join(
                                        ", ", other.names().stream().limit(12).toList()))
                        .orElse(seen);
            }
            throw new InputException(input.location() + " has no column '" + key + "' that can be read" + seen
                    + ". Give a CSV file with that heading, or an HDF5 file with a plain dataset for each column.");
        } catch (IOException e) {
            throw unreadable(input, e);
        }
    }

    private List<Recording> open(Input input, boolean allChannels) {
        try {
            SignalSource source = choose(input);
            Input own = scoped(input, source);
            List<Recording> recordings = allChannels ? source.openChannels(own) : source.openRecordings(own);
            if (recordings.isEmpty()) {
                throw new InputException(input.location() + ": the source '" + source.name()
                        + "' finds no recording in it. For one signal a row, use 'tpopt detect'.");
            }
            return recordings;
        } catch (IOException e) {
            throw unreadable(input, e);
        }
    }

    /** Reads every signal of the input into memory, at its own scale. */
    public Examples read(Input input) {
        try (SignalReader reader = openSignals(input)) {
            int length = reader.length();
            Matrix signals = allocate(input, reader.count(), length);
            int step = Math.max(1, VALUES_PER_READ / Math.max(1, length));
            float[] buffer = new float[Math.min(step, signals.rows()) * length];
            for (int first = 0; first < signals.rows(); first += step) {
                int rows = Math.min(step, signals.rows() - first);
                reader.read(first, rows, buffer);
                System.arraycopy(buffer, 0, signals.data(), first * length, rows * length);
            }
            OptionalDouble rate = reader.sampleRate();
            if (rate.isEmpty()) {
                rate = input.options().find(Input.RATE).map(OptionalDouble::of).orElse(rate);
            }
            return new Examples(input.location(), signals, reader.parameters(), rate);
        } catch (IOException e) {
            throw unreadable(input, e);
        }
    }

    /** Reads the one noise spectrum of an input that stores a power spectral density. */
    public Spectrum readPsd(Input input) {
        return only(input, readSpectra(input, Density.POWER));
    }

    /** Reads the one noise spectrum of an input that stores an amplitude spectral density, and squares it. */
    public Spectrum readAsd(Input input) {
        return only(input, readSpectra(input, Density.AMPLITUDE));
    }

    /**
     * Reads an input's noise spectra, as power. One that is zero throughout, as a table may have for a detector that
     * was off, is left out.
     *
     * @param density what the input stores
     * @return one for each detector that the input names, in order of name, or one under the empty name
     */
    public Map<String, Spectrum> readSpectra(Input input, Density density) {
        Map<String, Spectrum> spectra = new TreeMap<>(storedSpectra(input, density));
        if (density == Density.AMPLITUDE) {
            spectra.replaceAll((detector, stored) -> squared(stored));
        }
        spectra.values()
                .removeIf(spectrum -> Arrays.stream(spectrum.power())
                                .filter(power -> power > 0)
                                .count()
                        < 2);
        if (spectra.isEmpty()) {
            throw new InputException(input.location()
                    + " holds no spectrum. Give two columns: frequency in hertz, and a density above zero.");
        }
        return Collections.unmodifiableMap(spectra);
    }

    private static Spectrum squared(Spectrum stored) {
        double[] power = Arrays.stream(stored.power())
                .map(amplitude -> Double.isFinite(amplitude * amplitude) ? amplitude * amplitude : 0)
                .toArray();
        return new Spectrum(stored.frequencies(), power);
    }

    private static Spectrum only(Input input, Map<String, Spectrum> spectra) {
        if (spectra.size() > 1) {
            throw new InputException(input.location() + " holds the spectra of " + String.join(", ", spectra.keySet())
                    + ". Choose one with `spectrum=NAME`.");
        }
        return spectra.values().iterator().next();
    }

    /** A source that knows the file by its name, or for its other content, gives way if it offers no spectrum. */
    private Map<String, Spectrum> storedSpectra(Input input, Density density) {
        try {
            if (exists(input)
                    && Files.readAttributes(input.path(), BasicFileAttributes.class)
                            .isOther()) {
                return pipedSpectra(input, density);
            }
            List<SignalSource> candidates =
                    candidates(input, "Save it as two columns of plain text, as .npy or as HDF5.");
            candidates.sort(Comparator.comparing(SignalSource::generic));
            for (SignalSource source : candidates) {
                Map<String, Spectrum> spectra = source.openSpectra(scoped(input, source), density);
                if (!spectra.isEmpty()) {
                    return spectra;
                }
            }
            throw new InputException(input.location() + ": the source '" + names(candidates)
                    + "' reads no spectra. Save frequency and density as two columns of text.");
        } catch (IOException e) {
            throw unreadable(input, e);
        }
    }

    /** Sources read a file more than once, which a pipe does not allow, so they are given a copy. */
    private Map<String, Spectrum> pipedSpectra(Input input, Density density) throws IOException {
        Path copy = Files.createTempFile("tpopt-", ".spectrum");
        try (InputStream in = Files.newInputStream(input.path())) {
            Files.write(copy, in.readNBytes(PIPED_BYTES));
            if (in.read() >= 0) {
                throw new InputException(copy + " gives more than " + (PIPED_BYTES >> 20) + " MB. Save it as a file.");
            }
            return storedSpectra(new Input(copy.toString(), input.options(), input.progress()), density);
        } catch (InputException e) {
            throw new InputException(String.valueOf(e.getMessage()).replace(copy.toString(), input.location()), e);
        } finally {
            Files.delete(copy);
        }
    }

    private static Matrix allocate(Input input, long count, int length) {
        try {
            return Matrix.zeros((int) Math.min(count, Integer.MAX_VALUE), length);
        } catch (InputException e) {
            throw new InputException(input.location() + ": " + e.getMessage(), e);
        }
    }

    private SignalSource choose(Input input) throws IOException {
        List<SignalSource> candidates = candidates(
                input, "Convert it, name its format with `source NAME`, or add a plug-in with `plugins DIR`.");
        if (candidates.stream().anyMatch(source -> !source.generic())) {
            candidates.removeIf(SignalSource::generic);
        }
        if (candidates.size() > 1) {
            throw new InputException(input.location() + " could be read by more than one source: " + names(candidates)
                    + ". Choose one with `source NAME`.");
        }
        return candidates.get(0);
    }

    /** The source that was named, or else all that recognise the input: at least one, in a list that may be changed. */
    private List<SignalSource> candidates(Input input, String remedy) throws IOException {
        Optional<String> named = input.options().find(Input.SOURCE);
        if (named.isPresent()) {
            return new ArrayList<>(List.of(providers.get(SignalSource.class, named.get())));
        }
        List<SignalSource> all = providers.all(SignalSource.class);
        List<SignalSource> candidates = new ArrayList<>();
        for (SignalSource source : all) {
            if (source.recognises(scoped(input, source))) {
                candidates.add(source);
            }
        }
        if (!candidates.isEmpty()) {
            return candidates;
        }
        if (!exists(input)) {
            throw new NoSuchFileException(input.location());
        }
        if (Files.isRegularFile(input.path()) && Files.size(input.path()) == 0) {
            throw new InputException(input.location() + " is empty. Write or download it again.");
        }
        throw new InputException(
                input.location() + " is in no format that a source recognises (" + names(all) + "). " + remedy);
    }

    private static boolean exists(Input input) {
        try {
            return Files.exists(input.path());
        } catch (InvalidPathException e) {
            return false;
        }
    }

    private static Input scoped(Input input, SignalSource source) {
        return new Input(input.location(), input.options().scopedTo(source.name()), input.progress());
    }

    private static String names(List<SignalSource> sources) {
        return sources.stream().map(Provider::name).collect(Collectors.joining(", "));
    }

    private static InputException unreadable(Input input, IOException cause) {
        String problem;
        if (cause instanceof NoSuchFileException) {
            problem = " does not exist. Check the path.";
        } else if (cause instanceof AccessDeniedException) {
            problem = " may not be read. Check its permissions.";
        } else {
            // An EOFException seldom has a message.
            problem = " cannot be read (" + Objects.requireNonNullElse(cause.getMessage(), "it ends too soon")
                    + "). Check that it is whole.";
        }
        return new InputException(input.location() + problem, cause);
    }
}
