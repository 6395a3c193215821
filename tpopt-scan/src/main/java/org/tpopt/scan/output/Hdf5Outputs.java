package org.tpopt.scan.output;

import io.jhdf.Constants;
import io.jhdf.HdfFile;
import io.jhdf.ObjectHeader;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.Node;
import io.jhdf.api.WritableDataset;
import io.jhdf.api.WritableGroup;
import io.jhdf.exceptions.HdfException;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataSpace;
import io.jhdf.object.message.DataSpaceMessage;
import io.jhdf.object.message.Message;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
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

    /** A dataset for each column, even if there is no row. */
    public static void table(Path file, OutputTable<?> table) throws IOException {
        if (!table.rows().isEmpty()) {
            write(file, table::putInto);
            return;
        }
        // jHDF cannot write a dataset of length 0. So each gets one value, and then a header that says it has none.
        try (AtomicFile atomic = AtomicFile.create(file)) {
            write(
                    atomic,
                    root -> table.types()
                            .forEach((name, type) -> root.putDataset(
                                    name, type == String.class ? new String[] {" "} : Array.newInstance(type, 1))));
            try (HdfFile hdf = new HdfFile(atomic.path());
                    FileChannel bytes = FileChannel.open(atomic.path(), StandardOpenOption.WRITE)) {
                for (Node dataset : hdf) {
                    List<Message> messages =
                            ObjectHeader.readObjectHeader(hdf.getHdfBackingStorage(), dataset.getAddress())
                                    .getMessages()
                                    .stream()
                                    .map(Hdf5Outputs::emptied)
                                    .toList();
                    bytes.write(
                            new ObjectHeader.ObjectHeaderV2(dataset.getAddress(), messages).toBuffer(),
                            dataset.getAddress());
                }
            }
            atomic.commit();
        }
    }

    private static Message emptied(Message message) {
        if (message instanceof DataSpaceMessage) {
            return DataSpaceMessage.create(DataSpace.fromObject(new int[0]));
        }
        return message instanceof DataLayoutMessage
                ? DataLayoutMessage.ContiguousDataLayoutMessage.create(Constants.UNDEFINED_ADDRESS, 0)
                : message;
    }

    /** Writes a file, whole or not at all. */
    public static void write(Path file, Consumer<WritableGroup> content) throws IOException {
        try (AtomicFile atomic = AtomicFile.create(file)) {
            write(atomic, content);
            atomic.commit();
        }
    }

    private static void write(AtomicFile atomic, Consumer<WritableGroup> content) throws IOException {
        try (WritableHdfFile hdf = HdfFile.write(atomic.path())) {
            content.accept(hdf);
        } catch (HdfException e) {
            if (e.getCause() instanceof IOException cause) {
                throw atomic.failure(cause);
            }
            throw e;
        }
    }
}
