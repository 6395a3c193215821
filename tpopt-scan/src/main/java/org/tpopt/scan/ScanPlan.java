package org.tpopt.scan;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.tpopt.api.Compute;
import org.tpopt.api.InputException;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.scan.run.SpanStore;
import org.tpopt.scan.run.TaskRunner;
import org.tpopt.scan.run.TaskScanner;
import org.tpopt.scan.spi.SpanExecutor;

/** A scan that has been cut into independent spans, and is yet to run. Closing it closes its recordings. */
public final class ScanPlan implements AutoCloseable {
    private final Procedure procedure;
    private final Options options;
    private final SpanExecutor executor;
    private final Compute compute;
    private final Progress progress;

    ScanPlan(Procedure procedure, Options options, SpanExecutor executor, Compute compute, Progress progress) {
        this.procedure = procedure;
        this.options = options;
        this.executor = executor;
        this.compute = compute;
        this.progress = progress;
    }

    /** In order of name. A recording that names none is of {@code data}. With a model from marks, they are its channels. */
    public List<String> instruments() {
        return procedure.instruments();
    }

    public int spans() {
        return procedure.spans();
    }

    /** A message for each input that could not be opened. */
    public List<String> problems() {
        return procedure.problems();
    }

    /**
     * Scans every span, and finds the events.
     *
     * @throws InputException if nothing can be searched
     */
    public ScanResult run() throws IOException {
        return new ScanResult(procedure.run(runner(Optional.empty())));
    }

    /**
     * Like {@link #run()}, but keeps each finished span and follow-up in a folder, and reuses those that are there from
     * the same inputs, model, settings, build and plug-ins. An input that is no file is known by its name alone.
     */
    public ScanResult run(Path work) throws IOException {
        return new ScanResult(procedure.run(runner(Optional.of(work))));
    }

    /**
     * Scans only share {@code index}, from 0, of {@code count} into the folder, as one job of an array. {@link
     * #run(Path)} then merges the shares. If every span is finished, it does its share of the follow-ups, which the
     * merge would otherwise do.
     *
     * @return a message for each input that could not be read
     */
    public List<String> runPart(int index, int count, Path work) throws IOException {
        if (index < 0 || index >= count) {
            throw new InputException(
                    "`part` is " + index + "/" + count + ", but must be I/N with I from 0 to N - 1, as in 0/8.");
        }
        return procedure.runPart(index, count, runner(Optional.of(work)));
    }

    @Override
    public void close() {
        procedure.scanner().inputs().close();
    }

    private TaskRunner runner(Optional<Path> work) throws IOException {
        TaskScanner scanner = procedure.scanner();
        Optional<SpanStore> store =
                work.isPresent() ? Optional.of(new SpanStore(work.get(), scanner.setup())) : Optional.empty();
        return new TaskRunner(scanner, store, executor, options, compute, progress);
    }
}
