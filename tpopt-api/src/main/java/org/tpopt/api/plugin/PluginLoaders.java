package org.tpopt.api.plugin;

import java.lang.module.Configuration;
import java.lang.module.FindException;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReference;
import java.lang.module.ResolutionException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.tpopt.api.InputException;
import org.tpopt.api.Provider;

/** Makes the class loader of one folder of jars. Where TpopT has a library too, its own copy is the one used. */
final class PluginLoaders {
    private PluginLoaders() {}

    /** A module layer's, if TpopT runs as modules and a plug-in is one; else that of a plain class path. */
    static ClassLoader create(Path folder, List<PluginJar> jars) {
        ModuleLayer parent = Provider.class.getModule().getLayer();
        boolean modular = jars.stream()
                .anyMatch(jar -> jar.module().isPresent() && !jar.declared().isEmpty());
        return parent != null && modular ? layer(folder, jars, parent) : classPath(jars);
    }

    private static ClassLoader layer(Path folder, List<PluginJar> jars, ModuleLayer parent) {
        Map<String, Path> modules = new LinkedHashMap<>();
        for (PluginJar jar : jars) {
            String name = moduleName(jar);
            if (parent.findModule(name).isEmpty()) {
                Path other = modules.put(name, jar.path());
                if (other != null) {
                    throw jar.refusal("and " + other + " are both the module " + name + ". Remove one.");
                }
            } else if (!jar.declared().isEmpty()) {
                throw jar.refusal("is the module " + name + ", which TpopT has already. Remove it, or rename it.");
            }
        }
        try {
            Configuration configuration = parent.configuration()
                    .resolve(
                            ModuleFinder.of(),
                            ModuleFinder.of(modules.values().toArray(Path[]::new)),
                            modules.keySet());
            return parent.defineModulesWithOneLoader(configuration, Provider.class.getClassLoader())
                    .findLoader(modules.keySet().iterator().next());
        } catch (FindException | ResolutionException | LayerInstantiationException e) {
            List<String> words = Arrays.asList(String.valueOf(e.getMessage()).split("[\\s,]+"));
            List<String> named =
                    modules.keySet().stream().filter(words::contains).toList();
            String culprits = (named.isEmpty() ? modules.keySet() : named)
                    .stream().map(name -> String.valueOf(modules.get(name))).collect(Collectors.joining(" and "));
            throw new InputException(
                    culprits + " cannot be loaded (" + e.getMessage() + "). Put each library that is needed, once, in "
                            + folder + ".",
                    e);
        }
    }

    private static String moduleName(PluginJar jar) {
        try {
            ModuleReference found =
                    ModuleFinder.of(jar.path()).findAll().iterator().next();
            return found.descriptor().name();
        } catch (FindException e) {
            throw new InputException(
                    jar.path() + " cannot be used as a module ("
                            + (e.getCause() == null ? e : e.getCause()).getMessage()
                            + "). Mend it, or give it a folder of its own.",
                    e);
        }
    }

    private static ClassLoader classPath(List<PluginJar> jars) {
        URL[] urls = new URL[jars.size()];
        for (int i = 0; i < urls.length; i++) {
            try {
                urls[i] = jars.get(i).path().toUri().toURL();
            } catch (MalformedURLException e) {
                throw new InputException(jars.get(i).path() + " is not on a local disk. Copy it to one.", e);
            }
        }
        return new URLClassLoader(urls, Provider.class.getClassLoader());
    }
}
