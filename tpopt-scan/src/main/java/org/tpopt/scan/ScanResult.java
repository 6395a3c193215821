package org.tpopt.scan;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.tpopt.api.InputException;
import org.tpopt.api.Spectrum;
import org.tpopt.api.Table;
import org.tpopt.core.io.AtomicFile;
import org.tpopt.core.io.FileFormat;
import org.tpopt.report.CsvWriter;
import org.tpopt.scan.data.DetectorNames;
import org.tpopt.scan.data.Spectra;
import org.tpopt.scan.output.Results;
import org.tpopt.scan.output.SpectrumOutputs;

/**
 * What a scan found, and where it looked. Each file is written whole or not at all, and a name that asks for a format
 * that it cannot have is refused. Immutable.
 */
public final class ScanResult {
    private final Results results;

    ScanResult(Results results) {
        this.results = results;
    }

    /** Those of every instrument, in order of time. */
    public List<Trigger> triggers() {
        return Collections.unmodifiableList(results.triggers().table().rows());
    }

    /** In order of time. Most are noise: see {@link Event#far()}. A model from marks has none: its triggers are the catalogue. */
    public List<Event> events() {
        return results.events()
                .map(found -> List.<Event>copyOf(found.file().table().rows()))
                .orElse(List.of());
    }

    /** The columns of the triggers' CSV, in order, each with its type: {@code double}, {@code int} or {@code String}. */
    public Map<String, Class<?>> triggerColumns() {
        return results.triggers().table().types();
    }

    /** The same for the events' CSV; none with a model from marks. */
    public Map<String, Class<?>> eventColumns() {
        return results.events().map(found -> found.file().table().types()).orElse(Map.of());
    }

    /** A message for each input that could not be read, wholly or in part. Unless it is empty, the scan is incomplete.
     */
    public List<String> problems() {
        return results.problems();
    }

    /**
     * Each way in which the data were not what the search assumes: they were filtered or filled before, or a spectrum does
     * not fit them, or whitening failed. Unless it is empty, a scan that finds nothing may not mean that nothing is there.
     */
    public List<String> warnings() {
        return List.copyOf(results.warnings());
    }

    /** In order of name. With a model from marks, they are its channels. */
    public List<String> instruments() {
        return List.copyOf(results.searched().keySet());
    }

    /** The times at which a signal's peak would have been found. */
    public List<Interval> searched(String instrument) {
        return Collections.unmodifiableList(
                Objects.requireNonNull(results.searched().get(known(instrument))));
    }

    /** The times that were cut out as glitches. */
    public List<Interval> gated(String instrument) {
        return Collections.unmodifiableList(results.gated().getOrDefault(known(instrument), List.of()));
    }

    /** The PSD that was used, as the median over spans; empty if nothing of the instrument was searched. */
    public Optional<Spectrum> spectrum(String instrument) {
        return Optional.ofNullable(results.psds().get(known(instrument))).map(Spectra::copy);
    }

    /** A few lines for a terminal: what was searched, the loudest triggers and events, and the {@link #warnings}. */
    public List<String> summary() {
        return results.summary().get();
    }

    /** One self-contained HTML page. It reads the recordings again, around the loudest triggers. */
    public String report() {
        return results.report().get();
    }

    /** Writes {@link #report()}. */
    public void writeReport(Path file) throws IOException {
        FileFormat.of(file, FileFormat.HTML);
        AtomicFile.write(file, report());
    }

    /**
     * Writes CSV, or PyCBC's trigger layout if the name ends in {@code .hdf}, {@code .hdf5} or {@code .h5}. Beside
     * {@code NAME.hdf} go the bank, {@code NAME.tpopt-bank.hdf}, and each instrument's own triggers, such as {@code
     * NAME.tpopt-H1.hdf}. With a model from marks, a name that ends in {@code .xml} gets QuakeML, which needs {@link ScanRequest#withByChannel}.
     */
    public void writeTriggers(Path file) throws IOException {
        if (results.events().isEmpty()
                && FileFormat.of(file, FileFormat.TEXT, FileFormat.HDF5, FileFormat.QUAKEML) == FileFormat.QUAKEML) {
            byChannel().quakeMl().write(file);
        } else {
            results.triggers().write(file);
        }
    }

    /** Writes CSV in UTF-8, and leaves the stream open. */
    public void writeTriggers(OutputStream out) throws IOException {
        CsvWriter.write(out, results.triggers().table()::writeCsv);
    }

    /** Writes CSV, or MLGWSC-1's layout if the name asks for HDF5. */
    public void writeEvents(Path file) throws IOException {
        eventTable().write(file);
    }

