package org.tpopt.scan.pipeline;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.tpopt.api.InputException;
import org.tpopt.api.Options;
import org.tpopt.api.Providers;
import org.tpopt.core.io.Fingerprints;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.io.ModelFile;

/**
 * All that decides a span's result but its data. It is what another process is sent, and what stored results are keyed
 * by.
 *
 * @param options those of the sources
 * @param simd whether to use SIMD where it is available, which changes no result
 */
public record ScanSetup(SearchModel model, SpanSettings settings, Options options, Providers providers, boolean simd) {

    private record SentSettings(SpanSettings settings, List<String> optionNames) {}

    /** Changes with the model, the settings, the options, the build and the plug-ins; not with where the model was made. */
    String fingerprint() throws IOException {
        return Fingerprints.of(ModelFile.encode(entries(Map.of())));
    }

    byte[] encode() throws IOException {
        ModelData data = entries(model.provenance()).put("simd", simd ? 1 : 0);
        ShippedPlugins.pack(providers.plugins(), data);
        return ModelFile.encode(data);
    }

    /** Takes the entries of {@link #encode}, the model among them, and this process's providers with the plug-ins that were sent. */
    public static ScanSetup decode(ModelData data, SearchModel model, Providers providers) throws IOException {
        if (!code(providers).equals(data.text("code"))) {
            throw new InputException("A worker runs another build of TpopT, or has other providers, than the process"
                    + " that planned the scan. Give every machine the same jars.");
        }
        SentSettings sent = Records.decode(SentSettings.class, data.bytes("settings"));
        Map<String, String> options = new TreeMap<>();
        sent.optionNames.forEach(key -> options.put(key, data.text("option " + key)));
        return new ScanSetup(model, sent.settings, Options.of(options), providers, data.integer("simd") != 0);
    }

    private static String code(Providers providers) throws IOException {
        return Fingerprints.ofCode(providers, ScanSetup.class);
    }

    private ModelData entries(Map<String, String> provenance) throws IOException {
        ModelData data = model.encode(provenance)
                .put("code", code(providers))
                .put(
                        "settings",
                        Records.encode(new SentSettings(
                                settings, List.copyOf(options.asMap().keySet()))));
        options.asMap().forEach((key, value) -> data.put("option " + key, value));
        return data;
    }
}
