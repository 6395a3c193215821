package org.tpopt.signals;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Nested;
import org.tpopt.api.Input;
import org.tpopt.api.Matrix;
import org.tpopt.api.Providers;
import org.tpopt.api.SignalSource;
import org.tpopt.testkit.SignalSourceContract;

/** Every source against the contract that plug-ins also meet. */
class ContractsTest {
    /** Large enough to be mapped, and to spill to a file. */
    private static final Matrix SIGNALS = Samples.whole(300, 256);

    private static final double[] STRAIN = Samples.strain(10_000);

    abstract static class NamedSourceContract extends SignalSourceContract {
        private final String name;

        NamedSourceContract(String name) {
            this.name = name;
        }

        @Override
        protected SignalSource provider() {
            return Providers.load().get(SignalSource.class, name);
        }
    }

    @Nested
    class Npy extends NamedSourceContract {
        Npy() {
            super("npy");
        }

        @Override
        protected Optional<KnownSignals> signals(Path folder) throws IOException {
            return Optional.of(new KnownSignals(Samples.file(folder.resolve("x.npy"), Samples.npy(SIGNALS)), SIGNALS));
        }

        @Override
        protected Optional<KnownRecording> recording(Path folder) throws IOException {
            Input input = Samples.file(folder.resolve("x.npy.gz"), Samples.gzip(Samples.npy(STRAIN)));
            return Optional.of(new KnownRecording(input.with("rate", 360), 360, STRAIN));
        }
    }

    @Nested
    class Npz extends NamedSourceContract {
        Npz() {
            super("npz");
        }

        @Override
        protected Optional<KnownSignals> signals(Path folder) throws IOException {
            Input input = Samples.file(folder.resolve("x.npz"), Samples.npz(Samples.npy(SIGNALS)));
            return Optional.of(new KnownSignals(input, SIGNALS));
        }

        @Override
        protected Optional<KnownRecording> recording(Path folder) throws IOException {
            Input input = Samples.file(folder.resolve("x.npz"), Samples.npz(Samples.npy(STRAIN)));
            return Optional.of(new KnownRecording(input.with("rate", 880), 880, STRAIN));
        }
    }

    @Nested
    class Text extends NamedSourceContract {
        Text() {
            super("text");
        }

        @Override
        protected Optional<KnownSignals> signals(Path folder) throws IOException {
            Input input = Input.of(Files.writeString(folder.resolve("x.csv"), Samples.csv(SIGNALS)));
            return Optional.of(new KnownSignals(input, SIGNALS));
        }

        @Override
        protected Optional<KnownRecording> recording(Path folder) throws IOException {
            String text = IntStream.range(0, STRAIN.length)
                    .mapToObj(i -> (Samples.GPS + i / 1000.0) + " " + STRAIN[i] + "\n")
                    .collect(Collectors.joining());
            return Optional.of(
                    new KnownRecording(Input.of(Files.writeString(folder.resolve("x.txt"), text)), 1000, STRAIN));
        }
    }

    @Nested
    class Hdf5 extends NamedSourceContract {
        Hdf5() {
            super("hdf5");
        }

        @Override
        protected Optional<KnownSignals> signals(Path folder) {
            float[][] rows =
                    IntStream.range(0, SIGNALS.rows()).mapToObj(SIGNALS::row).toArray(float[][]::new);
            return Optional.of(new KnownSignals(
                    Samples.hdf5(folder.resolve("x.h5"), file -> file.putDataset("x", rows)), SIGNALS));
        }

        @Override
        protected Optional<KnownRecording> recording(Path folder) {
            Input input = Samples.hdf5(
                    folder.resolve("x.hdf"),
                    file -> file.putDataset("data", STRAIN).putAttribute("delta_t", 0.001));
            return Optional.of(new KnownRecording(input, 1000, STRAIN));
        }
    }

    @Nested
    class Gwosc extends NamedSourceContract {
        Gwosc() {
            super("gwosc");
        }

