package org.tpopt.scan.run;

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

    static void pack(List<Path> folders, ModelData data) throws IOException {
        data.put("plugins", folders.size());
        for (int i = 0; i < folders.size(); i++) {
            List<String> names = new ArrayList<>();
            for (Path jar : PluginFolder.jars(folders.get(i))) {
                // A single jar may have any name, but one in a folder must look like a jar.
                String name = String.valueOf(jar.getFileName()).replaceFirst("(?i)(\\.jar)?$", ".jar");
                names.add(name);
                data.put("plugins." + i + "/" + name, Files.readAllBytes(jar));
            }
            SpanEncoding.putTexts(data, "plugins." + i, names);
        }
    }

    public static ShippedPlugins unpack(ModelData data) throws IOException {
        ShippedPlugins plugins = new ShippedPlugins();
        for (int i = 0; i < data.integer("plugins"); i++) {
            Path folder = Files.createTempDirectory("tpopt-plugins");
            // A cluster may end the process without closing its worker.
            folder.toFile().deleteOnExit();
            plugins.folders.add(folder);
            for (String name : SpanEncoding.texts(data, "plugins." + i)) {
                Path jar = Files.write(folder.resolve(name), data.bytes("plugins." + i + "/" + name));
                jar.toFile().deleteOnExit();
                plugins.jars.add(jar);
            }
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
