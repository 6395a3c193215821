package org.tpopt.scan.sink;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.tpopt.api.Spectrum;
import org.tpopt.report.CsvWriter;
import org.tpopt.scan.Interval;
import org.tpopt.scan.rank.BackgroundFile;
import org.tpopt.scan.rank.Findings;
import org.tpopt.scan.rank.NetworkEvent;
import org.tpopt.scan.rank.RankedTrigger;

/** The results of a scan of separate instruments, whose events are what they saw together. */
public record NetworkResults(Outcome outcome, ScanReport.Closeups closeups, BackgroundFile backgroundFile)
        implements Results {
    /** Takes one of the scan's instruments. */
    public Findings findings(String instrument) {
        return outcome.findings().stream()
                .filter(one -> one.instrument().equals(instrument))
                .findFirst()
                .orElseThrow();
    }

    @Override
    public List<RankedTrigger> triggers() {
        return outcome.triggers();
    }

    @Override
    public List<NetworkEvent> events() {
        return outcome.events();
    }

    @Override
    public List<String> problems() {
        return outcome.problems();
    }

    @Override
    public List<String> warnings() {
        return Summary.warnings(outcome);
    }

    @Override
    public SortedMap<String, List<Interval>> searched() {
        SortedMap<String, List<Interval>> searched = new TreeMap<>();
        outcome.findings().forEach(one -> searched.put(one.instrument(), one.searched()));
        return searched;
    }

    @Override
    public List<Interval> gated(String instrument) {
        return findings(instrument).gated();
    }

    @Override
    public Optional<Spectrum> spectrum(String instrument) {
        return findings(instrument).spectrum();
    }

    @Override
    public List<String> summary() {
        return Summary.lines(outcome);
    }

    @Override
    public String report() {
        return ScanReport.html(outcome, closeups);
    }

    @Override
    public void writeTriggers(CsvWriter table) {
        CsvOutputs.triggers(outcome, table);
    }

    @Override
    public void writeTriggersAsHdf5(Path file) throws IOException {
        new PycbcOutputs(outcome).write(file);
    }

    @Override
    public void writeEvents(CsvWriter table) {
        CsvOutputs.events(outcome, table);
    }

    @Override
    public void writeEventsAsHdf5(Path file) throws IOException {
        Hdf5Outputs.events(file, outcome);
    }

    @Override
    public void writeBackground(Path file) throws IOException {
        backgroundFile.write(file, outcome.background());
    }
}
