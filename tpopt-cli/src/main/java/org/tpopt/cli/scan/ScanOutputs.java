package org.tpopt.cli.scan;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.InputException;
import org.tpopt.cli.Context;
import org.tpopt.cli.Outputs;
import org.tpopt.core.io.AtomicFile;
import org.tpopt.scan.condition.SpectrumFile;
import org.tpopt.scan.model.ScanModel;
import org.tpopt.scan.output.CsvOutputs;
import org.tpopt.scan.output.Hdf5Outputs;
import org.tpopt.scan.output.HtmlReport;
import org.tpopt.scan.output.Outcome;
import org.tpopt.scan.run.Findings;
import org.tpopt.scan.run.Plan;
import org.tpopt.scan.run.SpanScanner;
import picocli.CommandLine.Option;

/** The options that say what a scan writes, and the writing. */
final class ScanOutputs {
    /** Fills a table. */
    interface Rows {
        void writeTo(CsvOutputs table) throws IOException;
    }

    @Option(
            names = {"-o", "--output"},
            paramLabel = "TRIGGERS",
            order = 100,
            description = "CSV, or PyCBC's trigger layout if it ends in .hdf. Default: CSV on standard output.")
    private @Nullable Path triggers;

    @Option(
            names = "--events",
            paramLabel = "EVENTS",
            order = 101,
            description = "Coincidences of two detectors: CSV, or MLGWSC-1's layout if it ends in .hdf.")
    private @Nullable Path events;

    @Option(names = "--report", paramLabel = "FILE.html", order = 102, description = "A page of tables and plots.")
    private @Nullable Path report;

    @Option(names = "--searched", paramLabel = "FILE.csv", order = 103, description = "The times that were searched.")
    private @Nullable Path searched;

    @Option(
            names = "--save-psd",
            paramLabel = "[H1=]FILE",
            order = 104,
            description = "The power spectrum that was used (the median over spans), as text for --psd.")
    private List<String> spectra = new ArrayList<>();

    void checkWritable(List<String> inputs) throws IOException {
        List<@Nullable Path> all = new ArrayList<>();
        all.add(triggers);
        all.add(events);
        all.add(report);
        all.add(searched);
        spectra.forEach(argument -> all.add(Labelled.parse(argument).path()));
        Outputs.check(inputs, all.toArray(new Path[0]));
    }

    void checkSuits(Plan plan) {
        List<String> detectors = plan.detectors();
        // A second detector whose files are all unreadable must not stop the first.
        if (events != null && detectors.size() < 2 && plan.problems().isEmpty()) {
            throw new InputException("--events needs two detectors, but the recordings are all of " + detectors.get(0)
                    + ". Add the other's, or label them: H1=FILE L1=FILE.");
        }
        for (String argument : spectra) {
            Labelled file = Labelled.parse(argument);
            SpectrumOptions.checkLabel(file, detectors);
            if (file.detector().isEmpty() && detectors.size() > 1) {
                throw new InputException("--save-psd " + argument + " does not say which of " + detectors
                        + " to save. Label it, as in --save-psd " + detectors.get(0) + "=" + argument + ".");
            }
        }
    }

    /** A folder for finished spans beside the first output that is an ordinary file. */
    Optional<Path> workFolder() {
        return Stream.of(triggers, events)
                .filter(Objects::nonNull)
                .filter(file -> !Files.exists(file) || (Files.isRegularFile(file) && !file.startsWith("/dev")))
                .map(file -> Path.of(file + ".spans"))
                .findFirst();
    }

    void write(Outcome outcome, Plan plan, SpanScanner scanner, double timeError, Context context) throws IOException {
        ScanModel model = outcome.model();
        if (triggers == null) {
            new CsvOutputs(context.out(), model.parameters()).triggers(outcome);
            context.out().flush();
        } else if (Hdf5Outputs.suits(triggers)) {
            Hdf5Outputs.triggers(triggers, outcome);
        } else {
            csv(triggers, model, table -> table.triggers(outcome));
        }
        if (events != null && Hdf5Outputs.suits(events)) {
            Hdf5Outputs.events(events, outcome, timeError);
        } else if (events != null) {
            csv(events, model, table -> table.events(outcome));
        }
        if (searched != null) {
            csv(searched, model, table -> table.searched(outcome));
        }
        for (String argument : spectra) {
            saveSpectrum(Labelled.parse(argument), outcome, context);
        }
        if (report != null) {
            AtomicFile.write(report, HtmlReport.of(outcome, plan, scanner));
        }
    }

    static void csv(Path file, ScanModel model, Rows rows) throws IOException {
        AtomicFile.write(file, out -> {
            Writer writer = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
            rows.writeTo(new CsvOutputs(writer, model.parameters()));
            writer.flush();
        });
    }

    private static void saveSpectrum(Labelled file, Outcome outcome, Context context) throws IOException {
        for (Findings one : outcome.findings()) {
            if (file.detector().isEmpty() || file.detector().equals(one.detector())) {
                if (one.spectrum().isPresent()) {
                    SpectrumFile.write(file.path(), one.spectrum().get());
                } else {
                    context.err()
                            .println("tpopt: " + one.detector() + " has no spectrum to write to " + file.location());
                }
            }
        }
    }
}
