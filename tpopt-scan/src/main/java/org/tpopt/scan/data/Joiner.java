package org.tpopt.scan.data;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.tpopt.api.InputException;
import org.tpopt.scan.Interval;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.dsp.Quantiles;

/**
 * The one rule by which an instrument's recordings are joined, wherever they come from. A recording continues the last one
 * if their rates are alike and it begins within a sample of that one's end, or after a brief gap. Time that two share is
 * searched once. Each keeps the time of its own stamp, to half a sample.
 */
final class Joiner {
    /** The samples by which a stored time may be off from rounding alone. */
    static final double ROUNDING_SAMPLES = 0.01;

    /** The share by which two rates of one clock may differ: libmseed's 1e-4, with room for rounding. */
    private static final double MOST_DRIFT = 1.1e-4;

    /** The most lost samples within a stretch, at the recording's rate. The conditioning can bridge at least so many. */
    private static final int LONGEST_GAP_SAMPLES = 127;

    /** The samples by which times may be moved for a slow clock with no warning. */
    private static final int HARMLESS_SHIFT_SAMPLES = 10;

    /**
     * A recording that adds samples to those before it.
     *
     * @param alike whether its rate is that of the last one
     * @param skipped its first samples, which are there already
     * @param late the samples by which the rest begins after the last one's end, by their stamps
     * @param before the length of the last one
     */
    private record Seam(PlacedRecording next, boolean alike, long skipped, double late, long before) {}

    /** A recording whose samples stand in for those of an earlier one that it overlaps, from that one's sample {@code at}. */
    private record Infill(PlacedRecording earlier, PlacedRecording later, long at) {}

    private final OpenInputs inputs;
    private final List<Seam> seams = new ArrayList<>();
    private final List<Infill> infills = new ArrayList<>();

    /** The times at which two recordings disagree, and the inputs of the first two that do. */
    private final List<Interval> disputed = new ArrayList<>();

    private String disputing = "";

    /** Takes one instrument's recordings in order of time, the longest first where they begin together. */
    Joiner(List<PlacedRecording> recordings, OpenInputs inputs) {
        this.inputs = inputs;
        seams.add(new Seam(recordings.get(0), false, 0, 0, 0));
        for (PlacedRecording next : recordings.subList(1, recordings.size())) {
            Seam seam = seam(seams.get(seams.size() - 1).next, next);
            if (seam.skipped < next.length()) {
                seams.add(seam);
            }
        }
    }

    private Seam seam(PlacedRecording last, PlacedRecording next) {
        double late = next.samplesAfter(last);
        if (Math.abs(next.rate() / last.rate() - 1) > MOST_DRIFT) {
            long skipped = Math.round(Math.max(0, -late * next.rate() / last.rate()));
            if (skipped > 0) {
                requireOneSeries(last, next, false);
                inputs.noteOverlap(both(last, next));
            }
            return new Seam(next, false, skipped, 0, last.length());
        }
        double doubt = 1 - ROUNDING_SAMPLES + MOST_DRIFT * last.length();
        Optional<Overlaps.Overlap> shared = new Overlaps(inputs).find(last, next, doubt);
        long skipped = shared.map(Overlaps.Overlap::shared).orElse(0L);
        // Two recordings with no clock of their own only seem to be of the same times.
        if (shared.isPresent() && next.start() == 0) {
            requireOneSeries(last, next, false);
        }
        if (shared.isPresent()) {
            inputs.noteOverlap(both(last, next));
            chooseFuller(last, next, shared.get());
        } else if (-late > Math.min(doubt, next.length() - 0.5)) {
            skipped = dispute(last, next);
        }
        return new Seam(next, true, skipped, late + (double) skipped, last.length());
    }

