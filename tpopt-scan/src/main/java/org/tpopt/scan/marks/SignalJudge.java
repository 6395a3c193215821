package org.tpopt.scan.marks;

import java.util.Comparator;
import java.util.List;

/** Decides which of the signals that were found are listed, and which of those are too unlike their templates for a label. */
record SignalJudge(MarkedModel model, FoundSignals found, double threshold) {
    /** Of stereotyped signals, one that is less like its template than this is doubtful. */
    private static final double CLEAR_LIKENESS = 0.9;
    /** Noise leaves nothing but noise. So a match under the threshold that is less like its template than this is something more. */
    private static final double NOISE_LIKENESS = 0.95;

    /** Where some kinds of signal were not marked, a match that is less like its template than this is taken for one of those. */
    static final double STRANGER_LIKENESS = 0.85;
    /** Where the marks show that signals do not overlap, two that do are doubtful unless both have this correlation, noise included. */
    private static final double SOLITARY_CORRELATION = 0.97;
    /** A doubtful one is taken for a part of any better one within so many windows, such as a heartbeat's T wave. */
    static final double DOUBT_WINDOWS = 1.25;
    /** The same if both are unknown, since nothing then says how long the better one lasts. */
    private static final double UNKNOWN_WINDOWS = 2;
    /** That holds only for templates that share their channels this much. */
    private static final double LEAST_SHARING = 0.5;

    /** In order of time. Of stereotyped signals, the doubtful ones that are parts of others are first put back into the data. */
    List<FittedSignal> listed() {
        if (model.criteria().subtracts() && model.criteria().isStereotyped()) {
            found.drop(found.all().stream()
                    .filter(signal -> isPart(signal) || !isListed(signal))
                    .toList());
        }
        return found.all().stream()
                .filter(this::isListed)
                .sorted(Comparator.comparingDouble(signal -> signal.match.time()))
                .toList();
    }
    /** Under the threshold, only what is large and unlike its template is wanted. */
    private boolean isListed(FittedSignal signal) {
        return signal.match.stat() >= threshold || signal.likeness() < NOISE_LIKENESS;
    }

    private boolean isPart(FittedSignal signal) {
        return found.near(signal, UNKNOWN_WINDOWS).stream()
                .filter(other -> !other.equals(signal)
                        && other.template.sharing(signal.template) > LEAST_SHARING
                        && isListed(other))
                .anyMatch(other -> isPartOf(signal, other));
    }

    private boolean isPartOf(FittedSignal signal, FittedSignal other) {
        if (isUnknown(signal) && isUnknown(other)) {
            return other.energy + other.leftover() > signal.energy + signal.leftover();
        }
        return other.match.stat() > signal.match.stat()
                && Math.abs(other.start - signal.start)
                        <= DOUBT_WINDOWS * model.layout().length()
                && isDoubtful(signal, other);
    }

    private boolean isDoubtful(FittedSignal signal, FittedSignal beside) {
        return model.criteria().solitary()
                ? Math.min(signal.match.correlation(), beside.match.correlation()) < SOLITARY_CORRELATION
                : signal.likeness() < CLEAR_LIKENESS;
    }
    /** Whether a signal is too unlike its template to have its label. */
    boolean isUnknown(FittedSignal signal) {
        double least = model.templates().get(signal.match.template()).variety().leastLikeness();
        // Where many signals are known to be of a kind that was not marked, a poor match is likely one of those.
        least = least > 0 && model.criteria().unknownShare() < 1 ? STRANGER_LIKENESS : least;
        return signal.match.stat() < threshold || (least > 0 && signal.likeness() < least);
    }
}
