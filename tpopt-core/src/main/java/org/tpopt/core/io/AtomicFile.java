package org.tpopt.core.io;

import java.io.BufferedOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import org.tpopt.api.InputException;

/**
 * An output that appears whole or not at all. It is written beside its target under a temporary name, and {@link
 * #commit()} renames it; closing without a commit leaves the target as it was. A target that is a device or a pipe is
 * written in place.
 */
public final class AtomicFile implements AutoCloseable {
    /** Writes the content of a file. */
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    private final Path target;
    private final Path temporary;

    private AtomicFile(Path target, Path temporary) {
        this.target = target;
        this.temporary = temporary;
    }

    /**
     * Reserves the output, so that a bad path is found before the work is done.
     *
     * @throws InputException if the target cannot be written
     */
    public static AtomicFile create(Path target) throws IOException {
        if (Files.isDirectory(target)) {
            throw new InputException("Cannot write " + target + ": it is a folder. Name a file.");
        }
        if (Files.exists(target) && !Files.isRegularFile(target)) {
            return new AtomicFile(target, target);
        }
        Path real = Files.exists(target) ? target.toRealPath() : target.toAbsolutePath();
        Path folder = Objects.requireNonNull(real.getParent());
        if (!Files.isDirectory(folder)) {
            throw new InputException("Cannot write " + target + ": there is no folder " + folder + ". Create it.");
        }
        // Not createTempFile, whose files only their owner can read.
        Path temporary = folder.resolve(
                ".tpopt-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".part");
        try {
            Files.createFile(temporary);
        } catch (AccessDeniedException e) {
            throw new InputException("Cannot write " + target + ": permission denied. Choose another folder.", e);
        }
        temporary.toFile().deleteOnExit();
        return new AtomicFile(real, temporary);
    }

    public static void write(Path target, Content content) throws IOException {
        try (AtomicFile file = create(target)) {
            try (OutputStream out = file.open()) {
                content.writeTo(out);
            }
            file.commit();
        }
    }

    /** Writes UTF-8 text. */
    public static void write(Path target, String text) throws IOException {
        write(target, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
    }

    /**
     * Makes a folder for outputs, if it does not exist.
     *
     * @throws InputException if that cannot be done
     */
    public static Path folder(Path folder) {
        try {
            return Files.createDirectories(folder);
        } catch (IOException e) {
            throw new InputException("Cannot make the folder " + folder + " (" + e + "). Choose another.", e);
        }
    }

    /** Where to write, for libraries that want a path. */
    public Path path() {
        return temporary;
    }

    /** A buffered stream to {@link #path()}, to be closed before the commit. */
    public OutputStream open() throws IOException {
        OutputStream out = temporary.equals(target)
                ? Files.newOutputStream(target)
                : new WriteBehind(
                        FileChannel.open(temporary, StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING));
        return new BufferedOutputStream(naming(out), 1 << 16);
    }

    /** The system's message, such as that of a full disk, names no file. A closed pipe is no fault, and stays as it is. */
    public IOException failure(IOException cause) {
        return "Broken pipe".equals(cause.getMessage())
                ? cause
                : new IOException(
                        target + " could not be written (" + cause.getMessage() + "). Check that its disk has room",
                        cause);
    }

    private OutputStream naming(OutputStream stream) {
        return new FilterOutputStream(stream) {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                try {
                    out.write(bytes, offset, length);
                } catch (IOException e) {
                    throw failure(e);
                }
            }

            @Override
            public void close() throws IOException {
                try {
                    out.close();
                } catch (IOException e) {
                    throw failure(e);
                }
            }
        };
    }

    public void commit() throws IOException {
        if (!temporary.equals(target)) {
            try (FileChannel channel = FileChannel.open(temporary, StandardOpenOption.WRITE)) {
                channel.force(false);
            } catch (IOException e) {
                throw failure(e);
            }
            Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
        }
    }

    @Override
    public void close() throws IOException {
        if (!temporary.equals(target)) {
            Files.deleteIfExists(temporary);
        }
    }
}