        @Override
        protected Optional<KnownRecording> recording(Path folder) {
            Input input = Samples.hdf5(folder.resolve("x.hdf5"), file -> {
                file.putGroup("strain").putDataset("Strain", STRAIN).putAttribute("Xspacing", 0.0005);
                file.putGroup("quality").putGroup("simple").putDataset("DQmask", new int[] {3, 1, 3, 0, 127});
            });
            double[] expected = STRAIN.clone();
            Arrays.fill(expected, 2000, 4000, Double.NaN);
            Arrays.fill(expected, 6000, 8000, Double.NaN);
            return Optional.of(new KnownRecording(input, 2000, expected));
        }
    }

    @Nested
    class Gwf extends NamedSourceContract {
        Gwf() {
            super("gwf");
        }

        @Override
        protected Optional<KnownRecording> recording(Path folder) throws IOException {
            FrameEncoder file = new FrameEncoder(8, ByteOrder.LITTLE_ENDIAN);
            // More frames than are kept unpacked, so that threads evict each other's.
            for (int second = 0; second < 50; second++) {
                file.frame(Samples.GPS + second)
                        .channel("H1:STRAIN", 200, Arrays.copyOfRange(STRAIN, 200 * second, 200 * (second + 1)));
            }
            return Optional.of(new KnownRecording(file.save(folder.resolve("x.gwf")), 200, STRAIN));
        }
    }

    @Nested
    class Wav extends NamedSourceContract {
        private final Matrix clip = Samples.whole(1, 40_000);

        Wav() {
            super("wav");
        }

        private Input write(Path folder) throws IOException {
            return Samples.file(folder.resolve("x.wav"), WavTest.wav(clip.data()));
        }

        @Override
        protected Optional<KnownSignals> signals(Path folder) throws IOException {
            return Optional.of(new KnownSignals(write(folder), clip));
        }

        @Override
        protected Optional<KnownRecording> recording(Path folder) throws IOException {
            double[] expected = new double[clip.columns()];
            Arrays.setAll(expected, i -> clip.get(0, i));
            return Optional.of(new KnownRecording(write(folder), WavTest.RATE, expected));
        }
    }

    /** The stored file is of format version 1, which must open for ever. Its samples lie beside it, with no header. */
    @Nested
    class Export extends NamedSourceContract {
        Export() {
            super("pycbc-export");
        }

        @Override
        protected Optional<KnownSignals> signals(Path folder) throws IOException {
            Input input = Samples.file(folder.resolve("x.hdf"), Samples.resource("export-v1.hdf"));
            return Optional.of(
                    new KnownSignals(input, Matrix.wrap(3, 64, Samples.raw(Samples.resource("export-v1.raw")))));
        }
    }

    @Nested
    class Idx extends NamedSourceContract {
        Idx() {
            super("idx");
        }

        @Override
        protected Optional<KnownSignals> signals(Path folder) throws IOException {
            byte[] images = Samples.gzip(Samples.idx(SIGNALS.data(), 300, 16, 16));
            return Optional.of(new KnownSignals(Samples.file(folder.resolve("x-idx3-ubyte.gz"), images), SIGNALS));
        }
    }

    @Nested
    class Folder extends NamedSourceContract {
        Folder() {
            super("folder");
        }

        @Override
        protected Optional<KnownSignals> signals(Path folder) throws IOException {
            Files.write(folder.resolve("part2.npy"), Samples.npy(SIGNALS.slice(0, 290)));
            Files.writeString(folder.resolve("part10.csv"), Samples.csv(SIGNALS.slice(290, 300)));
            return Optional.of(new KnownSignals(Input.of(folder), SIGNALS));
        }

        @Override
        protected Optional<KnownRecording> recording(Path folder) throws IOException {
            Files.write(folder.resolve("x.npy"), Samples.npy(STRAIN));
            return Optional.of(new KnownRecording(Input.of(folder).with("rate", 360), 360, STRAIN));
        }
    }

    /** The contract shows that its reads agree with each other; BuiltinTest, that they follow the recipe. */
    @Nested
    class Builtin extends NamedSourceContract {
        Builtin() {
            super("builtin");
        }

        @Override
        protected Optional<KnownSignals> signals(Path folder) {
            return Optional.of(new KnownSignals(
                    Input.of("builtin:bbh").with("take", 20),
                    BuiltinTest.FAMILY.signals().slice(0, 20)));
        }
    }
}
