package org.tpopt.cli.experiment;

import org.tpopt.cli.Context;
import org.tpopt.cli.Job;
import picocli.CommandLine.Command;

@Command(name = "experiment")
public final class ExperimentCommand extends Job {
    @Override
    protected int run(Context context) {
        throw new UnsupportedOperationException("not built yet");
    }
}
