package org.example;

import java.nio.file.Path;
import java.util.List;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.core.Engine;
import org.tpopt.core.ModelLoader;
import org.tpopt.scan.Event;
import org.tpopt.scan.RecordingScanner;
import org.tpopt.scan.ScanModel;
import org.tpopt.scan.ScanRequest;
import org.tpopt.scan.ScanResult;

/** Searches detector strain for black-hole mergers, and prints the events. Arguments: TRIGGERS.csv RECORDING... */
public final class Scan {
    public static void main(String[] args) throws Exception {
        try (Engine engine = Engine.create()) {
            Providers providers = Providers.load();
            ScanModel model = new ModelLoader(providers, engine).load("builtin:bbh", ScanModel.class);
            ScanRequest request = ScanRequest.of(model).withRecordings(List.of(args).subList(1, args.length));
            ScanResult result = new RecordingScanner(providers, engine, Progress.silent()).scan(request);
            result.writeTriggers(Path.of(args[0]));
            for (Event event : result.events()) {
                System.out.printf("%.3f SNR %.1f %s%n", event.time(), event.snr(), event.parameters());
            }
            if (!result.problems().isEmpty()) {
                throw new IllegalStateException("Not searched: " + result.problems());
            }
        }
    }
}
