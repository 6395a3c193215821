package org.tpopt.scan.output;

import io.jhdf.api.WritableGroup;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.report.CsvWriter;
import org.tpopt.report.Report;

/** A table of results: some rows, and the columns that are shown of them. Immutable. */
public record OutputTable<T>(List<T> rows, List<Column<T>> columns) {

    /** With more columns last. Each gains the prefix until its name differs from those before it. */
    public OutputTable<T> with(List<Column<T>> more, String prefix) {
        List<Column<T>> all = new ArrayList<>(columns);
        for (Column<T> column : more) {
            all.add(column.named(unusedName(
                    column.name(), prefix, all.stream().map(Column::name).toList())));
        }
        return new OutputTable<>(rows, all);
    }

    /** A name that is not taken: the one that is wanted, behind as many prefixes as that needs. */
    public static String unusedName(String wanted, String prefix, List<String> taken) {
        return taken.contains(wanted) ? unusedName(prefix + wanted, prefix, taken) : wanted;
    }

    /** The first {@code count} of some rows, from the highest {@code stat} down. */
    public static <T> List<T> loudest(List<T> all, ToDoubleFunction<T> stat, int count) {
        return all.stream()
                .sorted(Comparator.comparingDouble(stat).reversed())
                .limit(count)
                .toList();
    }

    /** The type of each column by its name, in order. */
    public Map<String, Class<?>> types() {
        Map<String, Class<?>> types = new LinkedHashMap<>();
        columns.forEach(column -> types.put(column.name(), column.type()));
        return Collections.unmodifiableMap(types);
    }

    public void writeCsv(CsvWriter table) {
        table.header(names());
        for (T row : rows) {
            for (Column<T> column : columns) {
                if (column.type() == String.class) {
                    table.text(column.cell().apply(row));
                } else {
                    table.verbatim(column.cell().apply(row));
                }
            }
            table.endRow();
        }
    }

    /** Adds a dataset of each column's values, unrounded. With no rows there is none, since jHDF cannot write one of length 0. */
    public void putInto(WritableGroup group) {
        for (Column<T> column : rows.isEmpty() ? List.<Column<T>>of() : columns) {
            Object values = Array.newInstance(column.type(), rows.size());
            IntStream.range(0, rows.size())
                    .forEach(i -> Array.set(values, i, column.value().apply(rows.get(i))));
            group.putDataset(column.name(), values);
        }
    }

    /** Adds it to a page, unless it has no rows. */
    public void addTo(Report report, String caption) {
        if (!rows.isEmpty()) {
            report.table(caption, names(), cells().toList());
        }
    }

    /** Lines for a terminal, under a title; none if it has no rows. */
    public List<String> aligned(String title) {
        if (rows.isEmpty()) {
            return List.of();
        }
        List<List<String>> table = Stream.concat(Stream.of(names()), cells()).toList();
        int[] widths = IntStream.range(0, columns.size())
                .map(i -> table.stream()
                        .mapToInt(row -> row.get(i).length())
                        .max()
                        .orElse(0))
                .toArray();
        List<String> lines = new ArrayList<>(List.of(title + ":"));
        for (List<String> row : table) {
            lines.add(IntStream.range(0, widths.length)
                    .mapToObj(i -> " ".repeat(2 + widths[i] - row.get(i).length()) + row.get(i))
                    .collect(Collectors.joining()));
        }
        return lines;
    }

    private List<String> names() {
        return columns.stream().map(Column::name).toList();
    }

    private Stream<List<String>> cells() {
        return rows.stream()
                .map(row ->
                        columns.stream().map(column -> column.cell().apply(row)).toList());
    }
}
