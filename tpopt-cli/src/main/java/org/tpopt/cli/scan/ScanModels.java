package org.tpopt.cli.scan;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Examples;
import org.tpopt.cli.Context;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.io.ModelFile;
import org.tpopt.scan.model.ScanModel;
import org.tpopt.scan.model.ScanModelFile;
import picocli.CommandLine;

/** What {@code fit}, {@code info} and {@code demo} do with models for scanning. */
public final class ScanModels {
    private ScanModels() {}

    public static void fit(Examples examples, ScanFitOptions options, Path output, Context context) throws IOException {
        ScanModel model = options.fit().fit(examples, context.engine(), context.progress());
        ModelFile.write(output, ScanModelFile.encode(model));
        context.progress()
                .note(String.format(
                        Locale.ROOT,
                        "Wrote %s: kept %,d of %,d examples, %,d as starts; %.4g to %.4g Hz; up to %.3g s long.",
                        output,
                        model.templates().size(),
                        examples.signals().rows(),
                        model.cells().size(),
                        model.band().low(),
                        model.band().high(),
                        model.longest()));
    }

    public static boolean isScanModel(ModelData data) {
        return data.kind().equals(ScanModelFile.KIND);
    }

    public static Map<String, Object> describe(ModelData data, Context context) {
        ScanModel model = ScanModelFile.decode(data);
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("sampleRate", model.rate());
        facts.put("lowFrequency", model.band().low());
        facts.put("highFrequency", model.band().high());
        facts.put("longestSeconds", model.longest());
        facts.put("clusterWindow", model.clusterWindow());
        facts.put("templates", model.templates().size());
        facts.put("starts", model.cells().size());
        facts.put("columns", model.parameters().names());
        return facts;
    }

    /** Simulates a recording in {@code folder}, scans it and prints what was found. */
    public static void demo(Path folder, Context context) throws IOException {
        String recording = "" + folder.resolve("recording.hdf").toAbsolutePath();
        context.out().println("Scanning 128 simulated seconds of two detectors, with three signals in coloured noise:");
        CommandLine.populateCommand(
                        new SimulateRecordingCommand(),
                        "--output=" + recording,
                        "--duration=128",
                        "--injections=3",
                        "--truth=" + folder.resolve("injections.csv"))
                .write(context)
                .forEach(injection -> context.out()
                        .printf(Locale.ROOT, "  injected at %.4f with SNR %.1f%n", injection.time(), injection.snr()));
        CommandLine.populateCommand(
                        new ScanCommand(),
                        recording,
                        "--output=" + folder.resolve("triggers.csv"),
                        "--events=" + folder.resolve("events.csv"),
                        "--report=" + folder.resolve("scan.html"))
                .scan(context, context.out()::println);
    }

    static ScanModel load(@Nullable Path file) {
        return file == null ? ScanModelFile.embedded() : ScanModelFile.read(file);
    }
}
