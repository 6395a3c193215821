package org.tpopt.scan.family;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.tpopt.core.io.ModelData;

/** The lists that the files of all models hold, each as one array. */
public final class Entries {
    private Entries() {}

    /** One part of each item, in turn. */
    public static <T> float[] join(List<T> items, Function<T, float[]> part) {
        float[] all = new float
                [items.stream().mapToInt(item -> part.apply(item).length).sum()];
        int at = 0;
        for (T item : items) {
            float[] values = part.apply(item);
            System.arraycopy(values, 0, all, at, values.length);
            at += values.length;
        }
        return all;
    }

    /** The lengths of some lists, which have {@code total} values in all and {@code least} or more each. */
    public static int[] counts(ModelData data, String name, int least, int total) {
        int[] counts = data.ints(name);
        data.require(
                counts.length > 0
                        && Arrays.stream(counts).allMatch(count -> count >= least)
                        && Arrays.stream(counts).asLongStream().sum() == total,
                name);
        return counts;
    }

    /** How many examples each of {@code count} templates stands for. */
    public static float[] examples(ModelData data, int count) {
        float[] ones = new float[count];
        Arrays.fill(ones, 1);
        float[] examples = data.has("examples") ? data.floats("examples") : ones;
        data.require(
                examples.length == count
                        && IntStream.range(0, count).allMatch(i -> examples[i] > 0 && Float.isFinite(examples[i])),
                "examples");
        return examples;
    }
}
