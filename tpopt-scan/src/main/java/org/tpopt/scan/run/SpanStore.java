package org.tpopt.scan.run;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.tpopt.api.InputException;
import org.tpopt.api.plugin.Release;
import org.tpopt.core.io.Fingerprints;
import org.tpopt.core.io.ModelFile;
import org.tpopt.scan.model.ScanModel;
import org.tpopt.scan.model.ScanModelFile;

/**
 * Finished spans in a folder, a file each. A file's name is a hash of all that its result depends on, so results from
 * other inputs, settings, models or versions are never found, and any number of scans may share a folder.
 */
public final class SpanStore {
    private final Path folder;
    private final byte[] scan;

    /** Takes, as {@code reading}, whatever else decides the samples that the inputs yield: options and plug-ins. */
    public SpanStore(Path folder, ScanModel model, ScanSettings settings, String reading) {
        this.folder = folder;
        scan = Fingerprints.of(
                        (Release.VERSION + " " + reading).getBytes(StandardCharsets.UTF_8),
                        ModelFile.encode(ScanModelFile.encode(model)),
                        ModelFile.encode(settings.encode()))
                .getBytes(StandardCharsets.UTF_8);
    }

    public Path folder() {
        return folder;
    }

    /** The span's result, unless it is missing or damaged. */
    public Optional<SpanResult> find(Span span) {
        Path file = file(span);
        try {
            return Files.exists(file) ? Optional.of(SpanResult.decode(ModelFile.read(file))) : Optional.empty();
        } catch (InputException e) {
            return Optional.empty();
        }
    }

    /** Keeps a result, unless a file failed it: the next run should try that file again. */
    public void keep(Span span, SpanResult result) {
        if (result.problems().isEmpty()) {
            try {
                ModelFile.write(file(span), result.encode());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    private Path file(Span span) {
        // A fingerprint says what a file is, however its path was spelt.
        byte[] placeless = ModelFile.encode(span.relocated(location -> "").encode());
        return folder.resolve(Fingerprints.of(scan, placeless) + ".span");
    }
}
