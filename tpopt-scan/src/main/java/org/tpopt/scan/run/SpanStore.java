package org.tpopt.scan.run;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.tpopt.api.InputException;
import org.tpopt.core.io.AtomicFile;
import org.tpopt.core.io.Fingerprints;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.io.ModelFile;

/**
 * Finished spans and follow-ups in a folder, a file each. A file's name is a hash of all that its result depends on, so
 * results from other inputs, settings, models, builds or plug-ins are never found, and any number of scans may share a
 * folder.
 */
public final class SpanStore {
    private final Path folder;
    private final byte[] scan;

    public SpanStore(Path folder, ScanSetup setup) throws IOException {
        this.folder = AtomicFile.folder(folder);
        scan = setup.fingerprint().getBytes(StandardCharsets.UTF_8);
    }

    Path folder() {
        return folder;
    }

    /** The task's result, unless it is missing or damaged. */
    Optional<ModelData> find(ScanTask task) {
        try {
            return Optional.of(ModelFile.decode("a stored result", Files.readAllBytes(file(task))));
        } catch (IOException | InputException e) {
            return Optional.empty();
        }
    }

    void keep(ScanTask task, byte[] result) {
        try {
            AtomicFile.write(file(task), out -> out.write(result));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Path file(ScanTask task) {
        // A fingerprint says what a file is, however its path was spelt.
        String name = Fingerprints.of(scan, task.encode(location -> ""));
        return folder.resolve(name + (task instanceof ScanTask.Follow ? ".follow" : ".span"));
    }
}
