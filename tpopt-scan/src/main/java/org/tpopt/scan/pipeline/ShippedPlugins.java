package org.tpopt.scan.pipeline;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.tpopt.api.plugin.PluginFolder;
import org.tpopt.core.io.ModelData;

/** The jars of a scan's plug-ins, as a worker has them: in temporary folders, which closing deletes. */
public final class ShippedPlugins implements AutoCloseable {
    private final List<Path> folders = new ArrayList<>();
    private final List<Path> jars = new ArrayList<>();

    private ShippedPlugins() {}

    private record ShippedJar(int folder, String name) {}

    private record ShippedJars(List<ShippedJar> jars) {}

    static void pack(List<Path> folders, ModelData data) throws IOException {
        List<ShippedJar> jars = new ArrayList<>();
        for (int i = 0; i < folders.size(); i++) {
            for (Path jar : PluginFolder.jars(folders.get(i))) {
                // A single jar may have any name, but one in a folder must look like a jar.
                jars.add(new ShippedJar(i, String.valueOf(jar.getFileName()).replaceFirst("(?i)(\\.jar)?$", ".jar")));
                data.put("plugins." + jars.size(), Files.readAllBytes(jar));
            }
        }
        data.put("plugins", Records.encode(new ShippedJars(jars)));
    }

    public static ShippedPlugins unpack(ModelData data) throws IOException {
        ShippedPlugins plugins = new ShippedPlugins();
        for (ShippedJar shipped : Records.decode(ShippedJars.class, data.bytes("plugins")).jars) {
            if (shipped.folder == plugins.folders.size()) {
                plugins.folders.add(Files.createTempDirectory("tpopt-plugins"));
                // A cluster may end the process without closing its worker.
                plugins.folders.get(shipped.folder).toFile().deleteOnExit();
            }
            Path jar = plugins.folders.get(shipped.folder).resolve(shipped.name);
            plugins.jars.add(jar);
            Files.write(jar, data.bytes("plugins." + plugins.jars.size()))
                    .toFile()
                    .deleteOnExit();
        }
        return plugins;
    }

    public List<Path> folders() {
        return folders;
    }

    @Override
    public void close() {
        // Windows keeps a jar that is loaded; it goes when the process ends.
        Stream.concat(jars.stream(), folders.stream())
                .forEach(path -> path.toFile().delete());
    }
}
