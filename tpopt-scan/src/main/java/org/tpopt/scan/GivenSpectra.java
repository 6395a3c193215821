package org.tpopt.scan;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.tpopt.api.Compute;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.api.Sources;
import org.tpopt.api.Spectrum;
import org.tpopt.api.Spectrum.Density;
import org.tpopt.scan.data.DetectorNames;

/**
 * PSDs that were read from files, to be shared out among the instruments that the files or their labels name.
 * Immutable: {@link #with} returns a copy with one more.
 */
public final class GivenSpectra {
    private final Providers providers;
    private final Progress progress;
    private final List<SpectrumFile> files;

    /**
     * A file's spectra by detector.
     *
     * @param selfNamed whether the file, and not the user's label, named the detectors
     */
    private record SpectrumFile(String location, Map<String, Spectrum> spectra, boolean selfNamed) {}

    private GivenSpectra(Providers providers, Progress progress, List<SpectrumFile> files) {
        this.providers = providers;
        this.progress = progress;
        this.files = files;
    }

    /** None yet. {@code progress} is told when an instrument gets another's spectrum, or none. */
    public static GivenSpectra none(Providers providers, Progress progress) {
        return new GivenSpectra(providers, progress, List.of());
    }

    /**
     * Reads one more input.
     *
     * @param label empty, or an instrument: it picks that one's spectrum from a file that has several, and otherwise renames the only one
     * @throws InputException if it holds no such spectrum
     */
    public GivenSpectra with(String label, Input input, Density density) {
        String detector = DetectorNames.spelt(label);
        String location = input.location();
        Map<String, Spectrum> held = new Sources(providers).readSpectra(input, density);
        Spectrum own = held.get(detector);
        SpectrumFile file = label.isEmpty()
                ? new SpectrumFile(location, held, own == null)
                : new SpectrumFile(
                        location, Map.of(detector, own != null ? own : borrowed(location, held, detector)), false);
        return new GivenSpectra(
                providers,
                progress,
                Stream.concat(files.stream(), Stream.of(file)).toList());
    }

    /** A request that has its recordings, with the spectra of their instruments. The recordings may be opened to learn those. */
    public ScanRequest addTo(ScanRequest request, Compute compute) {
        List<String> instruments = List.of();
        if (files.stream().anyMatch(SpectrumFile::selfNamed)) {
            // Only the recordings tell which detectors are scanned.
            try (ScanPlan plan = new RecordingScanner(providers, compute, Progress.silent()).plan(request)) {
                instruments = plan.instruments();
            }
        }
        ScanRequest given = request;
        for (Map.Entry<String, Spectrum> spectrum :
                share(instruments, "is estimated from its data").entrySet()) {
            given = given.withSpectrum(spectrum.getKey(), spectrum.getValue());
        }
        return given;
    }

    /**
     * The spectra of instruments that are known beforehand, as in a simulation. One under the empty name serves all
     * that have none.
     */
    public Map<String, Spectrum> forInstruments(List<String> instruments) {
        return share(instruments, "is the default one");
    }

    /** The one spectrum of typical noise, for a model that serves every instrument; empty if none was given. */
    public Optional<Spectrum> typical() {
        Map<String, Spectrum> spectra = new TreeMap<>();
        files.forEach(file -> file.spectra.forEach((name, one) -> add(file, name, one, spectra)));
        if (spectra.size() < 2) {
            return spectra.values().stream().findFirst();
        }
        progress.note("A model serves every detector, so the typical noise is the harmonic mean of the spectra of "
                + String.join(" and ", spectra.keySet()) + ". To use one, label the file, as in `psd H1=FILE`.");
        return Optional.of(harmonicMean(spectra.values()));
    }

    /** A network's squared SNR is the sum of its detectors', each of which goes as 1 / S. Where S is unknown, as 0. */
    private static Spectrum harmonicMean(Collection<Spectrum> spectra) {
        double[] frequencies = spectra.stream()
                .flatMapToDouble(one -> Arrays.stream(one.frequencies()))
                .sorted()
                .distinct()
                .toArray();
        double[] power = Arrays.stream(frequencies)
                .map(hertz -> spectra.stream()
                        .mapToDouble(one -> one.at(hertz))
                        .filter(density -> density > 0)
                        .map(density -> 1 / density)
                        .sum())
                .map(sum -> sum > 0 ? spectra.size() / sum : 0)
                .toArray();
        return new Spectrum(frequencies, power);
    }

    /** Those of the instruments, or under the empty name for all. A label wins over a name within a file. */
    private Map<String, Spectrum> share(List<String> instruments, String otherwise) {
        Map<String, Spectrum> spectra = new TreeMap<>();
        Map<String, Spectrum> labelled = new TreeMap<>();
        for (SpectrumFile file : files) {
            file.spectra.forEach((name, one) -> {
                if (!file.selfNamed || instruments.contains(name)) {
                    add(file, name, one, file.selfNamed ? spectra : labelled);
                }
            });
        }
        spectra.putAll(labelled);
        List<String> lacking = instruments.stream()
                .filter(name -> !spectra.containsKey(name) && !spectra.containsKey(""))
                .toList();
        List<SpectrumFile> selfNamed =
                files.stream().filter(SpectrumFile::selfNamed).toList();
        if (!lacking.isEmpty() && !selfNamed.isEmpty()) {
            String names = String.join(" and ", lacking);
            SpectrumFile file = selfNamed.get(0);
            if (!spectra.isEmpty()) {
                progress.note("No spectrum is given for " + names + ", so its noise spectrum " + otherwise + ": "
                        + file.location + " is of " + String.join(" and ", file.spectra.keySet()) + " only.");
            } else {
                selfNamed.forEach(each -> add(each, "", borrowed(each.location, each.spectra, names), spectra));
            }
        }
        return spectra;
    }

    /** The only spectrum of a file, for a detector that it does not name. */
    private Spectrum borrowed(String location, Map<String, Spectrum> held, String user) {
        String names = String.join(" and ", held.keySet());
        if (held.size() > 1) {
            throw new InputException(location + " holds the spectra of " + names + ", but not that of " + user
                    + ". Say which to use with `spectrum=NAME`, or give a file that has it.");
        }
        if (!names.isEmpty()) {
            progress.note(location + " is the spectrum of " + names + ", but is used for " + user + ".");
        }
        return held.values().iterator().next();
    }

    private static void add(SpectrumFile file, String name, Spectrum spectrum, Map<String, Spectrum> spectra) {
        if (spectra.put(name, spectrum) != null) {
            throw new InputException(file.location + " is a second spectrum for the same data. Give one, or label each"
                    + " with its detector, as in `psd H1=FILE`.");
        }
    }
}
