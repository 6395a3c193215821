package org.tpopt.signals.array;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.tpopt.api.Input;

/** A file's content, whether or not it is gzipped. Formats are told by content, since names often mislead. */
public final class FileBytes {
    private FileBytes() {}

    /** Whether the location is a regular file. */
    public static boolean isFile(Input input) {
        try {
            return Files.isRegularFile(input.path());
        } catch (InvalidPathException e) {
            return false;
        }
    }

    /** The first bytes of the content, one character each; empty if the location is not a file. */
    public static String head(Input input, int bytes) throws IOException {
        if (!isFile(input)) {
            return "";
        }
        try (InputStream in = open(input.path())) {
            return new String(in.readNBytes(bytes), StandardCharsets.ISO_8859_1);
        }
    }

    public static boolean gzipped(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return in.read() == 0x1f && in.read() == 0x8b;
        }
    }

    /** A buffered stream of the content. */
    public static InputStream open(Path file) throws IOException {
        boolean gzipped = gzipped(file);
        InputStream in = Files.newInputStream(file);
        try {
            return new BufferedInputStream(gzipped ? new GZIPInputStream(in, 1 << 16) : in);
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }
}
