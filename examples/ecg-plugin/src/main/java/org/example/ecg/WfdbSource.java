package org.example.ecg;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.tpopt.api.Examples;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Matrix;
import org.tpopt.api.Option;
import org.tpopt.api.Recording;
import org.tpopt.api.SignalReader;
import org.tpopt.api.SignalSource;
import org.tpopt.api.Table;

/** A WFDB record, named by its header: one lead as a recording, or that lead's labelled beats as examples. */
public final class WfdbSource implements SignalSource {
    private static final Option<String> LEAD =
            Option.text("lead", "the lead's name, or its number from 0; by default the first");
    private static final Option<Double> FROM =
            Option.real("from", "where to begin, in seconds", 0, 1e9).withDefault(0.0);
    private static final Option<Double> UNTIL = Option.real("until", "where to end, in seconds", 0, 1e9);
    private static final Option<String> ANNOTATOR =
            Option.text("annotator", "the extension of the file of labels").withDefault("atr");
    private static final Option<Double> BEFORE =
            Option.real("before", "seconds of an example before its label", 0.01, 10).withDefault(0.25);
    private static final Option<Double> AFTER =
            Option.real("after", "seconds of an example after its label", 0.01, 10).withDefault(0.25);

    @Override
    public String name() {
        return "wfdb";
    }

    @Override
    public String description() {
        return "WFDB records (.hea): a lead as a recording, or its labelled beats as examples";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(LEAD, FROM, UNTIL, ANNOTATOR, BEFORE, AFTER);
    }

    @Override
    public boolean recognises(Input input) {
        return input.location().endsWith(".hea") && Files.isRegularFile(input.path());
    }

    @Override
    public List<Recording> openRecordings(Input input) throws IOException {
        return List.of(open(input));
    }

    @Override
    public Optional<SignalReader> openSignals(Input input) throws IOException {
        try (LeadRecording lead = open(input)) {
            String record = input.path().getFileName().toString().replaceFirst("\\.hea$", "");
            Path labels = input.path().resolveSibling(record + "." + input.options().get(ANNOTATOR));
            int before = (int) Math.round(input.options().get(BEFORE) * lead.rate());
            int length = before + 1 + (int) Math.round(input.options().get(AFTER) * lead.rate());
            long[] firsts = Arrays.stream(Annotations.beats(labels))
                    .map(beat -> beat - before - lead.skipped())
                    .filter(first -> first >= 0 && first + length <= lead.length())
                    .toArray();
            Matrix beats = cut(lead, firsts, length);
            if (beats.rows() == 0) {
                throw new InputException(
                        labels + " labels no whole beat in the span that was asked for. Widen 'from' and 'until'.");
            }
            input.progress().note("Read " + beats.rows() + " labelled beats from " + input.location() + ".");
            return Optional.of(SignalReader.of(
                    new Examples(input.location(), beats, Table.empty(beats.rows()), OptionalDouble.of(lead.rate()))));
        }
    }

    private static LeadRecording open(Input input) throws IOException {
        Header header = Header.read(input.path());
        return new LeadRecording(
                header,
                header.lead(input.options().find(LEAD).orElse("0")),
                input.options().get(FROM),
                input.options().find(UNTIL).orElse(Double.POSITIVE_INFINITY));
    }

    /** Cuts out the beats that have no missing sample, less the line through each one's ends: its baseline. */
    private static Matrix cut(Recording lead, long[] firsts, int length) throws IOException {
        Matrix beats = Matrix.zeros(firsts.length, length);
        double[] beat = new double[length];
        int kept = 0;
        for (long first : firsts) {
            lead.read(first, length, beat, 0);
            if (Arrays.stream(beat).allMatch(Double::isFinite)) {
                double slope = (beat[length - 1] - beat[0]) / Math.max(1, length - 1);
                for (int i = 0; i < length; i++) {
                    beats.set(kept, i, (float) (beat[i] - beat[0] - slope * i));
                }
                kept++;
            }
        }
        return beats.slice(0, kept);
    }
}