    /** The shared time is taken from the one that has more of its samples. The user is told if the other has some too. */
    private void chooseFuller(PlacedRecording last, PlacedRecording next, Overlaps.Overlap overlap) {
        boolean fuller = overlap.onlyLater() > overlap.onlyEarlier();
        if (fuller) {
            infills.add(new Infill(last, next, last.length() - overlap.shared()));
        }
        long unused = fuller ? overlap.onlyEarlier() : overlap.onlyLater();
        if (unused > 0) {
            inputs.warn(String.format(
                    Locale.ROOT,
                    "%s overlap, and only one is searched there. It lacks %,d samples that the other has. Merge them into one file.",
                    both(last, next),
                    unused));
        }
    }

    /** Returns the later one's samples that are passed over. */
    private long dispute(PlacedRecording last, PlacedRecording next) {
        Interval times = new Interval(next.start(), Math.min(last.end(), next.end()));
        requireOneSeries(
                last, next, 2 * times.length() * last.rate() > (double) Math.max(last.length(), next.length()));
        disputing = disputed.isEmpty() ? both(last, next) : disputing;
        disputed.add(times);
        return Math.round(-next.samplesAfter(last));
    }

    /** Recordings with no name or no clock are other data, and so are two channels that lie {@code mostly} on each other. */
    private static void requireOneSeries(PlacedRecording last, PlacedRecording next, boolean mostly) {
        if (next.instrument().equals(Stretches.UNNAMED) || next.start() == 0) {
            throw new InputException(
                    both(last, next) + " cover the same times. Scan them one by one, or label them as different"
                            + " detectors: A=FILE B=FILE.");
        }
        if (mostly && !last.channel().equals(next.channel())) {
            throw new InputException(
                    both(last, next) + " are both of " + next.instrument() + " at the same times, but differ. Give one"
                            + " of them, choose one with `channel=NAME`, or label them as different detectors: A=FILE B=FILE.");
        }
    }

    private static String both(PlacedRecording last, PlacedRecording next) {
        return last.location().equals(next.location())
                ? "Two recordings in " + last.location()
                : last.location() + " and " + next.location();
    }

    /** The unbroken stretches, in order of time. */
    List<Span> stretches() {
        double drift = drift();
        String instrument = seams.get(0).next.instrument();
        List<List<Span.Piece>> stretches = new ArrayList<>();
        for (int i = 0; i < seams.size(); i++) {
            Seam seam = seams.get(i);
            long lost = seam.alike ? lost(seam, drift) : Long.MAX_VALUE;
            if (lost > LONGEST_GAP_SAMPLES) {
                stretches.add(withInfills(seam.next, piece(seam.next, 0, seam.skipped, drift, Optional.empty())));
                continue;
            }
            long skipped = lost < 0 ? dispute(seams.get(i - 1).next, seam.next) : seam.skipped;
            List<Span.Piece> pieces = stretches.get(stretches.size() - 1);
            Span.Piece last = pieces.get(pieces.size() - 1);
            long origin = last.to() + Math.max(0, lost) - skipped;
            pieces.addAll(withInfills(seam.next, piece(seam.next, origin, skipped, drift, Optional.of(last.clock()))));
        }
        if (drift != 0) {
            sayDrift(instrument, drift);
        }
        if (!disputed.isEmpty()) {
            inputs.warn(
                    instrument + ", " + Dates.listed(Intervals.union(disputed), inputs.dated()) + ": " + disputing
                            + " overlap, and their samples differ. Only the one that begins first is searched there. Check their clocks, and that they are of one channel.");
        }
        return stretches.stream()
                .map(pieces -> new Span(
                        instrument,
                        pieces.get(0).clock(),
                        pieces.get(0).from(),
                        pieces.get(pieces.size() - 1).to(),
                        pieces))
                .toList();
    }

