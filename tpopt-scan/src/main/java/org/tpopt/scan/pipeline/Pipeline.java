package org.tpopt.scan.pipeline;

import java.util.List;
import org.tpopt.api.Compute;
import org.tpopt.api.Progress;
import org.tpopt.scan.data.read.OpenInputs;
import org.tpopt.scan.data.read.Span;
import org.tpopt.scan.output.Results;

/**
 * The way from recordings to results for one kind of model, as one process has it. The process that the user started
 * calls {@link #plan}; a worker only does the tasks of the {@link #steps}. Safe for many threads.
 */
public interface Pipeline {
    ScanSetup setup();

    /** The files that it has open, which its owner closes. */
    OpenInputs inputs();

    List<Step<?, ?>> steps();

    /** How many tasks on these spans may be in progress at once in a heap of this many bytes. */
    double tasksThatFit(List<Span> spans, long heap);

    /**
     * Opens each recording to learn its times.
     *
     * @throws InputException if none can be searched, or a setting does not suit the model
     */
    PlannedScan plan(ScanSettings settings, Compute compute, Progress progress);

    /** A scan that has been cut into tasks. {@code ScanPlan} exports it, and says what each method does. */
    interface PlannedScan {
        List<String> instruments();

        int spans();

        List<String> problems();

        Results run(TaskRunner runner);

        List<String> runPart(int index, int count, TaskRunner runner);
    }
}
