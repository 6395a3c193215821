package org.tpopt.scan.family;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tpopt.api.Spectrum;
import org.tpopt.core.io.ModelData;
import org.tpopt.scan.dsp.Band;

/**
 * What a {@link TemplateFamily} of any kind holds beside its templates.
 *
 * @param sampleRate of the examples
 * @param band the frequencies that are searched
 * @param typicalNoise the smooth shape of the PSD that it was fitted for, if the fit was given one
 */
public record FamilyBasics(
        double sampleRate, Band band, Optional<Spectrum> typicalNoise, Map<String, String> provenance) {

    /** Takes the entries that {@link TemplateFamily} lists. */
    public static FamilyBasics load(ModelData data) {
        Band band = new Band(data.number("low"), data.number("high"));
        double rate = data.number("rate");
        data.require(band.low() > 0 && band.high() > band.low() && band.high() <= rate && rate < 1e15, "high");
        return new FamilyBasics(rate, band, typicalNoise(data), data.provenance());
    }

    /** The same, with one fact of the provenance set. */
    public FamilyBasics withFact(String name, String value) {
        Map<String, String> facts = new LinkedHashMap<>(provenance);
        facts.put(name, value);
        return new FamilyBasics(sampleRate, band, typicalNoise, facts);
    }

    private static Optional<Spectrum> typicalNoise(ModelData data) {
        if (!data.has("noise.power")) {
            return Optional.empty();
        }
        double[] hertz = data.doubles("noise.frequencies");
        double[] power = data.doubles("noise.power");
        data.require(
                power.length > 0
                        && hertz.length == power.length
                        && IntStream.range(0, power.length)
                                .allMatch(k -> power[k] > 0
                                        && Double.isFinite(power[k] + hertz[k])
                                        && (k == 0 || hertz[k] > hertz[k - 1])),
                "noise.power");
        return Optional.of(new Spectrum(hertz, power));
    }
}
