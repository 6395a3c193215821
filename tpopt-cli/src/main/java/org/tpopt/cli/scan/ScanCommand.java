package org.tpopt.cli.scan;

import org.tpopt.cli.Context;
import org.tpopt.cli.Job;
import picocli.CommandLine.Command;

@Command(name = "scan")
public final class ScanCommand extends Job {
    @Override
    protected int run(Context context) {
        throw new UnsupportedOperationException("not built yet");
    }
}
