package org.tpopt.core.io;

import java.io.BufferedOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;
import org.tpopt.api.InputException;

/** What an output's name says that it holds. */
public enum FileFormat {
    TEXT("text", ".csv, .tsv or .txt", "csv|tsv|txt"),
    NPY("a NumPy array", ".npy", "npy"),
    HDF5("HDF5", ".hdf", "hdf|hdf5|h5"),
    HTML("a web page", ".html", "html?"),
    QUAKEML("QuakeML", ".xml", "xml|qml|quakeml"),

    /** TpopT's container, which has no ending of its own. */
    OWN("in TpopT's own format", "any ending but another format's", "tpopt"),

    /** Those that users know, and that nothing here writes. */
    FOREIGN(
            "",
            "",
            "npz|json|parquet|feather|xlsx?|mat|pkl|pickle|gwf|wav|fits|sqlite|pdf|png|jpe?g|svg|zip|bz2|xz|zst");

    private final String content;
    private final String endings;
    private final Pattern name;

    FileFormat(String content, String endings, String extensions) {
        this.content = content;
        this.endings = endings;
        name = Pattern.compile("(?s).*\\.(" + extensions + ")");
    }

    /**
     * The one that the name asks for, among those that can be written; the first, if its ending says nothing. Only text may
     * end in {@code .gz}.
     *
     * @throws InputException if it asks for another
     */
    public static FileFormat of(Path file, FileFormat... possible) {
        boolean gzipped = isGzipped(file);
        FileFormat asked = Arrays.stream(values())
                .filter(format -> format.name.matcher(unzipped(file)).matches())
                .findFirst()
                .orElse(possible[0]);
        if (List.of(possible).contains(asked) && (!gzipped || asked == TEXT)) {
            return asked;
        }
        throw new InputException(file + " would not hold what its name says. This output is "
                + Arrays.stream(possible)
                        .map(format -> format.content + " (" + format.endings + ")")
                        .collect(Collectors.joining(", or "))
                + ": end its name so.");
    }

    /** A stream for comma-separated text, which reaches {@code out} with tabs or gzipped if the file's name says so. */
    public static OutputStream text(Path file, OutputStream out) throws IOException {
        OutputStream packed = isGzipped(file) ? new GZIPOutputStream(out, 1 << 16) : out;
        return unzipped(file).endsWith(".tsv") ? new TabsForCommas(packed) : packed;
    }

    /** Whether the name asks for a table with commas or tabs, and not for any text. */
    public static boolean isDelimited(Path file) {
        return unzipped(file).matches("(?s).*\\.[ct]sv");
    }

    private static boolean isGzipped(Path file) {
        return file.toString().toLowerCase(Locale.ROOT).endsWith(".gz");
    }

    private static String unzipped(Path file) {
        return file.toString().toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    }

    private static final class TabsForCommas extends FilterOutputStream {
        private boolean quoted;

        TabsForCommas(OutputStream out) {
            super(new BufferedOutputStream(out));
        }

        @Override
        public void write(int next) throws IOException {
            quoted ^= next == '"';
            out.write(next == ',' && !quoted ? '\t' : next);
        }

        @Override
        public void write(byte[] bytes, int from, int count) throws IOException {
            for (int i = from; i < from + count; i++) {
                write(bytes[i]);
            }
        }
    }
}
