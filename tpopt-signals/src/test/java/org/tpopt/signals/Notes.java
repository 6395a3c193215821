package org.tpopt.signals;

import java.util.List;
import org.tpopt.api.Progress;

/** Keeps what a source tells the user. */
record Notes(List<String> said) implements Progress {
    @Override
    public void note(String message) {
        said.add(message);
    }

    @Override
    public Task start(String name, long total) {
        return Progress.silent().start(name, total);
    }
}
