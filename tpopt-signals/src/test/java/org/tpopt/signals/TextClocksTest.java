package org.tpopt.signals;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tpopt.signals.Samples.SOURCES;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tpopt.api.Input;
import org.tpopt.api.Recording;

/** The ways in which text spells its clock. Each file has 1,000 samples at 100 Hz, of which 500 to 572 are lost. */
class TextClocksTest {
    /** Four seconds before the end of January 2024. */
    private static final long START = 1706745596;

    private final List<String> notes = new ArrayList<>();

    @TempDir
    Path folder;

    private static boolean isKept(int sample) {
        return sample < 500 || sample >= 573;
    }

    private Input text(String headings, IntFunction<String> row) throws IOException {
        String rows = IntStream.range(0, 1000)
                .filter(TextClocksTest::isKept)
                .mapToObj(row)
                .collect(Collectors.joining("\n"));
        Input file = Samples.file(folder.resolve("lead.csv"), (headings + "\n" + rows).getBytes(UTF_8));
        return new Input(file.location(), file.options(), new Notes(notes));
    }

    private static String date(String pattern, String zone, int sample) {
        return DateTimeFormatter.ofPattern(pattern, Locale.US)
                .format(Instant.ofEpochSecond(START).plusMillis(10L * sample).atZone(ZoneId.of(zone)));
    }

