package org.tpopt.cli;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.tpopt.api.Detections;
import org.tpopt.api.Detector;
import org.tpopt.api.Examples;
import org.tpopt.api.Input;
import org.tpopt.api.Matrix;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.api.SignalReader;
import org.tpopt.api.Sources;
import org.tpopt.core.Engine;
import org.tpopt.core.Model;
import org.tpopt.core.detect.Batches;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.math.Lanes;
import org.tpopt.core.math.PackedMatrix;
import org.tpopt.core.math.Seeds;
import org.tpopt.core.math.Warmup;
import org.tpopt.train.FitSettings;
import org.tpopt.train.Fitter;

/**
 * The program that {@link AllocationTest} runs in a JVM of its own. It fits real waveforms, so that the JIT has seen
 * what a user's process would, and then prints the bytes that each kind of work allocates once it is warm.
 */
final class AllocationProbe {
    /** A pass is this many observations or blocks, so one object for each would be 16 kB or more. */
    private static final int PASS = 1000;
    /** A pass may still make a few views of its last batch. */
    static final int ALLOWED_BYTES = 256;

    /** The property that names the command whose options the process has. */
    static final String STARTER = "starter";

    private static final int MOST_PASSES = 30;
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    private AllocationProbe() {}

    public static void main(String[] args) {
        String starter = System.getProperty(STARTER, "");
        if (starter.equals("detect")) {
            Warmup.start();
            Warmup.await();
        }
        try (Engine engine = Engine.create(1, Engine.Mode.SIMD)) {
            System.out.println("bits=" + Lanes.WIDTH * Float.SIZE);
            Map<String, Runnable> work = new LinkedHashMap<>();
            if (!starter.equals("scan")) {
                work.putAll(detection(engine));
                work.put("training", training(Arithmetic.of(engine)));
            }
            work.putAll(new TreeMap<>(scanning(Arithmetic.of(engine).lanes())));
            work.values().forEach(AllocationProbe::settle);
            // Each is measured after all have run, since one kind of work can spoil the compiled code of another.
            work.forEach((name, pass) -> System.out.println(name + "=" + settle(pass)));
        }
    }

    private static Map<String, Runnable> detection(Engine engine) {
        Providers providers = Providers.load();
        Examples family = new Sources(providers)
                .read(Input.of(DemoCommand.FAMILY))
                .select(IntStream.range(0, 200).toArray())
                .normalised();
        Fitter fitter = new Fitter(providers, engine, Progress.silent());
        FitSettings settings = FitSettings.defaults()
                .withOptions(Options.none()
                        .with("calibration", 200)
                        .with("samples", 4000)
                        .with("epochs", 1));
        Model sketched = fitter.fit(family, settings);
        Model budgeted = fitter.fit(family.select(IntStream.range(0, 100).toArray()), settings.withBudget(5));

        Matrix x = family.signals()
                .select(IntStream.range(0, PASS).map(i -> i % 200).toArray());
        Seeds.addNoise(new SplittableRandom(1), 0.1, x.data(), 0, x.data().length);
        Map<String, Runnable> work = new LinkedHashMap<>();
        work.put("detection", pass(sketched.detector(), x, Detections.of(PASS)));
        work.put("recovery", pass(sketched.detector(), x, Detections.withRecovered(PASS, x.columns())));
        work.put("rescaled-and-loud", pass(sketched.detector(0.05), x, Detections.of(PASS)));
        work.put("streaming", streaming(sketched.detector(), SignalReader.of(Examples.of(x))));
        work.put("budget", pass(budgeted.detector(), x, Detections.of(PASS)));
        return work;
    }

    private static Runnable pass(Detector detector, Matrix observations, Detections out) {
        return () -> detector.detect(observations, out);
    }

    private static Runnable streaming(Detector detector, SignalReader reader) {
        int rows = Batches.rows(detector);
        Detections out = Detections.of(rows);
        float[] buffer = new float[Batches.bufferSize(detector)];
        return () -> {
            try {
                Batches.detect("probe", detector, reader, 0, rows, buffer, out);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        };
    }

    private static Runnable training(Arithmetic arithmetic) {
        float[] x = new float[1000];
        float[] out = new float[1000];
        PackedMatrix matrix = arithmetic.pack(Matrix.zeros(37, 50));
        return () -> {
            for (int block = 0; block < PASS; block++) {
                int length = 1 + block % 200;
                matrix.multiply(x, 0, 1 + block % 13, out, 0);
                arithmetic.addScaled(arithmetic.dot(x, 0, x, 1, length), x, 0, out, 0, length);
                arithmetic.exponentiate(out, 0, length, out[arithmetic.argmax(out, 0, length)]);
            }
        };
    }

    private static Map<String, Runnable> scanning(Lanes lanes) {
        float[] in = new float[64 * Lanes.POINT];
        Seeds.addNoise(new SplittableRandom(2), 1, in, 0, in.length);
        float[] out = new float[in.length];
        float[] filter = Arrays.copyOf(in, 2 * 64);
        // Each is what one method of the scan calls. JDK 17 cannot inline them all into one and keep their vectors in
        // registers.
        return Map.of(
                "screening",
                repeated(block -> {
                    lanes.firstPass(in, 0, filter, out, 0);
                    lanes.joinEight(out, 0, 64, 8, in);
                    lanes.joinTwo(out, 0, 64, 16, in);
                    lanes.nextAbove(in, 0, 0, 32, block % 20);
                }),
                "dechirping",
                repeated(block -> {
                    lanes.timesConjugate(in, in, out);
                    lanes.joinTwo(out, 0, 64, 16, in);
                    lanes.timesConjugate(out, in, out);
                    lanes.addProducts(in, filter, out);
                }),
                "descending",
                repeated(block -> {
                    lanes.sumOfProducts(in, in, 1, 33, in, out);
                    lanes.innerProducts(in, 2, 16, in, 0, out);
                    lanes.sumsBothWays(in, filter, out);
                }));
    }

    private static Runnable repeated(IntConsumer work) {
        return () -> {
            for (int block = 0; block < PASS; block++) {
                work.accept(block);
            }
        };
    }

    /** Repeats the pass until it allocates nothing, or enough for the JIT to have done all that it will. */
    private static long settle(Runnable pass) {
        long bytes = Long.MAX_VALUE;
        for (int round = 0; round < MOST_PASSES && bytes > ALLOWED_BYTES; round++) {
            long before = THREADS.getCurrentThreadAllocatedBytes();
            pass.run();
            bytes = THREADS.getCurrentThreadAllocatedBytes() - before;
        }
        return bytes;
    }
}
