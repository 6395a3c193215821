package org.tpopt.signals.io;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.tpopt.api.Input;

/** A file's content, whatever its compression and text encoding. Both are told by content, as names often mislead. */
public final class FileContent {
    private FileContent() {}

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

    /** The encoding of text with this {@link #head}: by its byte-order mark, or else by where ASCII leaves a zero. */
    public static Charset charset(String head) {
        if (head.startsWith("\u00ff\u00fe\0\0")) {
            return Charset.forName("UTF-32LE");
        }
        if (head.startsWith("\0\0\u00fe\u00ff")) {
            return Charset.forName("UTF-32BE");
        }
        if (head.startsWith("\u00ff\u00fe") || head.indexOf(0) == 1) {
            return StandardCharsets.UTF_16LE;
        }
        return head.startsWith("\u00fe\u00ff") || head.indexOf(0) == 0
                ? StandardCharsets.UTF_16BE
                : StandardCharsets.UTF_8;
    }

    /** A whole text as an editor saved it, in Unicode or in Windows' own code page. A byte-order mark stays. */
    public static String decode(byte[] bytes) {
        Charset charset = charset(new String(bytes, 0, Math.min(4, bytes.length), StandardCharsets.ISO_8859_1));
        if (!charset.equals(StandardCharsets.UTF_8)) {
            return new String(bytes, charset);
        }
        // Only the bytes that are not UTF-8 are read in the code page, so that one of them cannot garble the rest.
        CharsetDecoder decoder = charset.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(bytes.length);
        while (decoder.decode(in, out, true).isError()) {
            out.put(new String(new byte[] {in.get()}, Charset.forName("windows-1252")));
        }
        return out.flip().toString();
    }
}
