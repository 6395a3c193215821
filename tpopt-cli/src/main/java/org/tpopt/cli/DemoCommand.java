package org.tpopt.cli;

import picocli.CommandLine.Command;

@Command(name = "demo", description = "Fits, detects and scans on the built-in family, beside a matched-filter bank.")
final class DemoCommand extends Job {
    static final String FAMILY = "builtin:bbh";

    @Override
    protected int run(Context context) {
        throw new UnsupportedOperationException("not built yet");
    }
}
