package org.tpopt.signals.hdf5;

import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Spectrum;
import org.tpopt.api.Spectrum.Density;
import org.tpopt.signals.array.Grid;
import org.tpopt.signals.array.Headings;
import org.tpopt.signals.array.SpectrumWords;
import org.tpopt.signals.array.StoredSpectrum;

/** Finds the noise spectra that PyCBC, GWpy, PESummary or plain h5py have put in a file. */
record SpectrumLayout(Input input, Hdf5File file) {
    /** Where pycbc_calculate_psd and pycbc_merge_psds put the spectrum of each segment. */
    private static final Pattern SEGMENT = Pattern.compile("(.*[^/]/psds)/[0-9]+");

    /** Where PESummary puts an analysis's spectrum of each detector. */
    private static final Pattern ANALYSIS = Pattern.compile("(.*/)?psds/(.*/)?[A-Z][0-9]");

    /** The attribute in which GWpy lists frequencies, or times, that have no one step. */
    static final String INDEX = "xindex";

    /** Whether its attributes give it an axis of frequencies. */
    static boolean isFrequencySeries(Dataset array) {
        return Hdf5File.number(array, Datasets.FREQUENCY_STEP, "df").isPresent()
                || Hdf5File.text(array, "xunit").endsWith("Hz");
    }

    /** Those of the first of these kinds that the file has: PESummary's, series, vectors beside frequencies, tables. */
    List<StoredSpectrum> spectra() throws IOException {
        List<Dataset> arrays =
                file.datasets(file.root()).stream().filter(Datasets::isArray).toList();
        List<Dataset> vectors = arrays.stream().filter(PlainLayout::isVector).toList();
        List<Dataset> tables = arrays.stream()
                .filter(array -> array.getDimensionsAsLong().length == 2 && array.getDimensionsAsLong()[1] == 2)
                .toList();
        List<StoredSpectrum> analyses = tables.stream()
                .filter(table -> ANALYSIS.matcher(Hdf5File.name(table)).matches())
                .map(this::table)
                .toList();
        return Stream.of(
                        analyses,
                        series(vectors),
                        besideFrequencies(vectors),
                        tables.stream().map(this::table).toList())
                .filter(found -> !found.isEmpty())
                .findFirst()
                .orElseThrow(
                        () -> new InputException(
                                input.location() + " holds no spectrum: no real frequency series,"
                                        + " and no N x 2 table of hertz and density. Save one, as a FrequencySeries of PyCBC or GWpy does."));
    }

    private List<StoredSpectrum> series(List<Dataset> vectors) {
        List<StoredSpectrum> spectra = new ArrayList<>();
        Map<String, List<Dataset>> segments = new LinkedHashMap<>();
        for (Dataset series : vectors) {
            if (isFrequencySeries(series) || series.getAttribute(INDEX) != null) {
                Matcher segment = SEGMENT.matcher(Hdf5File.name(series));
                if (segment.matches()) {
                    segments.computeIfAbsent(segment.group(1), group -> new ArrayList<>())
                            .add(series);
                } else {
                    spectra.add(described(series, () -> load(series, frequencies(series))));
                }
            }
        }
        segments.forEach((group, all) -> spectra.add(new StoredSpectrum(
                group, SpectrumWords.detector(group), Optional.of(Density.POWER), () -> harmonicMean(group, all))));
        return spectra;
    }

    private List<StoredSpectrum> besideFrequencies(List<Dataset> vectors) {
        List<StoredSpectrum> spectra = new ArrayList<>();
        for (Dataset axis : vectors) {
            if (Headings.isFrequency(axis.getName())) {
                vectors.stream()
                        .filter(vector -> PlainLayout.isBeside(vector, axis))
                        .forEach(vector -> spectra.add(described(vector, () -> load(vector, values(axis)))));
            }
        }
        return spectra;
    }

    private StoredSpectrum table(Dataset table) {
        return described(table, () -> {
            Grid grid = Grid.rowMajor(Datasets.values(file, table), table.getSize() / 2, 2);
            return StoredSpectrum.ofTable(file.origin(table), grid, List.of())
                    .get(0)
                    .loader()
                    .load();
        });
    }

    /** A unit is surer than a name, and a dataset's own name than its groups'. */
    private StoredSpectrum described(Dataset array, StoredSpectrum.SpectrumLoader loader) {
        String name = Hdf5File.name(array);
        return new StoredSpectrum(
                name,
                SpectrumWords.detector(array.getName() + " " + Hdf5File.text(array, "channel") + " " + name),
                SpectrumWords.density(Hdf5File.text(array, "unit"))
                        .or(() -> SpectrumWords.density(array.getName()))
                        .or(() -> SpectrumWords.density(name)),
                loader);
    }

    private double[] frequencies(Dataset series) throws IOException {
        double unit = SpectrumWords.hertz(Hdf5File.text(series, "xunit"));
        Optional<Double> step = Hdf5File.number(series, Datasets.FREQUENCY_STEP, "df", "dx");
        if (step.isPresent()) {
            double first = Hdf5File.number(series, "f0", "x0").orElse(0.0);
            double[] frequencies = values(series);
            Arrays.setAll(frequencies, k -> unit * (first + k * step.get()));
            return frequencies;
        }
        Attribute index = series.getAttribute(INDEX);
        if (index != null && index.getData() instanceof double[] listed) {
            return Arrays.stream(listed).map(frequency -> unit * frequency).toArray();
        }
        throw new InputException(file.origin(series) + " has neither a step nor a list of frequencies."
                + " Save them beside the densities, as two columns of text.");
    }

    /** PyCBC's programs scale the strain so that its power fits float32, and compute nothing sound below a cut-off. */
    private Spectrum load(Dataset series, double[] frequencies) throws IOException {
        double scale = Hdf5File.number(series, "dynamic_range_factor")
                .or(() -> Hdf5File.number(file.root(), "dynamic_range_factor"))
                .orElse(1.0);
        double cutoff = Hdf5File.number(file.root(), "low_frequency_cutoff").orElse(0.0);
        double[] densities = values(series);
        for (int k = 0; k < Math.min(densities.length, frequencies.length); k++) {
            densities[k] = frequencies[k] < cutoff ? 0 : densities[k] / (scale * scale);
        }
        return StoredSpectrum.checked(file.origin(series), frequencies, densities);
    }

    /** As pycbc_average_psd takes it: n / sum(1 / S), to which a noisy segment adds little. */
    private Spectrum harmonicMean(String group, List<Dataset> segments) throws IOException {
        Spectrum first = load(segments.get(0), frequencies(segments.get(0)));
        if (segments.size() == 1) {
            return first;
        }
        double[] sum = new double[first.power().length];
        for (Dataset segment : segments) {
            Spectrum spectrum = load(segment, frequencies(segment));
            Arrays.setAll(sum, k -> sum[k] + 1 / spectrum.at(first.frequencies()[k]));
        }
        Arrays.setAll(sum, k -> segments.size() / sum[k]);
        input.progress()
                .note(input.location() + ": " + group + " has the spectra of " + segments.size()
                        + " segments, and their harmonic mean is used for all times.");
        return new Spectrum(first.frequencies(), sum);
    }

    private double[] values(Dataset vector) throws IOException {
        return StoredSpectrum.column(
                file.origin(vector), Grid.rowMajor(Datasets.values(file, vector), vector.getSize(), 1));
    }
}
