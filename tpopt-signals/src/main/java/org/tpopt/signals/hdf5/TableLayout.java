package org.tpopt.signals.hdf5;

import io.jhdf.api.Dataset;
import io.jhdf.object.datatype.CompoundDataType;
import java.io.IOException;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Table;
import org.tpopt.signals.array.Columns;
import org.tpopt.signals.array.DatasetChoice;
import org.tpopt.signals.array.Values;

/** A table in HDF5: a vector for each column in one group, as PyCBC writes it, or one vector of records, as astropy does. */
final class TableLayout {
    private TableLayout() {}

    /** The one that has a column named {@code key}. The option {@code dataset} may name one of several, by the end of its path. */
    static Optional<Table> read(Input input, Hdf5File file, String key) throws IOException {
        List<Dataset> vectors = file.datasets(file.root()).stream()
                .filter(one -> one.getDimensionsAsLong().length == 1)
                .toList();
        String wanted = input.options().find(DatasetChoice.DATASET).orElse("");
        List<Dataset> keyed = vectors.stream()
                .filter(one -> isNumbers(one)
                        ? one.getName().equals(key)
                        : members(one).contains(key))
                .filter(one -> Hdf5File.name(one).endsWith(wanted))
                .toList();
        if (keyed.size() > 1) {
            throw new InputException(input.location() + " has several tables with a column '" + key + "': "
                    + keyed.stream().map(Hdf5File::name).toList()
                    + ". Save the one that is meant in a file of its own.");
        }
        if (keyed.isEmpty()) {
            return Optional.empty();
        }
        Dataset first = keyed.get(0);
        List<String> names = new ArrayList<>(members(first));
        List<Values> columns =
                new ArrayList<>(names.stream().map(name -> member(first, name)).toList());
        for (Dataset one : isNumbers(first) ? vectors : List.<Dataset>of()) {
            if (isNumbers(one) && group(one).equals(group(first)) && one.getSize() == first.getSize()) {
                names.add(one.getName());
                columns.add(Datasets.values(file, one));
            }
        }
        return Optional.of(Columns.table(input.location(), names, columns, first.getSize()));
    }

    private static boolean isNumbers(Dataset dataset) {
        return Datasets.numberType(dataset.getDataType()).isPresent();
    }

    /** The names of the numbers in its records; none if it has no records. */
    private static List<String> members(Dataset dataset) {
        return dataset.getDataType() instanceof CompoundDataType records
                ? records.getMembers().stream()
                        .filter(member ->
                                Datasets.numberType(member.getDataType()).isPresent())
                        .map(CompoundDataType.CompoundDataMember::getName)
                        .toList()
                : List.of();
    }

    private static Values member(Dataset records, String name) {
        return (first, stride, count, into, offset) -> {
            Object column = count == 0 ? into : Objects.requireNonNull(((Map<?, ?>) records.getData()).get(name));
            for (int i = 0; i < count; i++) {
                into[offset + i] = ((Number) Array.get(column, (int) (first + i * stride))).doubleValue();
            }
        };
    }

    private static String group(Dataset dataset) {
        String path = Hdf5File.name(dataset);
        return path.substring(0, path.lastIndexOf('/') + 1);
    }
}
