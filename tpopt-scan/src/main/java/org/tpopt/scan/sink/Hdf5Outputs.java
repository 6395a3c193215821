package org.tpopt.scan.sink;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableDataset;
import io.jhdf.api.WritableGroup;
import io.jhdf.exceptions.HdfException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import org.tpopt.core.io.AtomicFile;
import org.tpopt.core.io.FileFormat;
import org.tpopt.scan.Interval;
import org.tpopt.scan.rank.NetworkEvent;

/** The files of MLGWSC-1, the searched times, and what every HDF5 output is written by. */
public final class Hdf5Outputs {
    private Hdf5Outputs() {}

    /**
     * Whether the name of a table asks for HDF5, and not for text.
     *
     * @throws org.tpopt.api.InputException if it asks for neither
     */
    public static boolean suits(Path file) {
        return FileFormat.of(file, FileFormat.TEXT, FileFormat.HDF5) == FileFormat.HDF5;
    }

    /**
     * MLGWSC-1's layout, in which {@code var} is the allowed error of each time, in seconds. Its readers rank by {@code
     * stat}, so events of one instrument, whose rates are far higher, are not mixed with those of several; and an event that one instrument carries has the stat that its rate goes by.
     */
    public static void events(Path file, Outcome outcome) throws IOException {
        List<NetworkEvent> events = outcome.coincidentSeconds() > 0 ? outcome.coincidences() : outcome.events();
        if (events.isEmpty()) {
            // jHDF cannot write a dataset of length 0. The resource holds these four, as h5py makes them.
            try (InputStream none = Objects.requireNonNull(Hdf5Outputs.class.getResourceAsStream("no-events.hdf"))) {
                AtomicFile.write(file, none::transferTo);
            }
            return;
        }
        write(file, root -> {
            put(root, "time", events, NetworkEvent::time);
            put(root, "stat", events, NetworkEvent::ratedStat);
            put(root, "var", events, event -> outcome.model().timeError());
            put(root, "far", events, NetworkEvent::far);
        });
    }

    /** A group for each instrument, with the times as PyCBC's files of segments name them. */
    public static void searched(Path file, Map<String, List<Interval>> searched) throws IOException {
        write(
                file,
                root -> searched.forEach((instrument, times) -> {
                    WritableGroup group = root.putGroup(name(instrument));
                    put(group, "start_time", times, Interval::start);
                    put(group, "end_time", times, Interval::end);
                }));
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

    static <T> void put(WritableGroup group, String name, List<T> rows, ToDoubleFunction<T> value) {
        if (!rows.isEmpty()) {
            group.putDataset(name, rows.stream().mapToDouble(value).toArray());
        }
    }

    static <T> void putInts(WritableGroup group, String name, List<T> rows, ToIntFunction<T> value) {
        if (!rows.isEmpty()) {
            group.putDataset(name, rows.stream().mapToInt(value).toArray());
        }
    }

    static String name(String text) {
        return text.isBlank() || text.equals(".") ? "_" : text.replace('/', '_');
    }

    static void write(Path file, Consumer<WritableGroup> content) throws IOException {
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
