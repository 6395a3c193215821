package org.tpopt.scan.sink;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableDataset;
import io.jhdf.api.WritableGroup;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import org.tpopt.api.Table;
import org.tpopt.core.io.AtomicFile;
import org.tpopt.scan.Interval;
import org.tpopt.scan.rank.Findings;
import org.tpopt.scan.rank.PairEvent;
import org.tpopt.scan.rank.RankedTrigger;

/** The files that the field's other tools read. */
public final class Hdf5Outputs {
    private static final List<String> TRIGGER_NAMES =
            List.of("end_time", "snr", "stat", "coa_phase", "chisq", "chisq_dof", "sigmasq", "template_id", "search");

    private Hdf5Outputs() {}

    /** Whether a file's name asks for HDF5. */
    public static boolean suits(Path file) {
        return file.toString().toLowerCase(Locale.ROOT).matches("(?s).*\\.(hdf|hdf5|h5)");
    }

    /**
     * PyCBC's layout: a group for each instrument. As there, {@code chisq_dof} holds the number of bins, and an
     * instrument with no triggers has only its {@code search} group.
     */
    public static void triggers(Path file, Outcome outcome) throws IOException {
        Table parameters = outcome.model().parameters();
        List<String> names = CsvOutputs.distinct(
                TRIGGER_NAMES,
                parameters.names().stream().map(Hdf5Outputs::name).toList());
        write(file, root -> {
            for (Findings findings : outcome.findings()) {
                WritableGroup group = root.putGroup(name(findings.instrument()));
                List<RankedTrigger> triggers = findings.triggers();
                put(group, "end_time", triggers, RankedTrigger::time);
                put(group, "snr", triggers, RankedTrigger::snr);
                put(group, "stat", triggers, RankedTrigger::stat);
                put(group, "coa_phase", triggers, RankedTrigger::phase);
                put(group, "chisq", triggers, t -> t.peak().chiSquared());
                put(group, "sigmasq", triggers, RankedTrigger::sigmaSquared);
                putInts(group, "chisq_dof", triggers, t -> t.peak().bins());
                putInts(group, "template_id", triggers, RankedTrigger::template);
                List<double[]> values =
                        triggers.stream().map(RankedTrigger::values).toList();
                for (int i = 0; i < parameters.names().size(); i++) {
                    int column = i;
                    put(group, names.get(TRIGGER_NAMES.size() + i), values, row -> row[column]);
                }
                WritableGroup search = group.putGroup("search");
                put(search, "start_time", findings.searched(), Interval::start);
                put(search, "end_time", findings.searched(), Interval::end);
            }
        });
    }

    /** MLGWSC-1's layout, in which {@code var} is the allowed error of each time, in seconds. */
    public static void events(Path file, Outcome outcome) throws IOException {
        if (outcome.events().isEmpty()) {
            // jHDF cannot write a dataset of length 0. The resource holds these four, as h5py makes them.
            try (InputStream none = Objects.requireNonNull(Hdf5Outputs.class.getResourceAsStream("no-events.hdf"))) {
                AtomicFile.write(file, none::transferTo);
            }
            return;
        }
        write(file, root -> {
            put(root, "time", outcome.events(), PairEvent::time);
            put(root, "stat", outcome.events(), PairEvent::stat);
            put(root, "var", outcome.events(), event -> outcome.timeError());
            put(root, "far", outcome.events(), PairEvent::far);
        });
    }

    /** MLGWSC-1's input layout: a PyCBC time series at {@code /instrument/start}. */
    public static void recording(Path file, Map<String, float[]> samples, long start, double rate) throws IOException {
        write(
                file,
                root -> samples.forEach((instrument, values) -> {
                    WritableDataset series = root.putGroup(name(instrument)).putDataset(Long.toString(start), values);
                    series.putAttribute("start_time", (double) start);
                    series.putAttribute("delta_t", 1 / rate);
                }));
    }

    private static <T> void put(WritableGroup group, String name, List<T> rows, ToDoubleFunction<T> value) {
        if (!rows.isEmpty()) {
            group.putDataset(name, rows.stream().mapToDouble(value).toArray());
        }
    }

    private static <T> void putInts(WritableGroup group, String name, List<T> rows, ToIntFunction<T> value) {
        if (!rows.isEmpty()) {
            group.putDataset(name, rows.stream().mapToInt(value).toArray());
        }
    }

    private static String name(String text) {
        return text.isBlank() || text.equals(".") ? "_" : text.replace('/', '_');
    }

    private static void write(Path file, Consumer<WritableGroup> content) throws IOException {
        try (AtomicFile atomic = AtomicFile.create(file)) {
            try (WritableHdfFile hdf = HdfFile.write(atomic.path())) {
                content.accept(hdf);
            }
            atomic.commit();
        }
    }
}
