package org.tpopt.experiments.file;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;
import org.tpopt.core.io.AtomicFile;

/**
 * Finished pieces of an experiment, a JSON file each, named by a hash of everything that the piece depends on. A run
 * that is repeated, interrupted or edited therefore reuses exactly those pieces that would come out the same.
 */
public final class Cache {
    private final ObjectMapper json = new ObjectMapper();
    private final Path folder;
    private final String platform;
    private int reused;

    /** {@code platform} identifies what every piece depends on: the code and the arithmetic. */
    public Cache(Path folder, String platform) {
        this.folder = folder;
        this.platform = platform;
    }

    /**
     * The stored value for {@code inputs}, whose text identifies them; or else a new one, which is then stored.
     *
     * @param kind starts the file's name, so that a user can delete the pieces of one kind
     */
    public <T> T get(String kind, List<?> inputs, Class<T> type, Supplier<T> compute) {
        byte[] identity = (platform + inputs).getBytes(StandardCharsets.UTF_8);
        Path file = folder.resolve(kind + "-" + UUID.nameUUIDFromBytes(identity) + ".json");
        try {
            T stored = json.readValue(Files.readAllBytes(file), type);
            if (stored != null) {
                reused++;
                return stored;
            }
        } catch (IOException e) {
            // A piece that is missing or damaged is computed again.
        }
        T value = compute.get();
        try {
            Files.createDirectories(folder);
            AtomicFile.write(file, json.writeValueAsString(value));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return value;
    }

    /** How many pieces were found finished. */
    public int reused() {
        return reused;
    }
}
