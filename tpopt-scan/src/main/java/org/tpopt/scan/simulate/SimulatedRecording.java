package org.tpopt.scan.simulate;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.tpopt.api.Compute;
import org.tpopt.api.InputException;
import org.tpopt.core.io.FileFormat;
import org.tpopt.core.io.Ranges;
import org.tpopt.core.math.Seeds;
import org.tpopt.report.CsvWriter;
import org.tpopt.scan.ScanModel;
import org.tpopt.scan.family.TemplateFamily;
import org.tpopt.scan.model.ModelKinds;
import org.tpopt.scan.network.report.NetworkTables;
import org.tpopt.scan.output.Column;
import org.tpopt.scan.output.Hdf5Outputs;
import org.tpopt.scan.output.OutputTable;

/**
 * A recording of several instruments to simulate, in MLGWSC-1's input layout.
 *
 * @param noise each instrument's one-sided power spectral density by frequency, in the order in which they are written
 * @param start the time of the first sample, in whole seconds
 */
public record SimulatedRecording(
        ScanModel model, Map<String, DoubleUnaryOperator> noise, long start, double duration, double rate, long seed) {
    /** The most samples of one instrument: HDF5 is written from memory, in one piece. */
    private static final int MAX_SAMPLES = 1 << 28;

    public SimulatedRecording {
        Ranges.check("rate", rate, 1e-9, 1e9);
        Ranges.check("start", (double) start, 0, Math.min(1e12, 0x1p52 / rate));
        Ranges.check("duration", duration, 1 / rate, MAX_SAMPLES / rate);
    }

    /** Signals whose peaks are at the given times, and {@code spread} more that are spread evenly; in order of time. */
    public List<Injection> injections(List<Double> times, int spread, double leastSnr, double greatestSnr) {
        Ranges.check("snr", leastSnr, 0, 1e6);
        Ranges.check("snr", greatestSnr, leastSnr, 1e6);
        Ranges.check("injections", spread, 0, 1e6);
        List<Double> peaks = new ArrayList<>();
        double reach = 2 * model.longestSeconds();
        times.forEach(
                time -> peaks.add(Ranges.check("at", time, (double) start - reach, (double) start + duration + reach)));
        // Clear of the ends, which a scan cannot search.
        double edge = Math.min(duration / 4, reach);
        for (int i = 0; i < spread; i++) {
            double place =
                    i + 0.4 + 0.2 * Seeds.stream(seed, "time after " + start, i).nextDouble();
            peaks.add((double) start + edge + (duration - 2 * edge) * place / spread);
        }
        return peaks.stream()
                .sorted()
                .map(time -> Injection.draw(family(), time, leastSnr, greatestSnr, seed))
                .toList();
    }

    public void write(Path file, List<Injection> injections, Compute compute) throws IOException {
        if (FileFormat.of(file, FileFormat.values()) != FileFormat.HDF5) {
            throw new InputException(file + " would hold HDF5. End its name in .hdf, .hdf5 or .h5.");
        }
        int length = (int) Math.round(rate * duration);
        // Not float32, in which PyCBC would square strain to zero.
        Map<String, double[]> samples = new LinkedHashMap<>();
        noise.forEach((instrument, density) -> samples.put(
                instrument,
                new Simulator(family(), density, rate, seed).samples(instrument, start, length, injections, compute)));
        Hdf5Outputs.recording(file, samples, start, rate);
    }

    /** Lists the injections as CSV. */
    public void writeTruth(Path file, List<Injection> injections) throws IOException {
        OutputTable<Injection> own = new OutputTable<>(
                injections,
                List.of(Column.number("time", Injection::time, 6), Column.number("snr", Injection::snr, 4)));
        TemplateFamily family = family();
        CsvWriter.write(
                file,
                NetworkTables.withTemplate(own, family, injection -> family.centre(injection.template()))::writeCsv);
    }

    private TemplateFamily family() {
        return ModelKinds.family(model)
                .orElseThrow(
                        () -> new InputException(
                                "This model was fitted to marks, and serves only to scan. Give one that was fitted to examples."));
    }
}
