package org.tpopt.experiments.detection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tpopt.api.Compute;
import org.tpopt.api.Examples;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Option;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.api.SignalSource;
import org.tpopt.api.Sources;
import org.tpopt.api.Table;
import org.tpopt.core.io.Provenance;
import org.tpopt.core.math.Seeds;
import org.tpopt.experiments.file.Section;
import org.tpopt.experiments.file.Variables;

/**
 * The signals of a study, at unit norm.
 *
 * @param examples what detectors are fitted on
 * @param signals what they are tested on
 * @param negatives what the test holds in place of noise alone
 * @param trainingNegatives what rivals are ranked and trained against
 * @param identity changes with the content of any of them
 */
record StudyData(
        Examples examples,
        Examples signals,
        Optional<Examples> negatives,
        Optional<Examples> trainingNegatives,
        String identity) {

    /** One test signal in noise, the same every time. */
    float[] observation(int signal, double noise) {
        float[] samples = signals.signals().row(signal);
        Seeds.addNoise(Seeds.stream(1, "picture noise", signal), noise, samples, 0, samples.length);
        return samples;
    }

    /** The tables that name the data: checked when it is made, and read by {@link #load}. */
    static final class DataLoader {
        private record DataLocation(Section section, Variables.Location location, Options options, int limit) {}

        private final Section root;
        private final Map<String, DataLocation> sources = new LinkedHashMap<>();
        private final Providers providers;
        private final double holdout;

        DataLoader(Section root, Variables variables, Options overrides, Providers providers) {
            this.root = root;
            this.providers = providers;
            if (!root.has("examples")) {
                throw root.error("examples", "the experiment has no examples. Add a table [examples] with a location.");
            }
            if (root.has("signals") && root.has("holdout")) {
                throw root.error(
                        "holdout",
                        "'holdout' takes test signals from the examples, but [signals] gives them. Remove one.");
            }
            holdout = root.has("signals") ? 0 : root.real("holdout", 0.15, 0.001, 0.9);
            Map<String, List<Option<?>>> declared = new LinkedHashMap<>();
            declared.put("input", List.of(Input.SOURCE, Input.RATE));
            providers.all(SignalSource.class).forEach(source -> declared.put(source.name(), source.options()));
            for (String key : List.of("examples", "signals", "negatives", "training-negatives")) {
                root.table(key).ifPresent(table -> {
                    table.allow("location", "options", "limit");
                    Variables.Location location = variables.location(table, "location");
                    int limit =
                            table.has("limit") ? table.integer("limit", 1, 1, Integer.MAX_VALUE) : Integer.MAX_VALUE;
                    sources.put(key, new DataLocation(table, location, table.options(declared, overrides), limit));
                });
            }
        }

        StudyData load(Compute compute, Progress progress) {
            Examples all = read("examples", 0, progress).orElseThrow();
            int length = all.signals().columns();
            Examples examples = all;
            Examples signals = read("signals", length, progress).orElse(null);
            if (signals == null) {
                int rows = all.signals().rows();
                if (rows < 2) {
                    throw root.error("examples", "one example cannot be split for fitting and testing. Give more.");
                }
                int[] order = Seeds.sample(Seeds.stream(1, "holdout", 0), rows, rows);
                int held = Math.max(1, (int) (holdout * rows));
                signals = all.select(Arrays.copyOf(order, held));
                examples = all.select(Arrays.copyOfRange(order, held, rows));
            }
            Optional<Examples> negatives = read("negatives", length, progress);
            Optional<Examples> training = read("training-negatives", length, progress);
            List<String> hashes = new ArrayList<>();
            for (Optional<Examples> part : List.of(Optional.of(examples), Optional.of(signals), negatives, training)) {
                hashes.add(part.map(content -> hash(content, compute)).orElse("none"));
            }
            return new StudyData(examples, signals, negatives, training, hashes.toString());
        }

        /** {@code length} is the examples' number of samples, or 0 for the examples themselves. */
        private Optional<Examples> read(String key, int length, Progress progress) {
            DataLocation source = sources.get(key);
            if (source == null) {
                return Optional.empty();
            }
            Examples read;
            try {
                read = new Sources(providers).read(new Input(source.location().value(), source.options(), progress));
                if (source.limit() < read.signals().rows()) {
                    read = read.select(Seeds.sample(
                            Seeds.stream(1, "limit", 0), read.signals().rows(), source.limit()));
                }
                read = read.normalised();
            } catch (InputException e) {
                throw source.section()
                        .error("location", e.getMessage() + source.location().advice());
            }
            if (read.signals().rows() == 0) {
                throw source.section().error("location", read.origin() + " holds no signals. Give at least one.");
            }
            if (length > 0 && read.signals().columns() != length) {
                throw source.section()
                        .error(
                                "location",
                                read.origin() + " has " + read.signals().columns()
                                        + " samples a row, but the examples have " + length
                                        + ". Give signals of one length.");
            }
            return Optional.of(read);
        }

        private static String hash(Examples examples, Compute compute) {
            Table table = examples.parameters();
            int width = table.names().size();
            double[] values = IntStream.range(0, table.rows() * width)
                    .mapToDouble(i -> table.get(i / width, i % width))
                    .toArray();
            Map<String, String> facts = Provenance.of(examples, compute);
            return facts.get("examplesShape")
                    + facts.get("examplesSha256")
                    + table.names()
                    + Arrays.hashCode(values)
                    + examples.sampleRate();
        }
    }
}
