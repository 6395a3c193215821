package org.tpopt.signals.seismic;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.io.IOException;
import java.nio.ByteOrder;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringTokenizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Recording;
import org.tpopt.signals.array.Clock;
import org.tpopt.signals.array.Grid;
import org.tpopt.signals.array.NumberType;
import org.tpopt.signals.array.Spill;
import org.tpopt.signals.array.Values;
import org.tpopt.signals.io.FileContent;
import org.tpopt.signals.text.Lines;

/**
 * The text of ObsPy and of EarthScope's services. A line that starts with TIMESERIES heads each trace. Under it, SLIST
 * has several successive samples a line, and TSPAIR a time and a sample.
 */
public final class SlistSource extends SeismicSource {
    private static final String MAGIC = "TIMESERIES ";
    private static final int HEAD_BYTES = 1024;

    /** The name is NETWORK_STATION_LOCATION_CHANNEL, and perhaps a quality. */
    private static final Pattern HEADING = Pattern.compile(MAGIC + " *(?<name>[^_,]*(_[^_,]*){3})(_[^_,]*)?,"
            + " *(?<count>\\d{1,12}) samples, *(?<rate>\\S+) sps, *(?<start>[^,]+), *(?<layout>SLIST|TSPAIR)\\b.*");

    /** What a heading says, and its line. */
    private record TraceHeading(long line, String channel, long count, double rate, double start, boolean paired) {}

    @Override
    public String name() {
        return "slist";
    }

    @Override
    public String description() {
        return "ObsPy's SLIST and TSPAIR text: seismic traces";
    }

    @Override
    public boolean recognises(Input input) throws IOException {
        String head = FileContent.head(input, HEAD_BYTES);
        // Without its zeros and byte-order mark, any Unicode reads as ASCII.
        return head.replaceAll("[^\\p{Graph} ]", "").matches(" *" + MAGIC + ".*(SLIST|TSPAIR).*");
    }

    @Override
    public List<Recording> traces(Input input) throws IOException {
        List<TraceHeading> headings = new ArrayList<>();
        try (Lines lines = new Lines(input);
                Spill spill = new Spill(input.location())) {
            for (String line = nextFilled(lines); line != null; line = nextFilled(lines)) {
                TraceHeading heading = heading(input, lines.number(), line);
                readSamples(input, lines, heading, spill);
                headings.add(heading);
            }
            Values values = spill.finish(NumberType.FLOAT64, ByteOrder.LITTLE_ENDIAN);
            List<Recording> traces = new ArrayList<>();
            long origin = 0;
            for (TraceHeading one : headings) {
                if (one.count() > 0) {
                    Grid samples = new Grid(values, origin, one.count(), 1, 1, 1);
                    traces.add(trace(one.channel(), samples, new Clock(one.start(), one.rate()), true));
                }
                origin += one.count();
            }
            return traces;
        }
    }

    private static @Nullable String nextFilled(Lines lines) throws IOException {
        String line = lines.next();
        while (line != null && line.isBlank()) {
            line = lines.next();
        }
        return line == null ? null : line.strip();
    }

    private static TraceHeading heading(Input input, long line, String text) {
        Matcher fields = HEADING.matcher(text);
        if (!fields.matches()) {
            throw refusal(
                    input,
                    line,
                    "should head a trace, as 'TIMESERIES BW_UH1__SHZ_D, 100 samples, 50 sps, 2010-05-27T16:24:03.68,"
                            + " SLIST' does. Repair it, or the count of samples in the heading before it.");
        }
        double rate = number(input, line, fields.group("rate"));
        if (!(rate > 0 && Double.isFinite(rate))) {
            throw refusal(input, line, "gives a rate of " + rate + " Hz. Give the true one.");
        }
        return new TraceHeading(
                line,
                fields.group("name").replace('_', '.'),
                Long.parseLong(fields.group("count")),
                rate,
                time(input, line, fields.group("start")),
                fields.group("layout").equals("TSPAIR"));
    }

    private static void readSamples(Input input, Lines lines, TraceHeading heading, Spill spill) throws IOException {
        long count = 0;
        while (count < heading.count()) {
            String line = nextFilled(lines);
            if (line == null || line.startsWith(MAGIC)) {
                break;
            }
            StringTokenizer cells = new StringTokenizer(line);
            if (heading.paired()) {
                if (cells.countTokens() != 2) {
                    throw refusal(input, lines.number(), "should have a time and a sample. Repair it.");
                }
                // Each time is rounded to a microsecond.
                double late = time(input, lines.number(), cells.nextToken())
                        - (heading.start() + (double) count / heading.rate());
                if (Math.abs(late) > 0.5 / heading.rate() + 2.0 / MICROS) {
                    throw refusal(
                            input,
                            lines.number(),
                            "has a time that the heading's start and rate do not give. To go by the times of a"
                                    + " single trace, say `source text`.");
                }
            }
            for (; cells.hasMoreTokens(); count++) {
                spill.addDouble(number(input, lines.number(), cells.nextToken()));
            }
        }
        if (count != heading.count()) {
            throw refusal(
                    input,
                    heading.line(),
                    "promises " + heading.count() + " samples, but " + count
                            + " follow. Write or download the file again.");
        }
    }

    private static double time(Input input, long line, String text) {
        try {
            Instant time = LocalDateTime.parse(text.endsWith("Z") ? text.substring(0, text.length() - 1) : text)
                    .toInstant(ZoneOffset.UTC);
            return (double) time.getEpochSecond() + time.getNano() / 1e9;
        } catch (DateTimeException e) {
            throw refusal(input, line, "has a time that is not written as 2010-05-27T16:24:03.68 is. Repair it.");
        }
    }

    static double number(Input input, long line, String text) {
        try {
            return JavaDoubleParser.parseDouble(text);
        } catch (NumberFormatException e) {
            if (text.toLowerCase(Locale.ROOT).matches("[-+]?(nan|inf)|--")) {
                return Double.NaN;
            }
            throw refusal(input, line, "has something that is not a number. Repair it, or write nan if it is missing.");
        }
    }

    private static InputException refusal(Input input, long line, String problem) {
        return new InputException(input.location() + ": line " + line + " " + problem);
    }
}
