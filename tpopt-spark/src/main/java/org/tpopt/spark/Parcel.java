package org.tpopt.spark;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.tpopt.api.Input;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.api.Sources;
import org.tpopt.cli.scan.Cluster;
import org.tpopt.core.Engine;
import org.tpopt.core.io.ModelFile;
import org.tpopt.scan.model.ScanModelFile;
import org.tpopt.scan.run.OpenInputs;
import org.tpopt.scan.run.ScanSettings;
import org.tpopt.scan.run.SpanScanner;

/**
 * What is broadcast to the executors: only bytes and text.
 *
 * @param id tells this job from others that an executor may serve
 * @param plugins for each folder of plug-ins, its jars by name
 */
record Parcel(
        String id,
        byte[] model,
        byte[] settings,
        Map<String, String> options,
        List<Map<String, byte[]>> plugins,
        String mode)
        implements Serializable {
    static Parcel of(Cluster.Work work) {
        return new Parcel(
                UUID.randomUUID().toString(),
                ModelFile.encode(ScanModelFile.encode(work.model())),
                ModelFile.encode(work.settings().encode()),
                new HashMap<>(work.options()),
                new ArrayList<>(work.plugins().stream().map(Parcel::pack).toList()),
                work.mode().name());
    }

    /** A scanner like the driver's, on Spark's own threads. */
    SpanScanner open() {
        Sources sources =
                new Sources(Providers.load(plugins.stream().map(Parcel::unpack).toList()));
        OpenInputs inputs = new OpenInputs(
                location -> sources.openRecordings(new Input(location, Options.of(options), Progress.silent())));
        try (Engine engine = Engine.create(1, Engine.Mode.valueOf(mode))) {
            return new SpanScanner(
                    ScanModelFile.decode(ModelFile.decode("the model", model)),
                    ScanSettings.decode(ModelFile.decode("the settings", settings)),
                    inputs,
                    engine);
        }
    }

    private static Map<String, byte[]> pack(Path folder) {
        Map<String, byte[]> jars = new HashMap<>();
        try (Stream<Path> files = Files.isDirectory(folder) ? Files.list(folder) : Stream.of(folder)) {
            for (Path file : files.filter(file -> file.toString().matches("(?is).*\\.jar"))
                    .toList()) {
                jars.put(String.valueOf(file.getFileName()), Files.readAllBytes(file));
            }
            return jars;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Path unpack(Map<String, byte[]> jars) {
        try {
            Path folder = Files.createTempDirectory("tpopt-plugins");
            folder.toFile().deleteOnExit();
            for (Map.Entry<String, byte[]> jar : jars.entrySet()) {
                Files.write(folder.resolve(jar.getKey()), jar.getValue())
                        .toFile()
                        .deleteOnExit();
            }
            return folder;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
