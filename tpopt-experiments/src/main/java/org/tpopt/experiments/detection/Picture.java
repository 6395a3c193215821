package org.tpopt.experiments.detection;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tpopt.api.Matrix;
import org.tpopt.api.Table;
import org.tpopt.experiments.file.Section;
import org.tpopt.report.Figure;

/** One {@code [[pictures]]} table. Each kind is a record, whose text identifies it in the cache. */
interface Picture {
    String heading();

    String caption();

    List<Figure> draw(StudyData data, DetectorEvaluator evaluator);

    /** Refuses, before any work is done, what the data cannot supply. */
    void check(StudyData data, Section table);

    static void checkSignal(int signal, StudyData data, Section table) {
        int rows = data.signals().signals().rows();
        if (signal >= rows) {
            throw table.error("signal", "there are " + rows + " test signals, so 'signal' must be below that.");
        }
    }

    /** Checks a sum of parameters, such as {@code mass1 + mass2}. */
    static void checkSum(String key, String sum, StudyData data, Section table) {
        for (Table parameters :
                List.of(data.examples().parameters(), data.signals().parameters())) {
            for (String name : terms(sum)) {
                if (!parameters.names().contains(name)) {
                    throw table.error(
                            key,
                            "the signals carry no parameter '" + name + "', only " + parameters.names()
                                    + ". Name one of those, or remove this from the file.");
                }
            }
        }
    }

    /** The value of a sum of parameters in each row. */
    static double[] sum(String sum, Table parameters) {
        int[] columns =
                terms(sum).stream().mapToInt(parameters.names()::indexOf).toArray();
        return IntStream.range(0, parameters.rows())
                .mapToDouble(row -> Arrays.stream(columns)
                        .mapToDouble(column -> parameters.get(row, column))
                        .sum())
                .toArray();
    }

    static double[] column(Matrix matrix, int column) {
        return IntStream.range(0, matrix.rows())
                .mapToDouble(row -> matrix.get(row, column))
                .toArray();
    }

    static double[] widen(float[] values) {
        return column(Matrix.wrap(values.length, 1, values), 0);
    }

    private static List<String> terms(String sum) {
        return Arrays.stream(sum.split("\\+", -1)).map(String::strip).toList();
    }
}
