package org.tpopt.scan.data;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Options;
import org.tpopt.api.Pick;
import org.tpopt.api.Progress;
import org.tpopt.api.Recording;
import org.tpopt.api.Sources;

/**
 * Opens inputs when they are needed and keeps the last few open: a scan may have thousands of files, and opening a
 * text file means parsing it. Safe for many threads, and it may be used again after it is closed.
 */
public final class OpenInputs implements AutoCloseable {
    private static final int KEPT = 8;

    /** Every span reads all channels, which may have a file each. */
    private static final int KEPT_CHANNELS = 256;

    /** The observatories' file names end in the start and the duration. */
    private static final Pattern DATED_NAME = Pattern.compile("-(\\d{9,10})-(\\d{1,6})\\.[\\w.]+$");

    /** What is done with the recordings of an input while it is sure to be open. */
    interface Use<T> {
        T apply(List<Recording> recordings) throws IOException;
    }

    private final class OpenInput {
        private int users;
        private boolean failed;
        private @Nullable List<Recording> recordings;

        synchronized List<Recording> open(String location) {
            if (recordings == null) {
                // A file may be opened many times, but its source has its say only once.
                Progress told = seen.add(location) ? new Noting() : Progress.silent();
                // A list is never opened itself, and the files in it have sources of their own.
                boolean listed = "list".equals(options.asMap().get(Input.SOURCE.name()));
                Input input =
                        new Input(location, listed ? options.without(List.of(Input.SOURCE.name())) : options, told);
                recordings = channels ? sources.openChannels(input) : sources.openRecordings(input);
                recordings.stream().filter(Recording::dated).findAny().ifPresent(unused -> dated = true);
            }
            return recordings;
        }

        synchronized void close() {
            OpenInputs.close(recordings == null ? List.of() : recordings);
        }
    }

    /** Passes on what a source says, and keeps its notes. */
    private final class Noting implements Progress {
        @Override
        public Task start(String what, long total) {
            return progress.start(what, total);
        }

        @Override
        public void note(String message) {
            OpenInputs.this.note(message);
        }
    }

    private volatile boolean dated;
    private final Queue<String> notes = new ConcurrentLinkedQueue<>();
    private final Queue<String> warnings = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean overlapNoted = new AtomicBoolean();
    private final boolean channels;
    private final Sources sources;
    private final Options options;
    private final Progress progress;
    private final Set<String> seen = ConcurrentHashMap.newKeySet();
    private final Map<String, OpenInput> open = new LinkedHashMap<>(16, 0.75f, true);

    public OpenInputs(Sources sources, Options options, Progress progress) {
        this(sources, options, progress, false);
    }

    /** Opens every channel of each input, and knows each by its own name, not its detector's. */
    public static OpenInputs ofChannels(Sources sources, Options options, Progress progress) {
        return new OpenInputs(sources, options, progress, true);
    }

    private OpenInputs(Sources sources, Options options, Progress progress, boolean channels) {
        this.channels = channels;
        this.sources = sources;
        this.options = options;
        this.progress = progress;
    }

    <T> T with(String location, Use<T> use) throws IOException {
        OpenInput input = acquire(location);
        boolean failed = true;
        try {
            T result = use.apply(input.open(location));
            failed = false;
            return result;
        } finally {
            release(location, input, failed);
        }
    }

    /** Whether the times of some input that was opened are Unix seconds. */
    public boolean dated() {
        return dated;
    }

    /** The name by which a recording is joined to others; may be empty. */
    String name(Recording recording) {
        return channels ? recording.channel() : spelt(recording.detector());
    }

    /** A user's label as such a name. */
    String spelt(String label) {
        return channels ? label : DetectorNames.spelt(label);
    }

    /**
     * What to open for an input: the files that it lists, or else itself. A folder is opened whole, since channels are
     * chosen among all its files.
     */
    List<String> files(String location) {
        List<Path> listed =
                new File(location).isFile() ? sources.files(new Input(location, options, progress)) : List.of();
        return listed.isEmpty()
                ? List.of(location)
                : listed.stream().map(Path::toString).toList();
    }

    /** As {@link Recording#read}, of the {@code index}-th recording of an input. */
    void read(String location, int index, long first, int count, double[] into, int offset) throws IOException {
        with(location, recordings -> {
            if (index >= recordings.size() || recordings.get(index).length() < first + count) {
                throw new IOException("it has changed since the scan began");
            }
            recordings.get(index).read(first, count, into, offset);
            return count;
        });
    }

    public Options options() {
        return options;
    }

    /** Whether an option is set, and an input's source reads it. The input is opened once more to see. */
    public boolean reads(String location, String key) {
        if (!options.asMap().containsKey(key)) {
            return false;
        }
        Options fresh = Options.of(options.asMap());
        close(sources.openChannels(new Input(location, fresh, Progress.silent())));
        return !fresh.unread().contains(key);
    }

    public List<Pick> readPicks(String location, Options own) {
        return sources.readPicks(new Input(location, own, progress));
    }

    private static void close(List<Recording> recordings) {
        for (Recording recording : recordings) {
            try {
                recording.close();
            } catch (IOException e) {
                // It was only read, so nothing is lost.
            }
        }
    }

    void note(String message) {
        notes.add(message);
        progress.note(message);
    }

    /** Only the first overlap is noted, since every file of an archive may have one. */
    void noteOverlap(String both) {
        if (!overlapNoted.getAndSet(true)) {
            note(both + " overlap; the time that they share is searched once, as is that of any others.");
        }
    }

    void warn(String message) {
        warnings.add(message);
    }

    public InputFacts facts() {
        return new InputFacts(List.copyOf(notes), List.copyOf(warnings), dated);
    }

    /** Closes every input that is not being read. */
    @Override
    public synchronized void close() {
        trim(0);
    }

    /** What to tell the user of an input that failed. */
    static String problem(String location, Exception failure) {
        String message = failure instanceof InputException
                ? String.valueOf(failure.getMessage())
                : location + " cannot be read (" + Objects.requireNonNullElse(failure.getMessage(), "it ends too soon")
                        + "). Check that it is whole.";
        Matcher dated = DATED_NAME.matcher(location);
        return dated.find()
                ? message + " By its name it holds " + dated.group(2) + " s from " + dated.group(1) + "."
                : message;
    }

    private synchronized OpenInput acquire(String location) {
        OpenInput input = open.computeIfAbsent(location, unused -> new OpenInput());
        input.users++;
        return input;
    }

    private synchronized void release(String location, OpenInput input, boolean failed) {
        input.users--;
        if (failed) {
            // The next try opens it afresh, since a stale handle never recovers.
            input.failed = true;
            open.remove(location, input);
        }
        if (input.failed && input.users == 0) {
            input.close();
        }
        trim(channels ? KEPT_CHANNELS : KEPT);
    }

    private void trim(int kept) {
        Iterator<OpenInput> oldestFirst = open.values().iterator();
        while (open.size() > kept && oldestFirst.hasNext()) {
            OpenInput input = oldestFirst.next();
            if (input.users == 0) {
                oldestFirst.remove();
                input.close();
            }
        }
    }
}
