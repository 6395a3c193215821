package org.tpopt.signals.array;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.tpopt.api.InputException;
import org.tpopt.api.Option;

/** The choice among the arrays of a container: an HDF5 file or a NumPy archive. */
public final class DatasetChoice {
    public static final Option<String> DATASET =
            Option.text("dataset", "the array to read, or a group of arrays ('/' for all) that are one signal each");
    public static final List<Option<?>> OPTIONS =
            Stream.<Option<?>>concat(Stream.of(DATASET), Sheet.OPTIONS.stream()).toList();

    private DatasetChoice() {}

    /** The refusal of a container that has no array to read, or several. Each is described by name and shape. */
    public static InputException unsettled(String origin, List<String> arrays) {
        if (arrays.isEmpty()) {
            return new InputException(origin + " holds no array of real numbers."
                    + " Save signals one a row; for a complex spectrum, save its inverse transform.");
        }
        return new InputException(origin + " holds " + arrays.size() + " datasets: " + Listing.of(arrays)
                + ". Choose one with `dataset=NAME`, or say `dataset=/` if each is one signal.");
    }

    public static InputException missing(String origin, String name, List<String> arrays) {
        return new InputException(
                origin + " has no dataset '" + name + "'. Give `dataset=NAME` with one of " + Listing.of(arrays) + ".");
    }

    /** A name with its shape, such as {@code strain (100 x 2048)}. */
    public static String describe(String name, long[] shape) {
        return name + " ("
                + String.join(
                        " x ", Arrays.stream(shape).mapToObj(Long::toString).toList()) + ")";
    }
}
