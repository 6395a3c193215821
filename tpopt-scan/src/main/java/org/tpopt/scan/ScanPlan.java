package org.tpopt.scan;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.tpopt.api.InputException;
import org.tpopt.scan.pipeline.Pipeline;
import org.tpopt.scan.pipeline.TaskRunner;

/** A scan that has been cut into independent spans, and is yet to run. Closing it closes its recordings. */
public final class ScanPlan implements AutoCloseable {
    private final Pipeline.PlannedScan scan;
    private final TaskRunner runner;

    ScanPlan(Pipeline.PlannedScan scan, TaskRunner runner) {
        this.scan = scan;
        this.runner = runner;
    }

    /** In order of name. A recording that names none is of {@code data}. With a model from marks, they are its channels. */
    public List<String> instruments() {
        return scan.outline().instruments();
    }

    public int spans() {
        return scan.outline().spans();
    }

    /** A message for each input that could not be opened. */
    public List<String> problems() {
        return scan.outline().problems();
    }

    /**
     * Refuses now what {@link ScanResult#writeCandidates} would refuse after the scan.
     *
     * @throws InputException unless the model is of binaries, and every instrument is an observatory
     */
    public void checkCandidates() {
        scan.checkCandidates();
    }

    /**
     * Scans every span, and finds the events.
     *
     * @throws InputException if nothing can be searched
     */
    public ScanResult run() throws IOException {
        return new ScanResult(scan.run(runner));
    }

    /**
     * Like {@link #run()}, but keeps each finished span and follow-up in a folder, and reuses those that are there from
     * the same inputs, model, settings, build and plug-ins. An input that is no file is known by its name alone.
     */
    public ScanResult run(Path work) throws IOException {
        return new ScanResult(scan.run(runner.storingIn(work)));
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
        return scan.runPart(index, count, runner.storingIn(work));
    }

    @Override
    public void close() {
        runner.pipeline().inputs.close();
    }
}
