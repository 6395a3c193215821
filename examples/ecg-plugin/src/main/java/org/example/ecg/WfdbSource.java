package org.example.ecg;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.tpopt.api.Examples;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Mark;
import org.tpopt.api.Matrix;
import org.tpopt.api.Option;
import org.tpopt.api.Recording;
import org.tpopt.api.SignalReader;
import org.tpopt.api.SignalSource;
import org.tpopt.api.Table;

/** A WFDB record, named by its header or its labels: leads as recordings, and labelled beats as marks or examples. */
public final class WfdbSource implements SignalSource {
    private static final Option<String> LEAD =
            Option.text("lead", "the lead's name, or its number from 0; by default the first, or all with marks");
    private static final Option<Double> FROM =
            Option.real("from", "where to begin, in seconds", 0, 1e9).withDefault(0.0);
    private static final Option<Double> UNTIL = Option.real("until", "where to end, in seconds", 0, 1e9);
    private static final Option<String> ANNOTATOR =
            Option.text("annotator", "the extension of the file of labels").withDefault("atr");
    private static final Option<Double> BEFORE = Option.real(
                    "before", "seconds of an example before its label", 0.01, 10)
            .withDefault(0.25);
    private static final Option<Double> AFTER = Option.real("after", "seconds of an example after its label", 0.01, 10)
            .withDefault(0.25);

    private static final Option<Boolean> CHECKSUM = Option.flag(
                    "checksum", "whether samples must have their header's checksum")
            .withDefault(true);

    @Override
    public String name() {
        return "wfdb";
    }

    @Override
    public String description() {
        return "WFDB records (.hea): leads as recordings, and labelled beats as marks or examples";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(LEAD, FROM, UNTIL, ANNOTATOR, BEFORE, AFTER, CHECKSUM);
    }

    @Override
    public boolean recognises(Input input) {
        return (input.location().endsWith(".hea")
                        || input.location().endsWith("." + input.options().get(ANNOTATOR)))
                && Files.isRegularFile(input.path());
    }

    @Override
    public List<Recording> openRecordings(Input input) throws IOException {
        return List.of(open(input));
    }

    @Override
    public List<Recording> openChannels(Input input) throws IOException {
        if (input.options().find(LEAD).isPresent()) {
            return openRecordings(input);
        }
        Header header = header(input);
        List<Recording> leads = new ArrayList<>();
        try {
            for (int index = 0; index < header.leads().size(); index++) {
                leads.add(open(input, header, index));
            }
            return leads;
        } catch (IOException | InputException e) {
            for (Recording lead : leads) {
                lead.close();
            }
            throw e;
        }
    }

    @Override
    public Optional<List<Mark>> openMarks(Input input) throws IOException {
        double rate = header(input).rate();
        // Rounded as the leads' span is, so that every mark lies within it.
        long first = Math.round(input.options().get(FROM) * rate);
        long end = Math.round(until(input) * rate);
        return Optional.of(Annotations.beats(labels(input), rate).stream()
                .filter(beat -> beat.sample() >= first && beat.sample() < end)
                .map(beat -> new Mark(beat.sample() / rate, beat.symbol()))
                .toList());
    }

    @Override
    public Optional<SignalReader> openSignals(Input input) throws IOException {
        try (LeadRecording lead = open(input)) {
            Path labels = labels(input);
            int before = (int) Math.round(input.options().get(BEFORE) * lead.rate());
            int length = before + 1 + (int) Math.round(input.options().get(AFTER) * lead.rate());
            long[] firsts = Annotations.beats(labels, lead.rate()).stream()
                    .mapToLong(beat -> beat.sample() - before - lead.skipped())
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
        Header header = header(input);
        return open(input, header, header.lead(input.options().find(LEAD).orElse("0")));
    }

    private static LeadRecording open(Input input, Header header, int index) throws IOException {
        LeadRecording lead = new LeadRecording(header, index, input.options().get(FROM), until(input));
        return input.options().get(CHECKSUM) ? lead.verified(header) : lead;
    }

    private static double until(Input input) {
        return input.options().find(UNTIL).orElse(Double.POSITIVE_INFINITY);
    }

    private static Header header(Input input) throws IOException {
        if (!input.location().endsWith("." + input.options().get(ANNOTATOR))) {
            return Header.read(input.path());
        }
        Path header = sibling(input, "hea");
        if (!Files.isRegularFile(header)) {
            throw new InputException(
                    input.location() + " counts in samples, whose rate is in " + header + ". Put that file there.");
        }
        return Header.read(header);
    }

    private static Path labels(Input input) {
        return sibling(input, input.options().get(ANNOTATOR));
    }

    private static Path sibling(Input input, String extension) {
        String record = input.path().getFileName().toString().replaceFirst("\\.[^.]*$", "");
        return input.path().resolveSibling(record + "." + extension);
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
