package org.tpopt.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.tpopt.api.Detector;
import org.tpopt.cli.scan.ScanModels;
import org.tpopt.core.Model;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.io.ModelFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "info", description = "Describes a model: what it expects, what it costs and how it was made.")
final class InfoCommand extends Job {
    @Parameters(paramLabel = "MODEL", description = "A model from 'tpopt fit'.")
    private Path file;

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Override
    protected int run(Context context) throws IOException {
        ModelData data = ModelFile.read(file);
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("kind", data.kind());
        if (ScanModels.isScanModel(data)) {
            facts.putAll(ScanModels.describe(data, context));
            facts.put("provenance", data.provenance());
        } else {
            facts.putAll(describe(context.loadModel(file)));
        }
        if (json) {
            Json.print(facts, context.out());
        } else {
            print(facts, "", context.out());
        }
        return 0;
    }

    private static Map<String, Object> describe(Model model) {
        Detector detector = model.detector();
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("length", detector.length());
        model.sampleRate().ifPresent(rate -> facts.put("sampleRate", rate));
        facts.put("noise", model.noise());
        facts.put("innerProducts", detector.cost().innerProducts());
        facts.put("multiplications", detector.cost().multiplications());
        facts.put("anchors", detector.anchors().rows());
        facts.put("columns", detector.anchors().names());
        facts.put("leastFalseAlarm", model.leastFalseAlarm());
        facts.put("provenance", model.provenance());
        facts.put("worstInnerProducts", detector.worstCost().innerProducts());
        facts.put("worstMultiplications", detector.worstCost().multiplications());
        return facts;
    }

    private static void print(Map<?, ?> facts, String indent, PrintWriter out) {
        facts.forEach((key, value) -> {
            if (value instanceof Map<?, ?> nested) {
                out.println(indent + key);
                print(nested, indent + "  ", out);
            } else {
                out.printf("%-19s %s%n", indent + key, value);
            }
        });
    }
}
