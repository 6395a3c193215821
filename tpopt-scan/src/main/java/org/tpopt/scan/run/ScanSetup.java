package org.tpopt.scan.run;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.tpopt.api.InputException;
import org.tpopt.api.Options;
import org.tpopt.api.Providers;
import org.tpopt.api.Spectrum;
import org.tpopt.core.Engine;
import org.tpopt.core.io.Fingerprints;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.io.ModelFile;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.ScanModel;
import org.tpopt.scan.model.Band;
import org.tpopt.scan.model.MarkedModel;
import org.tpopt.scan.model.MarkedModelFile;
import org.tpopt.scan.model.ScanModelFile;
import org.tpopt.scan.model.TemplateSet;

/**
 * All that decides a span's result but its data. It is what another process is sent, and what stored results are keyed
 * by.
 *
 * @param options those of the sources
 * @param simd whether to use SIMD where it is available, which changes no result
 */
public record ScanSetup(ScanModel model, SpanSettings settings, Options options, Providers providers, boolean simd) {

    Lanes lanes() {
        // An engine starts no thread until it is given work, and this one only chooses the arithmetic.
        try (Engine engine = Engine.create(1, simd ? Engine.Mode.AUTO : Engine.Mode.SCALAR)) {
            return Arithmetic.of(engine).lanes();
        }
    }

    /** Changes with the model, the settings, the options, the build and the plug-ins. */
    String fingerprint() throws IOException {
        return Fingerprints.of(ModelFile.encode(entries()));
    }

    byte[] encode() throws IOException {
        ModelData data = entries().put("simd", simd ? 1 : 0);
        ShippedPlugins.pack(providers.plugins(), data);
        return ModelFile.encode(data);
    }

    /** Takes this process's providers, with the plug-ins that were sent. */
    public static ScanSetup decode(ModelData data, Providers providers) throws IOException {
        double[] numbers = data.doubles("settings");
        Map<String, Spectrum> spectra = new TreeMap<>();
        SpanEncoding.texts(data, "spectra")
                .forEach(name -> spectra.put(name, SpanEncoding.spectrum(data, "spectra", spectra.size())));
        Map<String, String> options = new TreeMap<>();
        SpanEncoding.texts(data, "options").forEach(key -> options.put(key, data.text("option " + key)));
        ScanSetup setup = new ScanSetup(
                data.kind().equals(MarkedModelFile.KIND)
                        ? new MarkedModelFile().decode(data)
                        : new ScanModelFile().decode(data),
                new SpanSettings(
                        numbers[0],
                        numbers[1],
                        numbers[2],
                        numbers[3] != 0,
                        spectra,
                        new Band(numbers[4], numbers[5]),
                        numbers[6] != 0),
                Options.of(options),
                providers,
                data.integer("simd") != 0);
        if (!setup.code().equals(data.text("code"))) {
            throw new InputException("A worker runs another build of TpopT, or has other providers, than the process"
                    + " that planned the scan. Give every machine the same jars.");
        }
        return setup;
    }

    private String code() throws IOException {
        return Fingerprints.ofCode(providers, ScanSetup.class);
    }

    private ModelData entries() throws IOException {
        ModelData data = model instanceof MarkedModel marked
                ? MarkedModelFile.encode(marked)
                : ScanModelFile.encode(TemplateSet.of(model));
        data.put("code", code()).put("settings", new double[] {
            settings.threshold(),
            settings.clusterWindow(),
            settings.gate(),
            settings.exact() ? 1 : 0,
            settings.band().low(),
            settings.band().high(),
            settings.raw() ? 1 : 0
        });
        settings.putSpectra(data);
        SpanEncoding.putTexts(data, "options", List.copyOf(options.asMap().keySet()));
        options.asMap().forEach((key, value) -> data.put("option " + key, value));
        return data;
    }
}
