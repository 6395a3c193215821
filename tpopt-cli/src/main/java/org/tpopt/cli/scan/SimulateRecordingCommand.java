package org.tpopt.cli.scan;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.InputException;
import org.tpopt.api.Spectrum;
import org.tpopt.cli.Context;
import org.tpopt.cli.Job;
import org.tpopt.cli.Outputs;
import org.tpopt.core.math.Seeds;
import org.tpopt.scan.model.ScanModel;
import org.tpopt.scan.output.Hdf5Outputs;
import org.tpopt.scan.simulate.Injection;
import org.tpopt.scan.simulate.Simulator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "recording", description = "Simulates detectors' coloured noise with signals in it, for 'tpopt scan'.")
public final class SimulateRecordingCommand extends Job {
    /** The most samples of one detector: HDF5 is written from memory, in one piece. */
    private static final int MAX_SAMPLES = 1 << 28;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE.hdf",
            required = true,
            description = "HDF5, with a PyCBC time series at /DETECTOR/START.")
    private Path output = Path.of("");

    @Option(names = "--truth", paramLabel = "FILE.csv", description = "Where to list the injected signals.")
    private @Nullable Path truth;

    @Option(names = "--detectors", paramLabel = "NAME", split = ",", description = "Default: H1,L1.")
    private List<String> detectors = List.of("H1", "L1");

    @Option(names = "--start", paramLabel = "GPS", description = "Whole seconds. Default: 1000000000.")
    private long start = 1_000_000_000;

    @Option(names = "--duration", paramLabel = "SECONDS", description = "Default: 256.")
    private double duration = 256;

    @Option(names = "--rate", paramLabel = "HZ", description = "Samples a second. Default: the model's.")
    private @Nullable Double rate;

    @Option(
            names = "--injections",
            paramLabel = "N",
            description = "Signals, spread evenly. Default: 4, or 0 with --at.")
    private @Nullable Integer count;

    @Option(names = "--at", paramLabel = "GPS", split = ",", description = "Times at which to put a signal's peak.")
    private List<Double> times = new ArrayList<>();

    @Option(
            names = "--snr",
            paramLabel = "LOW[:HIGH]",
            split = ":",
            hideParamSyntax = true,
            description = "Each signal's optimal SNR in each detector. Default: 10:20.")
    private List<Double> snr = List.of(10.0, 20.0);

    @Option(
            names = "--model",
            paramLabel = "MODEL",
            description = "The signals, in white noise of unit variance unless a spectrum is given. Default: binary"
                    + " black holes in Advanced LIGO's design noise.")
    private @Nullable Path modelFile;

    @Option(names = "--seed", paramLabel = "S", description = "Adjacent recordings with one seed join up. Default: 1.")
    private long seed = 1;

    @Mixin
    private SpectrumOptions spectra = new SpectrumOptions();

    @Override
    protected int run(Context context) throws IOException {
        int injected = write(context).size();
        context.progress()
                .note(String.format(
                        Locale.ROOT,
                        "Wrote %s: %.1f s of %s; signals injected: %d.",
                        output,
                        duration,
                        String.join(" and ", detectors),
                        injected));
        return 0;
    }

    List<Injection> write(Context context) throws IOException {
        List<String> read = new ArrayList<>(spectra.files());
        if (modelFile != null) {
            read.add(modelFile.toString());
        }
        Outputs.check(read, output, truth);
        if (!Hdf5Outputs.suits(output)) {
            throw new InputException(output + " would hold HDF5. End its name in .hdf, .hdf5 or .h5.");
        }
        if (detectors.isEmpty() || !detectors.stream().allMatch(name -> name.matches(Labelled.NAME))) {
            throw new InputException(
                    "--detectors is " + detectors + ". Give names of letters and digits, as in H1,L1.");
        }
        ScanModel model = ScanModels.load(modelFile);
        double hertz = Ranges.checkIfGiven("--rate", rate, 1e-9, 1e9).orElse(model.rate());
        Ranges.check("--start", (double) start, 0, Math.min(1e12, 0x1p52 / hertz));
        int length = (int) Math.round(hertz * Ranges.check("--duration", duration, 1 / hertz, MAX_SAMPLES / hertz));
        List<Injection> injections = injections(model);
        Map<String, Spectrum> given = spectra.read(detectors);
        Map<String, float[]> samples = new LinkedHashMap<>();
        for (String detector : detectors) {
            DoubleUnaryOperator noise = noise(given.getOrDefault(detector, given.get("")), hertz);
            samples.put(
                    detector,
                    new Simulator(model, noise, hertz, seed)
                            .samples(detector, start, length, injections, context.engine()));
        }
        Hdf5Outputs.recording(output, samples, start, hertz);
        if (truth != null) {
            ScanOutputs.csv(truth, model, table -> table.injections(injections));
        }
        return injections;
    }

    private DoubleUnaryOperator noise(@Nullable Spectrum given, double hertz) {
        if (given != null) {
            return given::at;
        }
        return modelFile == null ? Simulator::advancedLigo : frequency -> 2 / hertz;
    }

    private List<Injection> injections(ScanModel model) {
        if (snr.isEmpty() || snr.size() > 2) {
            throw new InputException("--snr has " + snr.size() + " values. Give one, or a range such as 10:20.");
        }
        double least = Ranges.check("--snr", snr.get(0), 0, 1e6);
        double greatest = Ranges.check("--snr", snr.get(snr.size() - 1), least, 1e6);
        List<Double> peaks = new ArrayList<>();
        double reach = 2 * model.longest();
        times.forEach(time ->
                peaks.add(Ranges.check("--at", time, (double) start - reach, (double) start + duration + reach)));
        int usual = times.isEmpty() ? 4 : 0;
        int spread = (int) Ranges.check("--injections", count == null ? usual : count, 0, 1e6);
        // Clear of the ends, which a scan cannot search.
        double edge = Math.min(duration / 4, reach);
        for (int i = 0; i < spread; i++) {
            double place =
                    i + 0.4 + 0.2 * Seeds.stream(seed, "time after " + start, i).nextDouble();
            peaks.add((double) start + edge + (duration - 2 * edge) * place / spread);
        }
        return peaks.stream()
                .sorted()
                .map(time -> Injection.draw(model, time, least, greatest, seed))
                .toList();
    }
}
