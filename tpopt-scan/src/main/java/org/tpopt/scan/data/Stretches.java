package org.tpopt.scan.data;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.tpopt.api.InputException;
import org.tpopt.api.Progress;
import org.tpopt.api.Recording;
import org.tpopt.core.io.Fingerprints;

/** Learns the times of every input, and has the recordings of each instrument joined into unbroken stretches. */
public final class Stretches {
    /** The instrument of a recording that names none. */
    static final String UNNAMED = "data";

    private final OpenInputs inputs;
    private final List<String> problems;

    private Stretches(OpenInputs inputs, List<String> problems) {
        this.inputs = inputs;
        this.problems = problems;
    }

    /**
     * Each stretch as one span, by instrument and then by time.
     *
     * @param problems gains a message for each input that cannot be opened
     * @throws InputException if none can
     */
    public static List<Span> of(
            List<LabelledInput> sources, OpenInputs inputs, List<String> problems, Progress progress) {
        Stretches opener = new Stretches(inputs, problems);
        List<List<String>> files = sources.stream()
                .map(source -> opener.attempt(source.location(), () -> inputs.files(source.location())))
                .toList();
        List<PlacedRecording> all = new ArrayList<>();
        try (Progress.Task task = progress.start(
                "Opening files", files.stream().mapToLong(List::size).sum())) {
            for (int i = 0; i < sources.size(); i++) {
                List<PlacedRecording> found = new ArrayList<>();
                for (String file : files.get(i)) {
                    found.addAll(opener.attempt(
                            file, () -> inputs.with(file, recordings -> opener.placed(file, recordings))));
                    task.advance(1);
                }
                LabelledInput source = sources.get(i);
                all.addAll(opener.attempt(source.location(), () -> opener.labelled(source, found)));
            }
        }
        if (all.isEmpty()) {
            throw new InputException(problems.get(0));
        }
        return all.stream()
                .sorted(Comparator.comparingDouble(PlacedRecording::start)
                        .thenComparing(
                                Comparator.comparingDouble(PlacedRecording::end).reversed())
                        .thenComparing(PlacedRecording::location))
                .collect(Collectors.groupingBy(PlacedRecording::instrument, TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .flatMap(own -> new Joiner(own, inputs).stretches().stream())
                .toList();
    }

    private interface Opening<T> {
        List<T> open() throws IOException;
    }

    /** What fails gives nothing, and is one more problem. */
    private <T> List<T> attempt(String location, Opening<T> opening) {
        try {
            return opening.open();
        } catch (IOException | UncheckedIOException | InputException e) {
            problems.add(OpenInputs.problem(location, e));
            return List.of();
        }
    }

    private List<PlacedRecording> placed(String location, List<Recording> recordings) throws IOException {
        String fingerprint = Fingerprints.ofInput(location);
        List<PlacedRecording> placed = new ArrayList<>();
        for (int i = 0; i < recordings.size(); i++) {
            Recording one = recordings.get(i);
            if (one.length() > 0) {
                String name = inputs.name(one).isEmpty() ? UNNAMED : inputs.name(one);
                placed.add(new PlacedRecording(
                        name, one.channel(), location, i, fingerprint, one.start(), one.rate(), one.length()));
            }
        }
        if (placed.isEmpty()) {
            throw new InputException(location + " is empty: it holds no samples. Write it again.");
        }
        return placed;
    }

    /** A label picks that instrument's recordings from an input that has several, and otherwise renames the only one. */
    private List<PlacedRecording> labelled(LabelledInput source, List<PlacedRecording> found) {
        String label = inputs.spelt(source.instrument());
        List<String> names =
                found.stream().map(PlacedRecording::instrument).distinct().toList();
        if (label.isEmpty()) {
            return found;
        }
        if (names.size() > 1 && !names.contains(label)) {
            throw new InputException(source.location() + " holds " + String.join(", ", names) + ", but not " + label
                    + ". Label it with one of those, or not at all.");
        }
        return found.stream()
                .filter(one -> names.size() == 1 || one.instrument().equals(label))
                .map(one -> one.renamed(label))
                .toList();
    }
}
