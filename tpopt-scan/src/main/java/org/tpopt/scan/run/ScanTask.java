package org.tpopt.scan.run;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import org.tpopt.scan.Interval;
import org.tpopt.scan.follow.Alert;
import org.tpopt.scan.read.Channels;
import org.tpopt.scan.read.Span;

/** A piece of work that any process with the scan's {@link ScanSetup} and files can do. */
sealed interface ScanTask {
    /** The same task with its inputs under other names, as it is sent. */
    byte[] encode(UnaryOperator<String> rename);

    /** Searches a span. */
    record Search(Span span) implements ScanTask {
        @Override
        public byte[] encode(UnaryOperator<String> rename) {
            return SpanEncoding.encode(span.relocated(rename));
        }
    }

    /**
     * Follows up the alerts of some times.
     *
     * @param spans the one of each instrument that covers those times, in order of name
     * @param alerts all of those spans', by instrument and then by time: a slide may meet any of them
     */
    record Follow(Interval times, List<Span> spans, List<Alert> alerts, OptionalDouble maxDelay, int slides)
            implements ScanTask {
        @Override
        public byte[] encode(UnaryOperator<String> rename) {
            return FollowEncoding.encode(new Follow(
                    times, spans.stream().map(span -> span.relocated(rename)).toList(), alerts, maxDelay, slides));
        }
    }

    /**
     * Seeks the signals of a model from marks, in some times.
     *
     * @param channels what was recorded in those times and their margins
     */
    record Match(Interval times, Channels channels) implements ScanTask {
        @Override
        public byte[] encode(UnaryOperator<String> rename) {
            return MatchEncoding.encode(
                    times,
                    channels.stretches().stream()
                            .map(span -> span.relocated(rename))
                            .toList());
        }
    }
}
