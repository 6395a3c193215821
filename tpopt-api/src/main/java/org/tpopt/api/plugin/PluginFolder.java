package org.tpopt.api.plugin;

import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tpopt.api.InputException;
import org.tpopt.api.Provider;

/** The jars of one folder. Every provider is made and tried here, so that a fault is blamed on its jar, and at once. */
public final class PluginFolder {
    private final Path folder;
    private final List<PluginJar> jars;
    /** The jar of each declared provider class. */
    private final Map<String, PluginJar> homes = new LinkedHashMap<>();

    private PluginFolder(Path folder, List<PluginJar> jars) {
        this.folder = folder;
        this.jars = jars;
        for (PluginJar jar : jars) {
            for (String type : jar.providers()) {
                PluginJar other = homes.put(type, jar);
                if (other != null) {
                    throw other.refusal("and " + jar.path() + " both hold the provider " + type + ". Remove one.");
                }
            }
        }
        if (homes.isEmpty()) {
            throw new InputException("`plugins` " + folder + ": no provider is declared in "
                    + jars.stream()
                            .map(jar -> jar.path().getFileName().toString())
                            .collect(Collectors.joining(", "))
                    + ". A plug-in lists its classes in module-info.java and under META-INF/services.");
        }
    }

    /** Takes a folder of jars, or a single jar. */
    public static PluginFolder open(Path folder) {
        return new PluginFolder(
                folder, jars(folder).stream().map(PluginJar::read).toList());
    }

    /** The jars that hold the folder's code, in order of name. */
    public static List<Path> jars(Path folder) {
        if (!Files.exists(folder)) {
            throw new InputException("`plugins` " + folder + " does not exist. Give a folder of plug-in jars.");
        }
        List<Path> paths = Files.isDirectory(folder) ? list(folder) : List.of(folder);
        if (paths.isEmpty()) {
            throw new InputException("`plugins` " + folder
                    + " holds no .jar file. Give the folder that holds the built jar, such as the plug-in's target.");
        }
        return paths;
    }

    public List<Provider> providers() {
        ClassLoader loader = PluginLoaders.create(folder, jars);
        homes.forEach((type, jar) -> checkClass(type, jar, loader));
        List<Provider> providers = new ArrayList<>();
        jars.stream()
                .flatMap(jar -> jar.declared().keySet().stream())
                .distinct()
                .forEach(service -> providers.addAll(instantiate(service, loader)));
        Set<String> found = providers.stream()
                .map(provider -> provider.getClass().getName())
                .collect(Collectors.toSet());
        homes.forEach((type, jar) -> {
            if (!found.contains(type)) {
                throw jar.refusal("declares " + type + " only one way. List it both with 'provides' in"
                        + " module-info.java and under META-INF/services.");
            }
        });
        return providers;
    }

    private <P extends Provider> List<P> instantiate(Class<P> service, ClassLoader loader) {
        PluginFolder.class.getModule().addUses(service);
        List<P> providers = new ArrayList<>();
        try {
            ServiceLoader.load(service, loader).stream().forEach(candidate -> {
                PluginJar jar = homes.get(candidate.type().getName());
                if (jar != null) {
                    providers.add(start(candidate, jar));
                }
            });
        } catch (ServiceConfigurationError e) {
            Path culprit = homes.entrySet().stream()
                    .filter(home -> String.valueOf(e.getMessage()).contains(home.getKey()))
                    .map(home -> home.getValue().path())
                    .findFirst()
                    .orElse(folder);
            throw new InputException(
                    culprit + " declares a provider wrongly (" + e.getMessage() + "). Mend it, or remove it.", e);
        }
        return providers;
    }

    private static <P extends Provider> P start(ServiceLoader.Provider<P> candidate, PluginJar jar) {
        try {
            P provider = candidate.get();
            if (provider.name().isBlank() || provider.description().isBlank()) {
                throw new IllegalStateException("its name or description is blank");
            }
            provider.options().forEach(Objects::requireNonNull);
            return provider;
        } catch (ServiceConfigurationError | LinkageError | RuntimeException e) {
            throw new InputException(
                    jar.path() + ": its provider " + candidate.type().getName() + " fails to start ("
                            + (e.getCause() == null ? e : e.getCause()) + "). Mend it, or remove it.",
                    e);
        }
    }

    private static void checkClass(String name, PluginJar jar, ClassLoader loader) {
        try {
            Class<?> type = Class.forName(name, false, loader);
            Arrays.stream(type.getMethods())
                    .filter(method -> Modifier.isAbstract(method.getModifiers()))
                    .findFirst()
                    .ifPresent(method -> {
                        throw jar.refusal("was built for another version of TpopT's API: " + name + " lacks the method "
                                + method.getName() + ". Rebuild it against this version.");
                    });
        } catch (UnsupportedClassVersionError e) {
            int feature = Runtime.version().feature();
            throw jar.refusal("was compiled for a later Java than this one, " + feature + ". Rebuild it with --release "
                    + feature + ", or set JAVA_HOME to a later Java.");
        } catch (ClassNotFoundException | LinkageError e) {
            throw new InputException(
                    jar.path() + " declares the provider " + name + ", which cannot be loaded (" + e
                            + "). Rebuild it, and put any library that it needs in the same folder.",
                    e);
        }
    }

    private static List<Path> list(Path folder) {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(PluginFolder::holdsCode).sorted().toList();
        } catch (IOException e) {
            throw new InputException("`plugins` " + folder + " cannot be listed. Check its permissions.", e);
        }
    }

    /** Leaves out the companions that Maven builds beside a jar, and those that macOS adds to a copy. */
    private static boolean holdsCode(Path file) {
        String name = file.getFileName().toString().toLowerCase(Locale.ROOT);
        return name.endsWith(".jar") && !name.startsWith(".") && !name.matches(".*-(sources|javadoc|tests)\\.jar");
    }
}
