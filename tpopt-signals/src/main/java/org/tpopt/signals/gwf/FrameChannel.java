package org.tpopt.signals.gwf;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.signals.array.Clock;
import org.tpopt.signals.gwf.FrameIndex.VectorPlace;
import org.tpopt.signals.quality.FlaggedTimes;
import org.tpopt.signals.quality.Vetoes;

/** Works out, from the structures of one channel, when its samples were taken and what they mean. */
final class FrameChannel {
    /** Samples by which a piece may miss the end of the last and still continue it. */
    private static final double SLIP = 0.25;

    private final Input input;
    private final String name;
    private final String origin;
    private final FrameFile file;
    private final FrameIndex index;
    private final List<ChannelPiece> pieces = new ArrayList<>();
    private final Set<String> notes = new LinkedHashSet<>();
    private String unit = "";

    FrameChannel(Input input, String name, FrameFile file, FrameIndex index) throws IOException {
        this.input = input;
        this.name = name;
        this.file = file;
        this.index = index;
        origin = input.location() + ": " + name;
        for (VectorPlace place : index.places(name)) {
            Fields vector = index.fields(place.vector());
            pieces.add(piece(place, vector));
            unit = vector.text("unitY");
        }
        pieces.sort(Comparator.comparingDouble(piece -> piece.clock().start()));
    }

    /** The file and the channel, for messages. */
    String origin() {
        return origin;
    }

    /** The samples' unit. That of a mask from GWOSC names its bits. */
    String unit() {
        return unit;
    }

    /** What the user should know of the samples, each thing once. */
    Set<String> notes() {
        return notes;
    }

    /** A recording for each unbroken stretch, in order of time. */
    List<FrameRecording> stretches(UnpackedVectors vectors) {
        List<FrameRecording> stretches = new ArrayList<>();
        int next = 0;
        while (next < pieces.size()) {
            int first = next;
            Clock clock = pieces.get(first).clock();
            long length = 0;
            do {
                length += pieces.get(next++).length();
            } while (next < pieces.size()
                    && continues(clock, length, pieces.get(next).clock()));
            if (next < pieces.size()
                    && pieces.get(next).clock().start() < pieces.get(next - 1).end() - 0.5 / clock.rate()) {
                throw new InputException(origin + " has two sets of samples for GPS "
                        + FlaggedTimes.plain(pieces.get(next).clock().start())
                        + ". Write frames that do not overlap, or each to its own file.");
            }
            stretches.add(
                    new FrameRecording(ChannelNames.detector(name, input), name, pieces.subList(first, next), vectors));
        }
        return stretches;
    }

    private static boolean continues(Clock clock, long length, Clock next) {
        return next.rate() == clock.rate()
                && Math.abs((next.start() - clock.start()) * clock.rate() - (double) length) <= SLIP;
    }

    private ChannelPiece piece(VectorPlace place, Fields vector) throws IOException {
        Fields frame = index.fields(place.frame());
        Fields channel = index.fields(place.channel());
        PackedVector samples = PackedVector.samples(origin, file, index.bytes(), vector);
        if (vector.text("unitX").matches("(?i)hz|s\\^-1")) {
            throw new InputException(origin + " is a frequency series. Choose a time series with `channel=NAME`.");
        }
        if (channel.number("fShift", 0) != 0) {
            notes.add(origin + " says that it was shifted in frequency by " + channel.number("fShift")
                    + " Hz. It is read as it is stored.");
        }
        // The small terms are summed first, so that a GPS time is rounded only once.
        double offset = 1e-9 * frame.number("GTimeN") + channel.number("timeOffset") + vector.number("startX");
        // GTimeS is declared unsigned, but LALFrame stores there the negative epoch of a simulated waveform too.
        int seconds = (int) frame.whole("GTimeS");
        Clock clock = Clock.ofStep(origin, seconds + offset, vector.number("dx"));
        boolean heeded = Vetoes.heedsQuality(input);
        boolean valid = !heeded || channel.number("dataValid", 0) == 0;
        if (!valid) {
            notes.add(origin + " is marked as invalid in some frames, which are not searched. To search them, say"
                    + " `quality=none`.");
        }
        boolean scaled = isScaled(channel);
        return new ChannelPiece(
                samples,
                clock,
                scaled ? channel.number("slope") : 1,
                scaled ? channel.number("bias") : 0,
                valid,
                heeded ? validity(place, vector, samples.count()) : List.of());
    }

    private boolean isScaled(Fields channel) {
        double slope = channel.number("slope", 1);
        double bias = channel.number("bias", 0);
        // LALFrame leaves the slope at zero.
        if (slope == 0
                || !Double.isFinite(slope + bias)
                || (slope == 1 && bias == 0)
                || ChannelNames.isKnownMask(name)) {
            return false;
        }
        // LIGO gives a converter's slope even to channels that are in physical units already, so GWpy too ignores it.
        boolean scaled = input.options().find(GwfSource.SCALED).orElse(!name.matches("[HL][0-9]:.*"));
        notes.add(origin + " is read " + (scaled ? "with" : "without") + " its slope of " + (float) slope
                + " and bias of " + (float) bias + ". For the other reading, say `scaled=" + !scaled + "`.");
        return scaled;
    }

    private List<PackedVector> validity(VectorPlace place, Fields vector, long samples) throws IOException {
        List<PackedVector> validity = new ArrayList<>();
        if (vector.number("nDataValid", 0) != 0) {
            validity.add(PackedVector.validity(origin, file, index.bytes(), vector));
        }
        if (place.validity().isPresent()) {
            Fields marks = index.fields(place.validity().get());
            validity.add(PackedVector.samples(origin, file, index.bytes(), marks));
        }
        if (validity.stream().anyMatch(marks -> samples % marks.count() != 0)) {
            throw new InputException(origin + " has marks of validity that do not divide its " + samples
                    + " samples into equal blocks. To ignore them, say `quality=none`.");
        }
        return validity;
    }
}
