package org.tpopt.scan.pipeline;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.tpopt.api.InputException;
import org.tpopt.core.io.AtomicFile;
import org.tpopt.core.io.Fingerprints;

/**
 * The results of finished tasks in a folder, a file each. A file's name is a hash of all that its result depends on, so
 * results from other inputs, settings, models, builds or plug-ins are never found, and any number of scans may share a
 * folder.
 */
final class TaskStore {
    private final Path folder;
    private final byte[] scan;

    TaskStore(Path folder, ScanSetup setup) throws IOException {
        this.folder = AtomicFile.folder(folder);
        scan = setup.fingerprint().getBytes(StandardCharsets.UTF_8);
    }

    Path folder() {
        return folder;
    }

    /** The task's result, unless it is missing or damaged. */
    <A extends Record, R extends ScanTask.Outcome> Optional<R> find(Step<A, R> step, ScanTask<A> task) {
        try {
            return Optional.of(step.result(Files.readAllBytes(file(step, task))));
        } catch (IOException | InputException e) {
            return Optional.empty();
        }
    }

    <A extends Record> void keep(Step<A, ?> step, ScanTask<A> task, byte[] result) {
        try {
            AtomicFile.write(file(step, task), out -> out.write(result));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private <A extends Record> Path file(Step<A, ?> step, ScanTask<A> task) {
        // A fingerprint says what a file is, however its path was spelt.
        String name = Fingerprints.of(scan, step.encode(task, location -> ""));
        return folder.resolve(name + "." + step.name());
    }
}
