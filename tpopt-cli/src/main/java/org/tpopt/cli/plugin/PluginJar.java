package org.tpopt.cli.plugin;

import java.io.IOException;
import java.io.InputStream;
import java.lang.module.InvalidModuleDescriptorException;
import java.lang.module.ModuleDescriptor;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashSet;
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
import org.tpopt.api.Providers;
import org.tpopt.core.io.Provenance;

/**
 * What one jar says of itself, read without loading any of its code.
 *
 * @param module its descriptor, if it has one
 * @param declared the provider classes that it lists, in its descriptor or under {@code META-INF/services}
 */
record PluginJar(Path path, Optional<ModuleDescriptor> module, Set<String> declared) {
    private static final String API_MODULE = "org.tpopt.api";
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

    InputException refusal(String problem) {
        return new InputException(path + " " + problem);
    }

    /** The API only grows within a major version, so a plug-in runs on its own version and on later ones. */
    private void requireCompatible(String built) {
        Matcher theirs = MAJOR_AND_MINOR.matcher(built.strip());
        Matcher ours = MAJOR_AND_MINOR.matcher(Provenance.VERSION);
        if (!theirs.matches()
                || !ours.matches()
                || Integer.parseInt(theirs.group(1)) != Integer.parseInt(ours.group(1))
                || Integer.parseInt(theirs.group(2)) > Integer.parseInt(ours.group(2))) {
            throw refusal("was built for version " + built + " of TpopT's API, but this is TpopT " + Provenance.VERSION
                    + ". Rebuild it against this version, or use the TpopT that it was built for.");
        }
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

    private static Set<String> declared(JarFile file, Optional<ModuleDescriptor> module) throws IOException {
        Set<String> classes = new LinkedHashSet<>();
        for (Class<?> service : Providers.SERVICES) {
            module.stream()
                    .flatMap(descriptor -> descriptor.provides().stream())
                    .filter(provides -> provides.service().equals(service.getName()))
                    .forEach(provides -> classes.addAll(provides.providers()));
            JarEntry entry = file.getJarEntry("META-INF/services/" + service.getName());
            if (entry != null) {
                try (InputStream in = file.getInputStream(entry)) {
                    new String(in.readAllBytes(), StandardCharsets.UTF_8)
                            .lines()
                            .map(line -> line.replaceFirst("#.*", "").strip())
                            .filter(line -> !line.isEmpty())
                            .forEach(classes::add);
                }
            }
        }
        return classes;
    }
}
