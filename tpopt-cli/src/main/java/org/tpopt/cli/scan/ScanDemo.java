package org.tpopt.cli.scan;

import com.google.common.collect.ImmutableMap;
import jakarta.inject.Inject;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.tpopt.api.Compute;
import org.tpopt.cli.Console;
import org.tpopt.cli.FlagNames;
import org.tpopt.core.ModelLoader;
import org.tpopt.core.io.AtomicFile;
import org.tpopt.scan.RecordingScanner;
import org.tpopt.scan.ScanModel;
import org.tpopt.scan.ScanRequest;
import org.tpopt.scan.ScanResult;
import org.tpopt.scan.simulate.Injection;
import org.tpopt.scan.simulate.SimulatedRecording;
import org.tpopt.scan.simulate.Simulator;

/** The second half of {@code demo}: simulates a recording, scans it and prints what was found. */
public record ScanDemo(ModelLoader models, RecordingScanner scanner, Compute compute, Console console) {
    @Inject
    public ScanDemo {}

    public void run(Path folder) throws IOException {
        PrintWriter out = console.out();
        out.println("Scanning 128 simulated seconds of two detectors, with three signals in coloured noise:");
        ScanModel model = models.load(ScanModel.DEFAULT, ScanModel.class);
        Map<String, DoubleUnaryOperator> noise =
                ImmutableMap.of("H1", Simulator::advancedLigo, "L1", Simulator::advancedLigo);
        SimulatedRecording simulated = new SimulatedRecording(model, noise, 1_000_000_000, 128, model.sampleRate(), 1);
        List<Injection> injections = simulated.injections(List.of(), 3, 10, 20);
        Path recording = folder.resolve("recording.hdf");
        simulated.write(recording, injections, compute);
        simulated.writeTruth(folder.resolve("injections.csv"), injections);
        injections.forEach(one -> out.printf(Locale.ROOT, "  injected at %.4f with SNR %.1f%n", one.time(), one.snr()));

        ScanResult result = scanner.scan(ScanRequest.of(model).withRecordings(List.of(recording.toString())));
        result.writeTriggers(folder.resolve("triggers.csv"));
        result.writeEvents(folder.resolve("events.csv"));
        AtomicFile.write(folder.resolve("scan.html"), FlagNames.spell(result.report()));
        result.summary().stream().map(FlagNames::spell).forEach(out::println);
    }
}
