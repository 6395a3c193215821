package org.tpopt.signals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jhdf.api.WritableDataset;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tpopt.api.Input;

/** Clocks that HDF5 files and NumPy archives keep beside their samples. */
class ArrayClocksTest {
    private static final double[] SAMPLES = vector(i -> Math.sin(i * i));

    @TempDir
    Path folder;

    private static double[] vector(IntToDoubleFunction value) {
        return IntStream.range(0, 1000).mapToDouble(value).toArray();
    }

    /** The samples as {@code ecg} after some other arrays, in both formats. */
    private List<Input> files(Map<String, double[]> others) throws IOException {
        Map<String, double[]> arrays = new TreeMap<>(others);
        arrays.put("ecg", SAMPLES);
        ByteArrayOutputStream archive = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(archive)) {
            for (Map.Entry<String, double[]> array : arrays.entrySet()) {
                zip.putNextEntry(new ZipEntry(array.getKey() + ".npy"));
                zip.write(Samples.npy(array.getValue()));
            }
        }
        return List.of(
                Samples.file(folder.resolve("lead.npz"), archive.toByteArray()),
                Samples.hdf5(folder.resolve("lead.h5"), file -> arrays.forEach(file::putDataset)));
    }

    private static void assertRead(Input input, double start) throws IOException {
        Reading reading = Reading.only(input);
        assertThat(List.of(reading.start(), reading.rate())).containsExactly(start, 250.0);
        assertThat(reading.samples()).isEqualTo(SAMPLES);
    }

    @Test
    void aClockThatGoesBackCanBeIgnoredAsItsRefusalSays() throws IOException {
        for (Input input : files(Map.of("time", vector(i -> i % 600 / 250.0)))) {
            assertThatThrownBy(() -> Reading.only(input)).hasMessageContaining("`clock=none` and `rate HZ`");
            assertRead(input.with("clock", "none").with("rate", 250), 0);
        }
    }

    @Test
    void aTemperatureIsNoClock() throws IOException {
        for (Input input : files(Map.of("T", SAMPLES))) {
            assertRead(input.with("dataset", "ecg").with("rate", 250), 0);
        }
    }

    @Test
    void theArrayNamedTimeIsPreferred() throws IOException {
        for (Input input :
                files(Map.of("T", SAMPLES, "elapsed", vector(i -> i / 250.0), "time", vector(i -> 7 + i / 250.0)))) {
            assertRead(input.with("dataset", "ecg"), 7);
        }
    }

    @Test
    void aStoredStepIsInTheUnitOfItsAxis() throws IOException {
        Input input = Samples.hdf5(folder.resolve("gwpy.h5"), file -> {
            WritableDataset series = file.putDataset("ecg", SAMPLES);
            series.putAttribute("x0", 7000.0);
            series.putAttribute("dx", 4.0);
            series.putAttribute("xunit", "ms");
        });
        assertRead(input, 7);
    }
}
