package org.tpopt.scan.run;

import java.util.List;
import org.tpopt.api.Progress;
import org.tpopt.scan.model.MarkedModel;
import org.tpopt.scan.read.OpenInputs;
import org.tpopt.scan.read.Span;

/** Does a scan's tasks. A result is a function of the data and the {@link ScanSetup} alone. Safe for many threads. */
public interface TaskScanner {
    /** The one that suits the model. */
    static TaskScanner of(ScanSetup setup, Progress progress) {
        return setup.model() instanceof MarkedModel marked
                ? new ChannelScanner(setup, marked, progress)
                : new SpanScanner(setup, progress);
    }

    ScanSetup setup();

    /** The files that it has open, which its owner closes. */
    OpenInputs inputs();

    /** Does an encoded {@link ScanTask}, and returns its encoded result. */
    byte[] run(byte[] task);

    /** How many tasks on these spans may be in progress at once in a heap of this many bytes; at least 1. */
    int spansThatFit(List<Span> spans, long heap);
}
