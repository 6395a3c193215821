package org.tpopt.scan.output;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableDataset;
import io.jhdf.api.WritableGroup;
import io.jhdf.exceptions.HdfException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.tpopt.core.io.AtomicFile;
import org.tpopt.scan.Interval;

/** What every HDF5 output is written by, and the layouts of segments and of recordings. */
public final class Hdf5Outputs {
    private Hdf5Outputs() {}

    /** Adds some times, as PyCBC's files of segments name them. */
    public static void putSegments(WritableGroup group, List<Interval> times) {
        new OutputTable<>(
                        times,
                        List.of(Column.number("start_time", Interval::start), Column.number("end_time", Interval::end)))
                .putInto(group);
    }

    /** MLGWSC-1's input layout: a PyCBC time series at {@code /instrument/start}. */
    public static void recording(Path file, Map<String, double[]> samples, long start, double rate) throws IOException {
        write(
                file,
                root -> samples.forEach((instrument, values) -> {
                    WritableDataset series = root.putGroup(name(instrument)).putDataset(Long.toString(start), values);
                    series.putAttribute("start_time", (double) start);
                    series.putAttribute("delta_t", 1 / rate);
                }));
    }

    /** A text as the name of a group or a dataset. */
    public static String name(String text) {
        return text.isBlank() || text.equals(".") ? "_" : text.replace('/', '_');
    }

    /** Writes a file, whole or not at all. */
    public static void write(Path file, Consumer<WritableGroup> content) throws IOException {
        try (AtomicFile atomic = AtomicFile.create(file)) {
            try (WritableHdfFile hdf = HdfFile.write(atomic.path())) {
                content.accept(hdf);
            } catch (HdfException e) {
                if (e.getCause() instanceof IOException cause) {
                    throw atomic.failure(cause);
                }
                throw e;
            }
            atomic.commit();
        }
    }
}