    /** A slow clock looks just like a few samples that are lost at the end of every recording. */
    private void sayDrift(String instrument, double drift) {
        String said = String.format(
                Locale.ROOT,
                "By their stamps, the recordings of %s have a clock that runs %.0f parts in a million %s. They are joined, and times follow the stamps.",
                instrument,
                1e6 * Math.abs(drift),
                drift > 0 ? "slow" : "fast");
        double shift =
                drift * (double) seams.stream().mapToLong(Seam::before).max().orElseThrow();
        if (shift < HARMLESS_SHIFT_SAMPLES) {
            inputs.note(said);
        } else {
            inputs.warn(String.format(
                    Locale.ROOT,
                    "%s If instead each lacks its last %.0f samples, times are late by up to %.2g s: then pad them with NaN, or scan them one by one.",
                    said,
                    shift,
                    shift / seams.get(0).next.rate()));
        }
    }

    /** A recording's piece, cut around its infills. */
    private List<Span.Piece> withInfills(PlacedRecording recording, Span.Piece whole) {
        List<Span.Piece> pieces = new ArrayList<>();
        long done = whole.from();
        for (Infill infill : infills) {
            long origin = whole.origin() + infill.at;
            long from = Math.max(done, origin);
            long to = Math.min(whole.to(), origin + infill.later.length());
            if (infill.earlier.equals(recording) && from < to) {
                pieces.add(piece(recording, whole.origin(), done, from, whole.clock()));
                pieces.add(piece(infill.later, origin, from, to, whole.clock()));
                done = to;
            }
        }
        pieces.add(piece(recording, whole.origin(), done, whole.to(), whole.clock()));
        pieces.removeIf(piece -> piece.from() == piece.to() && pieces.size() > 1);
        return pieces;
    }

    /** The samples that are missing at a seam; negative if the stamps leave too little room. */
    private static long lost(Seam seam, double drift) {
        double unexplained = seam.late - drift * (double) seam.before;
        if (Math.min(Math.abs(seam.late), Math.abs(unexplained)) < 1 - ROUNDING_SAMPLES) {
            return 0;
        }
        // A stamp that is a little early is a fast clock. One that is far earlier may repeat whole signals.
        return seam.late > 0
                ? Math.max(0, Math.round(unexplained))
                : seam.skipped > 0 || -seam.late <= LONGEST_GAP_SAMPLES ? 0 : -1;
    }

    /**
     * The share by which the recordings last longer than their rate says. At one seam that cannot be told from lost samples,
     * so it is 0 unless two or more show it.
     */
    private double drift() {
        List<Seam> near = seams.stream()
                .filter(seam -> seam.alike && Math.abs(seam.late) < 1 + MOST_DRIFT * (double) seam.before)
                .toList();
        if (near.isEmpty()) {
            return 0;
        }
        double median = Quantiles.of(
                near.stream()
                        .mapToDouble(seam -> seam.late / (double) seam.before)
                        .toArray(),
                0.5);
        // Under half a sample, a seam would be joined anyway, and jitter could pass for drift.
        List<Seam> showing = near.stream()
                .filter(seam -> Math.abs(median) * (double) seam.before > 0.5
                        && Math.abs(seam.late - median * (double) seam.before) < 1)
                .toList();
        double late = showing.stream().mapToDouble(Seam::late).sum();
        double drift = late / (double) showing.stream().mapToLong(Seam::before).sum();
        return showing.size() >= 2 && Math.abs(late) >= 2 && Math.abs(drift) <= MOST_DRIFT ? drift : 0;
    }

    /** It stays on the clock of the piece before it, if that is right to half a sample at both its ends. */
    private static Span.Piece piece(
            PlacedRecording recording, long origin, long skipped, double drift, Optional<SampleClock> before) {
        double rate = recording.rate() / (1 + drift);
        SampleClock own = new SampleClock(recording.start() - origin / rate, rate);
        long from = origin + skipped;
        long to = origin + recording.length();
        return piece(
                recording,
                origin,
                from,
                to,
                before.filter(clock -> Math.max(clock.error(from, own.time(from)), clock.error(to, own.time(to))) < 0.5)
                        .orElse(own));
    }

    private static Span.Piece piece(PlacedRecording recording, long origin, long from, long to, SampleClock clock) {
        return new Span.Piece(
                recording.location(), recording.index(), recording.fingerprint(), origin, from, to, clock);
    }
}
