package org.tpopt.scan.run;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.stream.Stream;

/** Short names for contents, by which stored results are matched with what they were computed from. */
public final class Fingerprints {
    private static final int PROBES = 8;
    private static final int PROBE_BYTES = 4096;

    private Fingerprints() {}

    public static String of(byte[]... parts) {
        MessageDigest digest = digest();
        for (byte[] part : parts) {
            digest.update(ByteBuffer.allocate(Integer.BYTES).putInt(part.length).array());
            digest.update(part);
        }
        return HexFormat.of().formatHex(digest.digest(), 0, 16);
    }

    /**
     * The name, size, time of change and a few pages of a file, or of each in a folder. Reading months of data only to
     * recognise them would cost as much as the scan.
     */
    public static String ofInput(String location) throws IOException {
        MessageDigest digest = digest();
        try {
            Path path = Path.of(location);
            if (Files.isDirectory(path)) {
                try (Stream<Path> files = Files.list(path)) {
                    for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                        probe(file, digest);
                    }
                }
                return of(digest.digest());
            }
            if (Files.isRegularFile(path)) {
                probe(path, digest);
                return of(digest.digest());
            }
        } catch (InvalidPathException e) {
            // Like any other name that a source knows and that is no file, it stands for itself.
        }
        return of(location.getBytes(StandardCharsets.UTF_8));
    }

    private static void probe(Path file, MessageDigest digest) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            long size = channel.size();
            digest.update((file.getFileName() + " " + size + " " + Files.getLastModifiedTime(file))
                    .getBytes(StandardCharsets.UTF_8));
            for (int probe = 0; probe < PROBES; probe++) {
                ByteBuffer page = ByteBuffer.allocate(PROBE_BYTES);
                channel.read(page, Math.max(0, size - PROBE_BYTES) * probe / (PROBES - 1));
                digest.update(page.array());
            }
        }
    }

    private static MessageDigest digest() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every JDK has SHA-256", e);
        }
    }
}
