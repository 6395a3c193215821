package org.tpopt.scan.pipeline;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.tpopt.scan.data.Span;

/**
 * A piece of a {@link Step}'s work, which any process with the scan's {@link ScanSetup} and files can do.
 *
 * @param spans the data that it reads
 * @param argument what else the step needs to know, such as the times to search
 */
public record ScanTask<A extends Record>(List<Span> spans, A argument) {
    /** The result of a task. */
    public interface Outcome {
        /** A message for each file that could not be read. */
        List<String> problems();
    }

    /** Share {@code index}, from 0, of {@code count} nearly equal shares of some tasks; it may have none. */
    public static <T> List<T> share(List<T> tasks, int index, int count) {
        long size = tasks.size();
        return tasks.subList((int) (size * index / count), (int) (size * (index + 1) / count));
    }

    /** One part of each of some results, joined in their order. */
    public static <R, T> List<T> all(List<R> results, Function<R, List<T>> part) {
        return results.stream().flatMap(result -> part.apply(result).stream()).toList();
    }

    /** Some messages of files that could not be read, and then those of some results, each once. */
    public static List<String> problems(List<String> earlier, List<? extends Outcome> results) {
        return Stream.concat(earlier.stream(), all(results, Outcome::problems).stream())
                .distinct()
                .toList();
    }
}
