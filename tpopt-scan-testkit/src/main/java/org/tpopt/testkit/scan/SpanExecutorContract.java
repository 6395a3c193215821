package org.tpopt.testkit.scan;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tpopt.api.Compute;
import org.tpopt.api.Examples;
import org.tpopt.api.Input;
import org.tpopt.api.Matrix;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.api.Table;
import org.tpopt.core.Engine;
import org.tpopt.scan.RecordingScanner;
import org.tpopt.scan.ScanFitSettings;
import org.tpopt.scan.ScanFitter;
import org.tpopt.scan.ScanModel;
import org.tpopt.scan.ScanRequest;
import org.tpopt.scan.spi.RankingStatistic;
import org.tpopt.scan.spi.SpanExecutor;
import org.tpopt.scan.spi.SpanJob;
import org.tpopt.testkit.ProviderContract;

/** The tests that every {@link SpanExecutor} passes. They scan a small recording in a temporary folder. */
public abstract class SpanExecutorContract extends ProviderContract<SpanExecutor> {
    private static final double RATE = 256;
    private static final int EXAMPLES = 12;
    private static final int LENGTH = 64;

    /** Enough for three spans. */
    private static final int SAMPLES = 300_000;

    /** Does with a scan's job what a test wants. */
    private record Delegate(Consumer<SpanJob> action) implements SpanExecutor {
        @Override
        public String name() {
            return "contract";
        }

        @Override
        public String description() {
            return "Hands the job to a test";
        }

        @Override
        public void execute(SpanJob job, Options options, Compute compute) {
            action.accept(job);
        }
    }

    /** Asks for the second span again, as after a read error. */
    private record RefusingOnce(SpanJob job, AtomicBoolean refused) implements SpanJob {
        @Override
        public int spans() {
            return job.spans();
        }

        @Override
        public int spansThatFit(long heap) {
            return job.spansThatFit(heap);
        }

        @Override
        public byte[] scan(int span) {
            return job.scan(span);
        }

        @Override
        public byte[] setup() {
            return job.setup();
        }

        @Override
        public byte[] task(int span) {
            return job.task(span);
        }

        @Override
        public boolean finish(int span, byte[] result) {
            return (span != 1 || refused.getAndSet(true)) && job.finish(span, result);
        }
    }

    protected SpanExecutorContract() {
        super(SpanExecutor.class);
    }

    @Test
    void finishesEverySpanAsOneThreadWouldAndRepeatsOneThatIsRefused(@TempDir Path folder) throws IOException {
        try (Engine engine = Engine.create(2, Engine.Mode.AUTO)) {
            ScanRequest request = request(folder.resolve("noise.txt"), engine);
            AtomicBoolean refused = new AtomicBoolean();

            String expected = scan(
                    request,
                    engine,
                    job -> IntStream.range(0, job.spans()).forEach(span -> job.finish(span, job.scan(span))));
            String found =
                    scan(request, engine, job -> provider().execute(new RefusingOnce(job, refused), options(), engine));

            assertThat(refused).isTrue();
            assertThat(found).isEqualTo(expected);
            assertThat(expected.lines()).hasSizeGreaterThan(10);
        }
    }

    private static String scan(ScanRequest request, Compute compute, Consumer<SpanJob> execution) throws IOException {
        Providers providers = Providers.load();
        RankingStatistic ranking = providers.get(RankingStatistic.class, RecordingScanner.DEFAULT_RANKING);
        ByteArrayOutputStream triggers = new ByteArrayOutputStream();
        new RecordingScanner(providers, ranking, new Delegate(execution), compute, Progress.silent())
                .scan(request)
                .writeTriggers(triggers);
        return triggers.toString(StandardCharsets.UTF_8);
    }

    /** Tone bursts, in white noise that passes a low threshold now and then. */
    private static ScanRequest request(Path file, Compute compute) throws IOException {
        Matrix bursts = Matrix.zeros(EXAMPLES, LENGTH);
        for (int row = 0; row < EXAMPLES; row++) {
            for (int i = 0; i < LENGTH; i++) {
                double time = (i - LENGTH / 2.0) / RATE;
                bursts.set(row, i, (float)
                        (Math.cos(2 * Math.PI * (30 + 4 * row) * time) * Math.exp(-time * time / 1e-3)));
            }
        }
        Examples examples = new Examples("bursts", bursts, Table.empty(EXAMPLES), OptionalDouble.of(RATE));
        ScanModel model =
                new ScanFitter(Providers.load(), compute, Progress.silent()).fit(examples, ScanFitSettings.defaults());
        SplittableRandom random = new SplittableRandom(1);
        Files.write(
                file,
                Stream.generate(() -> "" + (float) random.nextGaussian())
                        .limit(SAMPLES)
                        .toList());
        return ScanRequest.of(model)
                .withRecordings(List.of(file.toString()))
                .withOptions(Options.none().with(Input.RATE.name(), RATE))
                .withThreshold(4);
    }
}
