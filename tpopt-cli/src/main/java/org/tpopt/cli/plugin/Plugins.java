package org.tpopt.cli.plugin;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.tpopt.api.Provider;
import org.tpopt.api.Providers;

/** Finds the built-in providers and those in folders of plug-in jars. */
public final class Plugins {
    private Plugins() {}

    /**
     * Loads each folder apart from the others, so that their libraries cannot clash.
     *
     * @param folders folders of jars, or single jars
     * @throws org.tpopt.api.InputException if a jar cannot be used; the message names it
     */
    public static Providers load(List<Path> folders) {
        Providers builtIn = Providers.load();
        if (folders.isEmpty()) {
            return builtIn;
        }
        List<Provider> all = new ArrayList<>();
        Providers.SERVICES.forEach(service -> all.addAll(builtIn.all(service)));
        folders.stream()
                .map(folder -> folder.toAbsolutePath().normalize())
                .distinct()
                .forEach(folder -> all.addAll(PluginFolder.open(folder).providers()));
        return Providers.of(all);
    }
}
