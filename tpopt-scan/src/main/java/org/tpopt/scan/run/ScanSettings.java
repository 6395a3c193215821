package org.tpopt.scan.run;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.tpopt.api.Spectrum;
import org.tpopt.core.io.ModelData;
import org.tpopt.scan.model.ScanModel;

/**
 * Everything but the data and the model that a span's triggers depend on.
 *
 * @param threshold the least SNR of a trigger
 * @param clusterWindow seconds within which only the best trigger is kept
 * @param gate standard deviations of whitened data beyond which a sample is a glitch; 0 for no gating
 * @param exact whether to correlate every template, in place of optimising from the starts
 * @param spectra spectra to use in place of estimates, by detector, or under the empty name for all
 */
public record ScanSettings(
        double threshold, double clusterWindow, double gate, boolean exact, Map<String, Spectrum> spectra) {
    public static final double THRESHOLD = 5;
    public static final double GATE = 50;

    public static ScanSettings defaults(ScanModel model) {
        return new ScanSettings(THRESHOLD, model.clusterWindow(), GATE, false, Map.of());
    }

    Optional<Spectrum> spectrum(String detector) {
        return Optional.ofNullable(spectra.getOrDefault(detector, spectra.get("")));
    }

    public ModelData encode() {
        ModelData data = ModelData.ofKind("scan settings")
                .put("numbers", new double[] {threshold, clusterWindow, gate, exact ? 1 : 0});
        Map<String, Spectrum> sorted = new TreeMap<>(spectra);
        Entries.putTexts(data, "spectra", List.copyOf(sorted.keySet()));
        sorted.forEach((name, spectrum) -> Entries.putSpectrum(data, "spectrum of " + name, spectrum));
        return data;
    }

    public static ScanSettings decode(ModelData data) {
        double[] numbers = data.doubles("numbers");
        Map<String, Spectrum> spectra = new TreeMap<>();
        for (String name : Entries.texts(data, "spectra")) {
            spectra.put(name, Entries.spectrum(data, "spectrum of " + name));
        }
        return new ScanSettings(numbers[0], numbers[1], numbers[2], numbers[3] != 0, spectra);
    }
}