    /** Writes CSV in UTF-8, and leaves the stream open. */
    public void writeEvents(OutputStream out) throws IOException {
        CsvWriter.write(out, eventTable().table()::writeCsv);
    }

    /** Writes what the events were judged by, for {@link ScanRequest#withBackground}. */
    public void writeBackground(Path file) throws IOException {
        results.events()
                .orElseThrow(() -> new InputException("A model from marks has no background to write to " + file + "."))
                .background()
                .write(file);
    }

    /** The false-alarm rate {@code far} of each {@code stat} that the time slides of the background reach, rising in {@code stat}. */
    public Table background() {
        return eventOutputs().rates().get();
    }

    /**
     * The whitened {@code strain} around one of the {@link #events} at each {@code time}, and the {@code waveform} of its best fit. It
     * reads the recordings again.
     */
    public Table whitened(Event event, String instrument) {
        return eventOutputs().whitened().apply(event, known(instrument));
    }

    /** The same for the complex SNR of its best fit around its peak, as {@code time}, {@code real} and {@code imag}. */
    public Table snrSeries(Event event, String instrument) {
        return eventOutputs().snrSeries().apply(event, known(instrument));
    }

    /**
     * Writes a folder for each event that the summary announces, with {@code coinc.xml} and {@code p_astro.json} for BAYESTAR and
     * GraceDB, and {@code posterior.csv}.
     */
    public void writeCandidates(Path folder) throws IOException {
        eventOutputs().candidates().write(folder);
    }

    /** The columns of {@link #writeFound}, as {@link #triggerColumns} gives them. */
    public Map<String, Class<?>> foundColumns() {
        return found().table().types();
    }

    /**
     * Writes a row for each injection, with its {@code far}, as CSV, or as HDF5 if the name asks for it.
     *
     * @throws InputException without {@link ScanRequest#withInjections}
     */
    public void writeFound(Path file) throws IOException {
        found().write(file);
    }

    /** Writes CSV in UTF-8, and leaves the stream open. */
    public void writeFound(OutputStream out) throws IOException {
        CsvWriter.write(out, found().table()::writeCsv);
    }

    /** The columns of {@link #writeByChannel}, as {@link #triggerColumns} gives them. */
    public Map<String, Class<?>> byChannelColumns() {
        return byChannel().file().table().types();
    }

    /**
     * Writes a row for each trigger, channel and phase, as CSV, or as HDF5 if the name asks for it.
     *
     * @throws InputException without {@link ScanRequest#withByChannel}
     */
    public void writeByChannel(Path file) throws IOException {
        byChannel().file().write(file);
    }

    /** Writes CSV in UTF-8, and leaves the stream open. */
    public void writeByChannel(OutputStream out) throws IOException {
        CsvWriter.write(out, byChannel().file().table()::writeCsv);
    }

    /**
     * Writes hypoDD's {@code dt.cc}, in which an event's number is its place among the triggers, from 1.
     *
     * @throws InputException without {@link ScanRequest#withByChannel}, or if the marks had no P or S phase
     */
    public void writeDifferentialTimes(Path file) throws IOException {
        byChannel().differentialTimes().write(file);
    }

    /** Writes every instrument's {@link #searched} times, as CSV, or as HDF5 if the name asks for it. */
    public void writeSearched(Path file) throws IOException {
        results.searchedTable().write(file);
    }

    /**
     * Writes {@link #spectrum} as frequency and power, in the format that the name asks for: text, {@code .npy} or HDF5.
     *
     * @throws InputException if the instrument has none
     */
    public void writeSpectrum(String instrument, Path file) throws IOException {
        Spectrum spectrum = spectrum(instrument)
                .orElseThrow(() -> new InputException(
                        instrument + " has no spectrum to write to " + file + ", since none of it was searched."));
        SpectrumOutputs.write(file, spectrum);
    }

    private Results.ByChannel byChannel() {
        return results.byChannel()
                .orElseThrow(() -> new InputException(
                        "The channels were not measured one by one. Scan with `by-channel`, and a model from marks."));
    }

    private Results.TableFile<?> found() {
        return eventOutputs()
                .found()
                .orElseThrow(() -> new InputException("Nothing was injected. Scan with `injections`."));
    }

    private Results.TableFile<? extends Event> eventTable() {
        return eventOutputs().file();
    }

    private Results.Events eventOutputs() {
        return results.events()
                .orElseThrow(() -> new InputException(
                        "A model from marks has no events to write. Its triggers are the catalogue."));
    }

    private String known(String instrument) {
        return Stream.of(instrument, DetectorNames.spelt(instrument))
                .filter(instruments()::contains)
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "The scan has no detector " + instrument + ". Ask for one of " + instruments() + "."));
    }
}
