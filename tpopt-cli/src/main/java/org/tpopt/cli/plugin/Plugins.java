package org.tpopt.cli.plugin;

import java.nio.file.Path;
import java.util.List;
import org.tpopt.api.Providers;

/** Finds the built-in providers and those in folders of plug-in jars. */
public final class Plugins {
    private Plugins() {}

    public static Providers load(List<Path> folders) {
        if (!folders.isEmpty()) {
            throw new UnsupportedOperationException("not built yet");
        }
        return Providers.load();
    }
}
