package org.tpopt.cli.scan;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.InputException;
import org.tpopt.cli.Console;
import org.tpopt.cli.FlagNames;
import org.tpopt.cli.Outputs;
import org.tpopt.core.io.AtomicFile;
import org.tpopt.core.io.FileFormat;
import org.tpopt.scan.ScanModel;
import org.tpopt.scan.ScanPlan;
import org.tpopt.scan.ScanResult;
import picocli.CommandLine.Option;

/** The flags that say what a scan writes, and the writing. */
final class OutputFlags {
    @Option(
            names = {"-o", "--output"},
            paramLabel = "TRIGGERS",
            order = 100,
            description =
                    "CSV, or PyCBC's trigger layout, with a bank beside it, if it ends in .hdf; from marks, also QuakeML (.xml). Default: CSV on standard output.")
    private @Nullable Path triggers;

    @Option(
            names = "--events",
            paramLabel = "EVENTS",
            order = 101,
            description = "Events, with their false-alarm rates: CSV, or MLGWSC-1's layout if it ends in .hdf.")
    private @Nullable Path events;

    @Option(names = "--report", paramLabel = "FILE.html", order = 102, description = "A page of tables and plots.")
    private @Nullable Path report;

    @Option(
            names = "--searched",
            paramLabel = "FILE",
            order = 103,
            description = "The times that were searched: CSV, or HDF5 if it ends in .hdf.")
    private @Nullable Path searched;

    @Option(
            names = "--save-psd",
            paramLabel = "[H1=]FILE",
            order = 104,
            description = "The power spectrum that was used (the median over spans), for --psd: text, .npy or .hdf.")
    private List<String> spectra = new ArrayList<>();

    @Option(
            names = "--save-background",
            paramLabel = "FILE",
            order = 105,
            description = "The noise that the events were judged by, for another run's --background.")
    private @Nullable Path background;

    @Option(
            names = "--by-channel",
            paramLabel = "FILE",
            order = 106,
            description =
                    "With a model from marks: each trigger's lag, correlation and amplitude in each channel, as CSV or .hdf.")
    private @Nullable Path byChannel;

    @Option(
            names = "--dt-cc",
            paramLabel = "FILE",
            order = 107,
            description = "With a model from P and S picks: differential times, as hypoDD's dt.cc.")
    private @Nullable Path differentialTimes;

    @Option(
            names = "--found",
            paramLabel = "FILE",
            order = 108,
            description = "With --injections: a row for each, with its false-alarm rate, as CSV or .hdf.")
    private @Nullable Path found;

    @Option(
            names = "--candidates",
            paramLabel = "DIR",
            order = 109,
            description =
                    "A folder for each announced event: coinc.xml for BAYESTAR and GraceDB, p_astro.json and posterior.csv.")
    private @Nullable Path candidates;

    /** Whether some output needs each channel to be measured by itself. */
    boolean needChannels() {
        return byChannel != null || differentialTimes != null || isQuakeMl();
    }

    private boolean isQuakeMl() {
        return triggers != null
                && FileFormat.of(triggers, FileFormat.TEXT, FileFormat.HDF5, FileFormat.QUAKEML) == FileFormat.QUAKEML;
    }

    void checkWritable(Outputs outputs, List<String> inputs) throws IOException {
        List<@Nullable Path> all = new ArrayList<>();
        all.add(triggers);
        all.add(events);
        all.add(report);
        all.add(searched);
        all.add(background);
        all.add(byChannel);
        all.add(found);
        all.add(differentialTimes);
        spectra.forEach(argument -> all.add(LabelledFile.parse(argument).path()));
        outputs.check(inputs, all.toArray(new Path[0]));
        Outputs.checkFormat(triggers, FileFormat.TEXT, FileFormat.HDF5, FileFormat.QUAKEML);
        Outputs.checkFormat(differentialTimes, FileFormat.TEXT);
        Stream.of(events, searched, byChannel, found)
                .forEach(table -> Outputs.checkFormat(table, FileFormat.TEXT, FileFormat.HDF5));
        spectra.forEach(argument -> Outputs.checkFormat(
                LabelledFile.parse(argument).path(), FileFormat.TEXT, FileFormat.NPY, FileFormat.HDF5));
        Outputs.checkFormat(report, FileFormat.HTML);
        Outputs.checkFormat(background, FileFormat.OWN);
    }

    void checkSuits(ScanModel model, boolean injected) {
        if (found != null && !injected) {
            throw new InputException(
                    "--found lists what became of injections. Give them with --injections, or leave it out.");
        }

        if (!model.joinsChannels()) {
            Outputs.checkFormat(triggers, FileFormat.TEXT, FileFormat.HDF5);
        }
        if (differentialTimes != null
                && model.joinsChannels()
                && List.of().equals(model.describe().get("waves"))) {
            throw new InputException(
                    "--dt-cc is of P and S waves, but the model's marks had no such phase. Fit it to picks, or leave --dt-cc out.");
        }
        if (model.joinsChannels() && (events != null || background != null || !spectra.isEmpty())) {
            throw new InputException(
                    "With a model from marks, the triggers (-o) are the catalogue. Leave out --events, --save-background and --save-psd.");
        }
    }

    void checkSuits(ScanPlan plan) {
        List<String> instruments = plan.instruments();
        if (candidates != null) {
            plan.checkCandidates();
            AtomicFile.folder(candidates);
        }
        for (String argument : spectra) {
            LabelledFile file = LabelledFile.parse(argument);
            file.checkAmong(instruments);
            if (file.instrument().isEmpty() && instruments.size() > 1) {
                throw new InputException("--save-psd " + argument + " does not say which of " + instruments
                        + " to save. Label it, as in --save-psd " + instruments.get(0) + "=" + argument + ".");
            }
        }
    }

    /** A folder for finished spans beside the first output that is an ordinary file. */
    Optional<Path> workFolder() {
        return Stream.of(triggers, events, background, found)
                .filter(Objects::nonNull)
                .filter(file -> !Files.exists(file) || (Files.isRegularFile(file) && !file.startsWith("/dev")))
                .map(file -> Path.of(file + ".spans"))
                .findFirst();
    }

    void write(ScanResult result, Console console) throws IOException {
        if (triggers != null) {
            result.writeTriggers(triggers);
        }
        if (events != null) {
            result.writeEvents(events);
        }
        if (found != null) {
            result.writeFound(found);
        }
        if (searched != null) {
            result.writeSearched(searched);
        }
        if (byChannel != null) {
            result.writeByChannel(byChannel);
        }
        if (differentialTimes != null) {
            result.writeDifferentialTimes(differentialTimes);
        }
        if (background != null) {
            result.writeBackground(background);
        }
        for (String argument : spectra) {
            LabelledFile file = LabelledFile.parse(argument);
            String instrument =
                    file.instrument().isEmpty() ? result.instruments().get(0) : file.instrument();
            if (result.spectrum(instrument).isPresent()) {
                result.writeSpectrum(instrument, file.path());
            } else {
                console.warn(instrument + " has no spectrum to write to " + file.location());
            }
        }
        if (report != null) {
            AtomicFile.write(report, FlagNames.spell(result.report()));
        }
        if (candidates != null) {
            result.writeCandidates(candidates);
        }
        // Last, since a reader that closes the pipe ends the command.
        if (triggers == null) {
            result.writeTriggers(console.stream());
        }
    }
}
