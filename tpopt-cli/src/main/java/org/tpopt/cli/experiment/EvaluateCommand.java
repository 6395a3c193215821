package org.tpopt.cli.experiment;

import org.tpopt.cli.Context;
import org.tpopt.cli.Job;
import picocli.CommandLine.Command;

@Command(name = "evaluate")
public final class EvaluateCommand extends Job {
    @Override
    protected int run(Context context) {
        throw new UnsupportedOperationException("not built yet");
    }
}