    private static void assertRead(Input input, double start) throws IOException {
        List<Recording> recordings = SOURCES.openRecordings(input);
        assertThat(recordings).hasSize(1);
        assertThat(recordings.get(0).rate()).isEqualTo(100);
        assertThat(recordings.get(0).start()).isCloseTo(start, within(1e-5));
        assertThat(Samples.all(recordings.get(0)))
                .isEqualTo(IntStream.range(0, 1000)
                        .mapToDouble(i -> isKept(i) ? i % 7 : Double.NaN)
                        .toArray());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', quoteCharacter = '`', textBlock = """
            timestamp,ecg     @ yyyy-MM-dd'T'HH:mm:ss.SSS,                @ UTC
            ,ecg              @ yyyy-MM-dd HH:mm:ss.SSSSSSSSSxxx,         @ Asia/Kolkata
            when;ecg          @ yyyy-MM-dd HH:mm:ss,SSSX;                 @ UTC
            time,ecg          @ yyyy-MM-dd'T'HH:mm:ss.SSSxxx'['VV']',     @ America/New_York
            time,ecg          @ yyyy/MM/dd HH:mm:ss.SSS VV,               @ Europe/Berlin
            time,ecg          @ yyyy-MM-dd HH:mm:ss.SSS z,                @ Europe/Berlin
            time,ecg          @ yyyyMMdd'T'HHmmss.SSSxx,                  @ America/Denver
            time,ecg          @ dd/MM/yyyy HH:mm:ss:SSS,                  @ UTC
            time,ecg          @ M/d/yyyy h:mm:ss.SSS a,                   @ UTC
            time,ecg          @ dd-MMM-yyyy HH:mm:ss.SSS,                 @ UTC
            time,ecg          @ '"'EEE, MMMM d, yyyy HH:mm:ss.SSS 'GMT"', @ UTC
            time,ecg          @ '''['HH:mm:ss.SSS dd/MM/yyyy']''',        @ UTC
            Date,Time,ecg     @ yyyy-MM-dd,HH:mm:ss.SSS,                  @ UTC
            Zeit;Tag;Ort;EKG  @ HH:mm:ss,SSS;dd.MM.yyyy;'Ulm';            @ UTC
            timestamp ecg     @ `yyyy-MM-dd hh:mm:ss.SSS a xxx `          @ Asia/Tokyo
            ``                @ `yyyy-MM-dd HH:mm:ss.SSS `                @ UTC
            """)
    void datesBecomeUnixSeconds(String headings, String pattern, String zone) throws IOException {
        assertRead(text(headings, i -> date(pattern, zone, i) + i % 7), START);
        assertThat(notes).anyMatch(note -> note.contains("1 gap") && note.contains("0.73 s from 1706745601.000"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', textBlock = """
            sec,nanosec,ecg                            @ %1$d,%2$d0000000,%3$d
            ecg,nsecs,secs                             @ %3$d,%2$d0000000,%1$d
            header.stamp.sec,header.stamp.nanosec,ecg  @ %1$d,%2$d0000000,%3$d
            tv_sec tv_usec ecg                         @ %1$d %2$d0000 %3$d
            Seconds;Milliseconds;ecg                   @ %1$d;%2$d0;%3$d
            """)
    void wholeSecondsAreJoinedToTheirFraction(String headings, String row) throws IOException {
        Input input = text(headings, i -> row.formatted(START + (i + 37) / 100, (i + 37) % 100, i % 7));
        assertRead(input, START + 0.37);
        if (headings.startsWith("sec,")) {
            assertRead(input.with("clock", "sec"), START + 0.37);
            assertRead(input.with("first-column", "time"), START + 0.37);
        }
    }

    @Test
    void aFinerClockBesideSecondsIsNotAddedToThem() throws IOException {
        assertRead(text("sec,msec,ecg", i -> i / 100.0 + "," + 10 * i + "," + i % 7), 0);
    }

    @Test
    void timesOfDayRunOnPastMidnightAndDurationsStartAtZero() throws IOException {
        assertRead(text("time (h:mm:ss.ms),ecg", i -> date("HH:mm:ss.SSS,", "UTC", i) + i % 7), 86396);
        assertRead(text(",ecg", i -> date("'0 days' 00:00:ss.SSSSSS,", "UTC", i + 400) + i % 7), 0);
        assertRead(text("'Elapsed time','MLII'", i -> date("''0:ss.SSS'',", "UTC", i + 400) + i % 7), 0);
    }

    @Test
    void aDayThatCouldBeAMonthIsRefusedUntilTheOrderIsGiven() throws IOException {
        Input input = text("time,ecg", i -> date("dd/MM/yyyy HH:mm:ss.SSS,", "UTC", i + 400) + i % 7);
        assertThatThrownBy(() -> SOURCES.openRecordings(input))
                .hasMessageContainingAll(
                        "line 2 ", "`date-order=dmy` for 2024-02-01", "`date-order=mdy` for 2024-01-02");
        assertRead(input.with("date-order", "dmy"), START + 4);
        assertRead(input.with("date-order", "mdy"), START + 4 - 30 * 86400);
        Input unclear = text("time,ecg", i -> date("yyyy-MM-dd HH:mm:ss.SSS 'IST',", "UTC", i) + i % 7);
        assertThatThrownBy(() -> SOURCES.openRecordings(unclear)).hasMessageContaining("zone is unknown");
    }

    @ParameterizedTest
    @CsvSource({
        "time (ms), 1000, 5", "timestamp_ms, 1000, 5", "unix_ms, 1000, 1706745596", "timeMillis, 1000, 5",
        "millis, 1000, 5", "t [\u00b5s], 1000000, 5", "elapsed_usec, 1000000, 5",
                "sensor timestamp [ns], 1000000000, 5",
        "time of day, 1, 36000", "timestamp, 1000, 1706745596", "when, 1000000, 1706745596",
                "time, 1000000000, 599616000"
    })
    void theUnitComesFromTheHeadingOrWithANoteFromTheSize(String heading, long perSecond, long start)
            throws IOException {
        assertRead(
                text(
                        heading + ",ecg",
                        i -> (perSecond == 1 ? start + i / 100.0 + "" : start * perSecond + i * perSecond / 100) + ","
                                + i % 7),
                (double) start);
        assertThat(notes.stream().anyMatch(note -> note.contains("by their size")))
                .isEqualTo(heading.matches("time|timestamp|when"));
    }

    @Test
    void aUnitInBracketsStaysWithItsHeading() throws IOException {
        assertRead(text("# time (ms) ecg (mV)", i -> 10 * i + " " + i % 7), 0);
    }

    @Test
    void anUnclearUnitIsRemarkedOnAndCanBeStated() throws IOException {
        Input sinceBoot = text("time,ecg", i -> 5000 + 10 * i + "," + i % 7);
        SOURCES.openRecordings(sinceBoot);
        assertThat(notes).anyMatch(note -> note.contains("`time-unit=ms`"));
        assertRead(sinceBoot.with("time-unit", "ms"), 5);
        assertRead(sinceBoot.with("rate", 100), 5);

        Input noDate = text("time,ecg", i -> 50_000_000_000_000L + 10_000_000L * i + "," + i % 7);
        assertThatThrownBy(() -> SOURCES.openRecordings(noDate)).hasMessageContaining("`time-unit=s`");
        assertRead(noDate.with("time-unit", "ns"), 50_000);

        Input serial = text("time,ecg", i -> 45322 + i / 8.64e6 + "," + i % 7);
        assertThatThrownBy(() -> SOURCES.openRecordings(serial)).hasMessageContaining("`time-unit=d`");
        assertRead(serial.with("time-unit", "d"), 45322 * 86400.0);

        Input counted = text("sample,ecg", i -> i + "," + i % 7).with("rate", 100);
        SOURCES.openRecordings(counted);
        assertThat(notes).anyMatch(note -> note.contains("skip some"));
        assertRead(counted.with("first-column", "time").with("time-unit", "samples"), 0);
    }

    @Test
    void ofSeveralClocksTheSensorsIsReadUnlessAnotherIsNamed() throws IOException {
        Input polar = text(
                "Phone timestamp;sensor timestamp [ns];ecg [uV]",
                i -> date("yyyy-MM-dd'T'HH:mm:ss.SSS;", "UTC", i) + (599616000_000_000_000L + 10_000_000L * i) + ";"
                        + i % 7);
        assertRead(polar, 599616000);
        assertThat(notes).anyMatch(note -> note.contains("The clock is 'sensor timestamp [ns]'"));
        assertRead(polar.with("clock", "Phone timestamp"), START);
        assertThatThrownBy(() -> SOURCES.openRecordings(polar.with("clock", "phone")))
                .hasMessageContaining("Phone timestamp, sensor");
        assertRead(text("when,T", i -> date("yyyy-MM-dd HH:mm:ss.SSS,", "UTC", i) + i % 7), START);
    }

    @Test
    void aClockThatGoesBackIsRefusedWithItsLineAndCanBeIgnored() throws IOException {
        for (IntFunction<String> stamp :
                List.<IntFunction<String>>of(i -> "" + i / 100.0, i -> date("HH:mm:ss.SSS", "UTC", i))) {
            Input input = text("# lead II\n\necg,time", i -> i % 7 + "," + stamp.apply(i < 300 ? i : i - 20));
            assertThatThrownBy(() -> SOURCES.openRecordings(input))
                    .hasMessageContainingAll("line 304:", "goes back by 0.19 s", "`clock=none`");
            assertThat(Samples.all(
                            SOURCES.openRecordings(input.with("clock", "none").with("rate", 100))
                                    .get(0)))
                    .hasSize(927)
                    .startsWith(0, 1, 2);
        }
    }

    @Test
    void besideSignalsADateIsALabelUnlessItIsTheirClock() throws IOException {
        Input labelled = text("timestamp,a,b", i -> date("HH:mm:ss.SSS,", "UTC", i) + i % 7 + "," + i % 3);
        assertThat(SOURCES.read(labelled).signals().rows()).isEqualTo(927);
        assertThatThrownBy(() -> SOURCES.read(labelled.with("first-column", "time")))
                .hasMessageContainingAll("line 502:", "have a gap");
    }

    @Test
    void northSouthIsNotNanoseconds() throws IOException {
        Input input = text("NS,EW", i -> Math.sin(i * i) + "," + i % 7);
        assertThat(Reading.only(input.with("rate", 100).with("channel", "EW")).samples())
                .startsWith(0, 1, 2);
    }

    @Test
    void aSpectrumIsNoRecording() throws IOException {
        Input input = text("Frequency (Hz),psd", i -> i / 4.0 + "," + i % 7);
        assertThatThrownBy(() -> SOURCES.openRecordings(input)).hasMessageContaining("is a spectrum");
    }
}
