package org.tpopt.scan.pipeline;

import java.util.List;
import org.tpopt.api.Compute;
import org.tpopt.api.Progress;
import org.tpopt.core.Engine;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.data.OpenInputs;
import org.tpopt.scan.data.Span;
import org.tpopt.scan.output.Results;

/**
 * The way from recordings to results for one kind of model, as one process has it. The process that the user started
 * calls {@link #plan}; a worker only does the tasks of the {@link #steps}. Safe for many threads.
 */
public abstract class Pipeline {
    public final ScanSetup setup;

    /** The files that it has open, which its owner closes. */
    public final OpenInputs inputs;

    public final Lanes lanes;

    protected Pipeline(ScanSetup setup, OpenInputs inputs) {
        this.setup = setup;
        this.inputs = inputs;
        // An engine starts no thread until it is given work, and this one only chooses the arithmetic.
        try (Engine engine = Engine.create(1, setup.simd() ? Engine.Mode.AUTO : Engine.Mode.SCALAR)) {
            lanes = Arithmetic.of(engine).lanes();
        }
    }

    public abstract List<Step<?, ?>> steps();

    /** How many tasks on these spans may be in progress at once in a heap of this many bytes. */
    public abstract double tasksThatFit(List<Span> spans, long heap);

    /**
     * Opens each recording to learn its times.
     *
     * @throws InputException if none can be searched, or a setting does not suit the model
     */
    public abstract PlannedScan plan(ScanSettings settings, Compute compute, Progress progress);

    /** A scan that has been cut into tasks. {@code ScanPlan} exports it, and says what each part is. */
    public interface PlannedScan {
        Outline outline();

        void checkCandidates();

        Results run(TaskRunner runner);

        List<String> runPart(int index, int count, TaskRunner runner);
    }

    /** What is known of a scan before it runs. */
    public record Outline(List<String> instruments, int spans, List<String> problems) {}
}
