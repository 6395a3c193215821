package org.tpopt.scan.output;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import org.tpopt.report.Numbers;
import org.tpopt.scan.Trigger;

/**
 * A column of a table of results. CSV, HDF5, Python's tables, the summary and the report are all written from these.
 *
 * @param type of its values: {@code double}, {@code int}, {@code long} or {@code String}
 * @param cell a row's value as it is shown, which may round it
 */
public record Column<T>(String name, Class<?> type, Function<T, ?> value, Function<T, String> cell) {

    public static <T> Column<T> number(String name, ToDoubleFunction<T> value, DoubleFunction<String> format) {
        return new Column<>(name, double.class, value::applyAsDouble, row -> format.apply(value.applyAsDouble(row)));
    }

    /** A number whose cell is empty where it is NaN. */
    public static <T> Column<T> orEmpty(String name, ToDoubleFunction<T> value, DoubleFunction<String> format) {
        return number(name, value, number -> Double.isNaN(number) ? "" : format.apply(number));
    }

    /** A number that is shown to so many decimal places. */
    public static <T> Column<T> number(String name, ToDoubleFunction<T> value, int places) {
        return number(name, value, number -> Numbers.decimals(number, places));
    }

    /** A number that is shown in full. */
    public static <T> Column<T> number(String name, ToDoubleFunction<T> value) {
        return number(name, value, Double::toString);
    }

    public static <T> Column<T> count(String name, ToIntFunction<T> value) {
        return new Column<>(name, int.class, value::applyAsInt, row -> Integer.toString(value.applyAsInt(row)));
    }

    public static <T> Column<T> text(String name, Function<T, String> value) {
        return new Column<>(name, String.class, value, value);
    }

    /** The columns with which every table of triggers begins. */
    public static <T extends Trigger> List<Column<T>> ofTriggers() {
        return List.of(
                number("time", Trigger::time, 6),
                text("detector", Trigger::instrument),
                number("snr", Trigger::snr, 4),
                number("stat", Trigger::stat, 4),
                number("reduced_chisq", Trigger::reducedChiSquared, 4),
                number("phase", Trigger::phase, 4));
    }

    public Column<T> named(String other) {
        return new Column<>(other, type, value, cell);
    }
}
