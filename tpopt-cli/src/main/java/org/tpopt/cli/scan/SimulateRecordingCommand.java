package org.tpopt.cli.scan;

import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Compute;
import org.tpopt.api.InputException;
import org.tpopt.api.Progress;
import org.tpopt.api.Spectrum;
import org.tpopt.cli.CommonFlags;
import org.tpopt.cli.Job;
import org.tpopt.cli.Outputs;
import org.tpopt.scan.ScanModel;
import org.tpopt.scan.simulate.Injection;
import org.tpopt.scan.simulate.SimulatedRecording;
import org.tpopt.scan.simulate.Simulator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

public record SimulateRecordingCommand(
        SimulateRecordingFlags flags,
        ScanModels models,
        SpectrumReader spectra,
        Compute compute,
        Outputs outputs,
        Progress progress)
        implements Job {
    @Command(
            name = "recording",
            description = "Simulates detectors' coloured noise with signals in it, for 'tpopt scan'.")
    public static final class SimulateRecordingFlags extends CommonFlags {
        @Option(
                names = {"-o", "--output"},
                paramLabel = "FILE.hdf",
                required = true,
                description = "HDF5, with a PyCBC time series at /DETECTOR/START.")
        private Path output = Path.of("");

        @Option(names = "--truth", paramLabel = "FILE.csv", description = "Where to list the injected signals.")
        private @Nullable Path truth;

        @Option(names = "--detectors", paramLabel = "NAME", split = ",", description = "Default: H1,L1.")
        private List<String> instruments = List.of("H1", "L1");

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
        private String model = ScanModel.DEFAULT;

        @Option(
                names = "--seed",
                paramLabel = "S",
                description = "Adjacent recordings with one seed join up. Default: 1.")
        private long seed = 1;

        @Mixin
        private SpectrumFlags spectra = new SpectrumFlags();

        SimulateRecordingFlags() {
            super(SimulateRecordingCommand.class);
        }
    }

    @Inject
    public SimulateRecordingCommand {}

    @Override
    public int run() throws IOException {
        List<String> read = new ArrayList<>(flags.spectra.files());
        read.add(flags.model);
        outputs.check(read, flags.output, flags.truth);
        if (flags.instruments.isEmpty()
                || !flags.instruments.stream().allMatch(name -> name.matches(LabelledFile.NAME))) {
            throw new InputException(
                    "--detectors is " + flags.instruments + ". Give names of letters and digits, as in H1,L1.");
        }
        if (flags.snr.isEmpty() || flags.snr.size() > 2) {
            throw new InputException("--snr has " + flags.snr.size() + " values. Give one, or a range such as 10:20.");
        }
        ScanModel model = models.load(flags.model);
        double rate = flags.rate != null ? flags.rate : model.sampleRate();
        SimulatedRecording recording =
                new SimulatedRecording(model, noise(rate), flags.start, flags.duration, rate, flags.seed);
        int usual = flags.times.isEmpty() ? 4 : 0;
        List<Injection> injections = recording.injections(
                flags.times,
                flags.count != null ? flags.count : usual,
                flags.snr.get(0),
                flags.snr.get(flags.snr.size() - 1));
        recording.write(flags.output, injections, compute);
        if (flags.truth != null) {
            recording.writeTruth(flags.truth, injections);
        }
        progress.note(String.format(
                Locale.ROOT,
                "Wrote %s: %.1f s of %s; signals injected: %d.",
                flags.output,
                flags.duration,
                String.join(" and ", flags.instruments),
                injections.size()));
        return 0;
    }

    private Map<String, DoubleUnaryOperator> noise(double rate) {
        flags.spectra.checkLabels(flags.instruments);
        Map<String, Spectrum> given = spectra.read(flags.spectra).forInstruments(flags.instruments);
        DoubleUnaryOperator usual =
                flags.model.startsWith("builtin:") ? Simulator::advancedLigo : frequency -> 2 / rate;
        Map<String, DoubleUnaryOperator> noise = new LinkedHashMap<>();
        for (String instrument : flags.instruments) {
            Spectrum spectrum = given.getOrDefault(instrument, given.get(""));
            noise.put(instrument, spectrum == null ? usual : spectrum::at);
        }
        return noise;
    }
}
