package org.tpopt.core;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.nio.file.Path;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.tpopt.api.Compute;
import org.tpopt.api.InputException;
import org.tpopt.api.Providers;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.io.ModelFile;
import org.tpopt.core.io.ModelKind;

/** Opens models of every kind, from files or built in. */
public final class ModelLoader {
    private static final String BUILT_IN = "builtin:";

    private final Providers providers;
    private final Compute compute;

    /** A model that detects runs on {@code compute}, which must stay open. */
    public ModelLoader(Providers providers, Compute compute) {
        this.providers = providers;
        this.compute = compute;
    }

    /**
     * Opens a model.
     *
     * @param location a file, or a name such as {@code builtin:bbh}
     * @param type {@link Model}, the scan's {@code ScanModel}, or {@link StoredModel} for either
     * @throws InputException if it is missing, damaged, too new or of another type, or needs a provider that is absent
     */
    public <M extends StoredModel> M load(String location, Class<M> type) {
        ModelData data = location.startsWith(BUILT_IN) && !new File(location).exists()
                ? builtIn(location)
                : ModelFile.read(Path.of(location));
        // The search for other kinds would only slow the start of a detection.
        Stream<ModelKind> kinds = type == Model.class ? Stream.empty() : kinds();
        StoredModel model = kinds.flatMap(kind -> kind.decode(data, providers).stream())
                .findFirst()
                .orElseGet(() -> new Model(data, providers, compute));
        if (!type.isInstance(model)) {
            throw new InputException(location + " is a model for 'tpopt detect', not for recordings."
                    + " Fit one with 'tpopt fit EXAMPLES --for-scan'.");
        }
        return type.cast(model);
    }

    private static ModelData builtIn(String name) {
        Map<String, URL> files = new TreeMap<>();
        kinds().forEach(kind -> files.putAll(kind.builtIn()));
        URL file = files.get(name);
        if (file == null) {
            throw new InputException("There is no model named " + name + ". Give a model's file, or one of these: "
                    + String.join(", ", files.keySet()) + ".");
        }
        try (InputStream in = file.openStream()) {
            return ModelFile.decode(name, in.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Stream<ModelKind> kinds() {
        return ServiceLoader.load(ModelKind.class, ModelKind.class.getClassLoader()).stream()
                .map(ServiceLoader.Provider::get);
    }
}
