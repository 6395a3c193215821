package org.tpopt.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.api.Sources;
import org.tpopt.core.Engine;
import org.tpopt.core.Model;
import org.tpopt.train.Fitter;

/**
 * What a command works with.
 *
 * @param options the values of {@code --set}
 * @param plugins the folders of {@code --plugins}
 * @param out for results
 * @param err for messages that {@code --quiet} must not hide
 */
public record Context(
        Engine engine,
        Providers providers,
        Sources sources,
        Fitter fitter,
        Progress progress,
        Options options,
        List<Path> plugins,
        PrintWriter out,
        PrintWriter err) {
    public Model loadModel(Path file) {
        return Model.load(file, providers, engine);
    }
}
