package org.tpopt.scan.pipeline;

import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.io.ModelFile;
import org.tpopt.scan.data.Span;

/**
 * One kind of work in a scan, such as the search of spans. Here its tasks and results become the bytes that are stored,
 * or sent to another process.
 *
 * @param name the ending of its stored results' files
 * @param work a function of the data and the {@link ScanSetup} alone, and safe for many threads
 */
public record Step<A extends Record, R extends ScanTask.Outcome>(
        String name, Class<A> argumentType, Class<R> resultType, Function<ScanTask<A>, R> work) {

    private record SentSpans(List<Span> spans) {}

    /** Does a task of {@link #encode}, by the one of some steps that it names. */
    public static byte[] runEncoded(List<Step<?, ?>> steps, byte[] task) {
        ModelData data = ModelFile.decode("a task", task);
        return steps.stream()
                .filter(step -> step.name.equals(data.kind()))
                .findFirst()
                .orElseThrow()
                .runEncoded(data);
    }

    private byte[] runEncoded(ModelData task) {
        return run(new ScanTask<>(
                Records.decode(SentSpans.class, task.bytes("spans")).spans,
                Records.decode(argumentType, task.bytes("argument"))));
    }

    /** Does a task, and returns what {@link #result} reads. */
    byte[] run(ScanTask<A> task) {
        return ModelFile.encode(ModelData.ofKind(name).put("result", Records.encode(work.apply(task))));
    }

    /** @throws InputException if the bytes are damaged */
    R result(byte[] encoded) {
        return Records.decode(
                resultType, ModelFile.decode("a span's result", encoded).bytes("result"));
    }

    /** A task, with its input files under other names. */
    byte[] encode(ScanTask<A> task, UnaryOperator<String> rename) {
        List<Span> spans =
                task.spans().stream().map(span -> span.relocated(rename)).toList();
        return ModelFile.encode(ModelData.ofKind(name)
                .put("spans", Records.encode(new SentSpans(spans)))
                .put("argument", Records.encode(task.argument())));
    }
}
