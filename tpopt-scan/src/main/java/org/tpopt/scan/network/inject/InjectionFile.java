package org.tpopt.scan.network.inject;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Recording;
import org.tpopt.api.Sources;
import org.tpopt.api.Table;
import org.tpopt.core.io.Fingerprints;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.SignalTraits;
import org.tpopt.scan.data.Span;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.dsp.RealFft;

/**
 * The waveforms that {@code tpopt-export --injections} wrote. Its table has a row for each, and both polarisations of all of them lie
 * end to end in two series.
 *
 * @param location an absolute path, which every worker can open
 * @param fingerprint changes whenever the file does
 */
public record InjectionFile(String location, String fingerprint, Table table, List<InjectedWave> waves) {
    /** The columns that say where a waveform is in the series. The others are the user's. */
    private static final List<String> PLACES = List.of("waveform_first", "waveform_samples", "waveform_start");

    private static final List<String> NEEDED = List.of("tc", "ra", "dec", "polarization", "distance", "mass1", "mass2");

    /** The share of the waveforms' rate from which the exporter fades them out. */
    private static final double WHOLE_RATE_SHARE = 0.45;

    /**
     * One injection.
     *
     * @param time at which its merger reaches the Earth's centre, and {@code times} those through which it lasts there
     * @param first its first sample in the series
     */
    public record InjectedWave(
            double time, Interval times, double ra, double dec, double polarisation, long first, int samples) {}

    /** Those that a task adds to its spans. */
    public record WaveBatch(String location, String fingerprint, List<InjectedWave> waves) {}

    /**
     * Reads its table.
     *
     * @throws InputException if the file is no such export, or lacks a part of the band that is searched
     */
    public static InjectionFile read(Path file, Sources sources, Band band) {
        Table table;
        try {
            table = sources.readTable(Input.of(file), PLACES.get(0));
        } catch (InputException e) {
            throw !Files.isRegularFile(file)
                    ? e
                    : new InputException(
                            file + " holds no waveforms of injections. Make them from PyCBC's file with"
                                    + " 'tpopt-export --injections " + file + " -o waves.hdf'.",
                            e);
        }
        String location = file.toAbsolutePath().normalize().toString();
        List<double[]> columns = new ArrayList<>();
        for (String name : Stream.concat(PLACES.stream(), NEEDED.stream()).toList()) {
            if (!table.names().contains(name)
                    || !Arrays.stream(table.column(name)).allMatch(Double::isFinite)) {
                throw new InputException(file + " lacks a number for some injection's " + name + ". Export it again.");
            }
            columns.add(table.column(name));
        }
        try (Recording plus = series(location, "plus", sources)) {
            if (band.high() > WHOLE_RATE_SHARE * plus.rate()) {
                throw new InputException(file + " has too low a rate for a search up to " + Band.hertz(band.high())
                        + ". Export it again with --rate " + RealFft.sizeFor(band.high() / WHOLE_RATE_SHARE) + ".");
            }
            List<InjectedWave> waves = new ArrayList<>();
            for (int i = 0; i < table.rows(); i++) {
                long first = (long) columns.get(0)[i];
                int samples = (int) columns.get(1)[i];
                if (first < 0 || samples <= 0 || first + samples > plus.length()) {
                    throw new InputException(
                            file + ": the waveform of injection " + i + " is not all there. Export it again.");
                }
                double time = columns.get(3)[i];
                double start = time + columns.get(2)[i];
                waves.add(new InjectedWave(
                        time,
                        new Interval(start, start + samples / plus.rate()),
                        columns.get(4)[i],
                        columns.get(5)[i],
                        columns.get(6)[i],
                        first,
                        samples));
            }
            return new InjectionFile(location, Fingerprints.ofInput(location), table, waves);
        } catch (IOException e) {
            throw new InputException(file + " cannot be read (" + e + "). Export it again.", e);
        }
    }

    static Recording series(String location, String polarisation, Sources sources) {
        return sources.openRecordings(Input.of(location).with("dataset", "waveforms/" + polarisation))
                .get(0);
    }

    /** The columns of the user's own file. */
    List<String> parameters() {
        return table.names().stream().filter(name -> !PLACES.contains(name)).toList();
    }

    /** Those that reach into the data which some spans read; empty if there is none. */
    public Optional<WaveBatch> within(List<Span> spans, SignalTraits model) {
        List<Interval> read = spans.stream().map(span -> span.timesRead(model)).toList();
        List<InjectedWave> own = waves.stream()
                .filter(wave -> read.stream().anyMatch(times -> Intervals.overlap(times, wave.times)))
                .toList();
        return own.isEmpty() ? Optional.empty() : Optional.of(new WaveBatch(location, fingerprint, own));
    }
}
