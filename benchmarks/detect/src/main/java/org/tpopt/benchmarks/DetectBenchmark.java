package org.tpopt.benchmarks;

import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.tpopt.api.Detections;
import org.tpopt.api.Detector;
import org.tpopt.api.Matrix;
import org.tpopt.core.Engine;
import org.tpopt.core.math.Arithmetic;

/** One pass of a detector over observations that are in memory, and too many for the caches. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 10, time = 100, timeUnit = TimeUnit.MILLISECONDS)
@Fork(value = 1, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
@SuppressWarnings("NullAway.Init") // JMH calls setUp.
public class DetectBenchmark {
    /** As many as {@code detect} gives a model with no budget. */
    private static final int BATCH = 960;

    @Param(".")
    public String folder;

    /** A contestant, or "read" to read each observation once; then its arithmetic; then its threads. */
    @Param("tpopt/simd/1")
    public String contestant;

    private Engine engine;
    private Matrix[] batches;
    private ToDoubleFunction<Matrix> work;

    @Setup
    public void setUp() {
        String[] parts = contestant.split("/", -1);
        engine = Engine.create(Integer.parseInt(parts[2]), Engine.Mode.valueOf(parts[1].toUpperCase(Locale.ROOT)));
        Matrix all = Contestants.matrix(Path.of(folder), "observations.npy");
        batches = new Matrix[(all.rows() + BATCH - 1) / BATCH];
        for (int i = 0; i < batches.length; i++) {
            batches[i] = all.slice(i * BATCH, Math.min(all.rows(), (i + 1) * BATCH));
        }
        if (parts[0].equals("read")) {
            Arithmetic arithmetic = Arithmetic.of(engine);
            work = batch -> arithmetic.dot(batch.data(), 0, batch.data(), 0, batch.data().length);
        } else {
            Detector detector = Contestants.load(parts[0], Path.of(folder), engine);
            work = batch -> {
                Detections found = Detections.of(batch.rows());
                detector.detect(batch, found);
                return found.scores()[0];
            };
        }
    }

    @Benchmark
    public double[] pass() {
        double[] results = new double[batches.length];
        engine.forEach(batches.length, i -> results[i] = work.applyAsDouble(batches[i]));
        return results;
    }

    @TearDown
    public void tearDown() {
        engine.close();
    }
}
