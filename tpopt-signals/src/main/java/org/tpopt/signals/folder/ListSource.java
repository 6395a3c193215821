package org.tpopt.signals.folder;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Recording;
import org.tpopt.api.SignalSource;
import org.tpopt.signals.array.ChannelChoice;
import org.tpopt.signals.io.FileContent;
import org.tpopt.signals.text.Lines;

/**
 * A list of frame or HDF5 files. A line is one of LAL's cache (site, kind, start, seconds, address), or begins with a path,
 * as in Virgo's FFL. The files give their own times, so the list's are not read.
 */
public final class ListSource implements SignalSource {
    private static final String LISTED = "\\.(?:gwf|hdf5?|h5)(?:\\.gz)?";
    private static final Pattern LINE = Pattern.compile(
            "(?i)(?:\\S+\\s+\\S+\\s+[-\\d.]+\\s+[-\\d.]+\\s+)?(\\S.{0,4096}" + LISTED + ")(?:\\s+[-\\d.]+){0,4}");
    private static final Pattern ADDRESS = Pattern.compile("(?i)(?:file://[^/]*|file:)(/.*)");
    private static final int HEAD_BYTES = 1 << 13;

    @Override
    public String name() {
        return "list";
    }

    @Override
    public String description() {
        return "a list of frame or HDF5 files: a LAL cache, a Virgo FFL, or one path a line";
    }

    @Override
    public boolean recognises(Input input) throws IOException {
        // A list that could be listed might list itself.
        if (input.location().matches("(?is).*" + LISTED) || !Lines.isText(input)) {
            return false;
        }
        String head = FileContent.decode(FileContent.head(input, HEAD_BYTES).getBytes(StandardCharsets.ISO_8859_1));
        List<String> entries = head.replace("\uFEFF", "")
                .lines()
                .map(String::strip)
                .filter(ListSource::isEntry)
                .limit(2)
                .toList();
        // A table's title may name a file too, so two lines must agree.
        return !entries.isEmpty() && entries.stream().allMatch(LINE.asMatchPredicate());
    }

    private static boolean isEntry(String line) {
        return !line.isEmpty() && !line.startsWith("#");
    }

    @Override
    public List<Path> files(Input input) throws IOException {
        Set<Path> files = new LinkedHashSet<>();
        try (Lines lines = new Lines(input)) {
            for (String line = lines.next(); line != null; line = lines.next()) {
                if (isEntry(line.strip())) {
                    files.add(file(input, line.strip(), input.location() + ": line " + lines.number()));
                }
            }
        }
        return List.copyOf(files);
    }

    /** A relative path is sought beside the list, and then in the working folder. */
    private static Path file(Input list, String line, String place) {
        Matcher entry = LINE.matcher(line);
        if (!entry.matches()) {
            throw new InputException(place + " names no frame or HDF5 file. Repair it, or start a remark with #.");
        }
        Matcher address = ADDRESS.matcher(entry.group(1));
        if (!address.matches() && entry.group(1).contains("://")) {
            throw new InputException(
                    place + " is the address of a remote file. Download the files, and list their paths.");
        }
        try {
            Path path = Path.of(address.matches() ? address.group(1) : entry.group(1));
            Path beside = list.path().resolveSibling(path);
            return Files.exists(beside) || !Files.exists(path) ? beside : path;
        } catch (InvalidPathException e) {
            throw new InputException(place + " is no path on this system. Repair it.", e);
        }
    }

    @Override
    public List<Recording> openRecordings(Input input) throws IOException {
        return FolderSource.open(input, files(input), false);
    }

    @Override
    public List<Recording> openChannels(Input input) throws IOException {
        return ChannelChoice.narrow(input, FolderSource.open(input, files(input), true));
    }
}
