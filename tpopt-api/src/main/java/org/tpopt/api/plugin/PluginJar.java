package org.tpopt.api.plugin;

import java.io.IOException;
import java.io.InputStream;
import java.lang.module.InvalidModuleDescriptorException;
import java.lang.module.ModuleDescriptor;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.InputException;
import org.tpopt.api.Provider;

/**
 * What one jar says of itself, read without loading any of its code.
 *
 * @param module its descriptor, if it has one
 * @param declared by service, the provider classes that it lists in its descriptor or under {@code META-INF/services}
 */
record PluginJar(Path path, Optional<ModuleDescriptor> module, Map<Class<? extends Provider>, Set<String>> declared) {
    private static final String API_MODULE = "org.tpopt.api";
    private static final String SERVICE_FILES = "META-INF/services/";
    private static final String VERSION_ATTRIBUTE = "TpopT-API-Version";
    private static final Pattern MAJOR_AND_MINOR = Pattern.compile("(\\d{1,9})\\.(\\d{1,9})([.+-].*)?");

    /** Reads a jar, and refuses one that is broken or was built for an API that this version does not have. */
    static PluginJar read(Path path) {
        try (JarFile file = new JarFile(path.toFile(), true, ZipFile.OPEN_READ, Runtime.version())) {
            Optional<ModuleDescriptor> module = descriptor(file);
            PluginJar jar = new PluginJar(path, module, declared(file, module));
            apiVersion(file.getManifest(), module).ifPresent(jar::requireCompatible);
            return jar;
        } catch (IOException | InvalidModuleDescriptorException | SecurityException e) {
            throw new InputException(
                    path + " is not a jar that this Java can read (" + e.getMessage()
                            + "). Build or download it again, or remove it.",
                    e);
        }
    }

    /** The names of its provider classes, whatever their service. */
    List<String> providers() {
        return declared.values().stream().flatMap(Set::stream).distinct().toList();
    }

    InputException refusal(String problem) {
        return new InputException(path + " " + problem);
    }

    /** The API only grows, so a plug-in runs on its own version and on later ones. */
    private void requireCompatible(String built) {
        Matcher theirs = MAJOR_AND_MINOR.matcher(built.strip());
        Matcher ours = MAJOR_AND_MINOR.matcher(Release.VERSION);
        if (!theirs.matches() || !ours.matches() || Arrays.compare(majorAndMinor(theirs), majorAndMinor(ours)) > 0) {
            throw refusal("was built for version " + built + " of TpopT's API, but this is TpopT " + Release.VERSION
                    + ". Rebuild it against this version, or use the TpopT that it was built for.");
        }
    }

    private static int[] majorAndMinor(Matcher version) {
        return new int[] {Integer.parseInt(version.group(1)), Integer.parseInt(version.group(2))};
    }

    private static Optional<String> apiVersion(@Nullable Manifest manifest, Optional<ModuleDescriptor> module) {
        return module.stream()
                .flatMap(descriptor -> descriptor.requires().stream())
                .filter(requires -> requires.name().equals(API_MODULE))
                .flatMap(requires -> requires.rawCompiledVersion().stream())
                .findFirst()
                .or(() -> Optional.ofNullable(manifest)
                        .map(Manifest::getMainAttributes)
                        .map(attributes -> attributes.getValue(VERSION_ATTRIBUTE)));
    }

    private static Optional<ModuleDescriptor> descriptor(JarFile file) throws IOException {
        JarEntry entry = file.getJarEntry("module-info.class");
        if (entry == null) {
            return Optional.empty();
        }
        try (InputStream in = file.getInputStream(entry)) {
            return Optional.of(ModuleDescriptor.read(in));
        }
    }

    private static Map<Class<? extends Provider>, Set<String>> declared(JarFile file, Optional<ModuleDescriptor> module)
            throws IOException {
        Map<Class<? extends Provider>, Set<String>> declared = new LinkedHashMap<>();
        module.stream()
                .flatMap(descriptor -> descriptor.provides().stream())
                .forEach(provides -> declare(declared, provides.service(), provides.providers()));
        for (JarEntry entry : Collections.list(file.entries())) {
            if (entry.getName().startsWith(SERVICE_FILES)) {
                try (InputStream in = file.getInputStream(entry)) {
                    List<String> classes = new String(in.readAllBytes(), StandardCharsets.UTF_8)
                            .lines()
                            .map(line -> line.replaceFirst("#.*", "").strip())
                            .filter(line -> !line.isEmpty())
                            .toList();
                    declare(declared, entry.getName().substring(SERVICE_FILES.length()), classes);
                }
            }
        }
        return declared;
    }

    /** Passes over the services of other libraries, and those of TpopT's modules that this program leaves out. */
    private static void declare(
            Map<Class<? extends Provider>, Set<String>> declared, String service, List<String> classes) {
        Class<?> type;
        try {
            type = Class.forName(service, false, Provider.class.getClassLoader());
        } catch (ClassNotFoundException absent) {
            return;
        }
        if (Provider.class.isAssignableFrom(type) && !classes.isEmpty()) {
            declared.computeIfAbsent(type.asSubclass(Provider.class), unused -> new LinkedHashSet<>())
                    .addAll(classes);
        }
    }
}
