package org.tpopt.scan.sink;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import org.tpopt.api.Spectrum;
import org.tpopt.report.CsvWriter;
import org.tpopt.scan.Event;
import org.tpopt.scan.Interval;
import org.tpopt.scan.Trigger;

/** What a scan found, by either kind of model. {@code ScanResult} exports it, and says what each part is. */
public interface Results {
    List<? extends Trigger> triggers();

    List<? extends Event> events();

    List<String> problems();

    List<String> warnings();

    /** By instrument or channel, in order of name. */
    SortedMap<String, List<Interval>> searched();

    List<Interval> gated(String instrument);

    Optional<Spectrum> spectrum(String instrument);

    List<String> summary();

    String report();

    void writeTriggers(CsvWriter table);

    void writeTriggersAsHdf5(Path file) throws IOException;

    void writeEvents(CsvWriter table);

    void writeEventsAsHdf5(Path file) throws IOException;

    void writeBackground(Path file) throws IOException;
}
