package org.example.ecg;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tpopt.api.InputException;

/**
 * The text header of a single-segment record: one line for the record, then one for each lead.
 *
 * @param length samples in each lead; 0 if the header does not say
 */
record Header(Path file, double rate, long length, List<LeadHeader> leads) {
    private static final double DEFAULT_RATE = 250;
    private static final double DEFAULT_GAIN = 200;
    private static final Pattern FORMAT = Pattern.compile("(16|80|212)(?:\\+(\\d+))?");
    private static final Pattern GAIN = Pattern.compile("([^(/]+)(?:\\((-?\\d+)\\))?(?:/.*)?");

    /**
     * One lead. Its physical value is (stored value - baseline) / gain.
     *
     * @param offset the bytes before the first sample in its file
     * @param checksum the sum of all its stored values, to 16 bits
     */
    record LeadHeader(
            String name, String file, int format, long offset, double gain, int baseline, OptionalInt checksum) {}

    static Header read(Path file) throws IOException {
        List<String> lines = Files.readAllLines(file, StandardCharsets.ISO_8859_1).stream()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                .toList();
        String line = lines.isEmpty() ? "" : lines.get(0);
        try {
            String[] fields = line.split("\\s+", -1);
            require(fields.length >= 2, "expected a record's name and its number of leads");
            require(!fields[0].contains("/"), "the record has several segments, so name one segment's header");
            int count = Integer.parseInt(fields[1]);
            require(count >= 1 && count < lines.size(), "expected a line for each lead after it");
            double rate = fields.length > 2 ? Double.parseDouble(fields[2].replaceFirst("[/(].*", "")) : DEFAULT_RATE;
            long length = fields.length > 3 ? Long.parseLong(fields[3]) : 0;
            require(rate > 0 && rate <= 1e6 && length >= 0, "the rate or the length is out of range");
            List<LeadHeader> leads = new ArrayList<>();
            for (int i = 1; i <= count; i++) {
                line = lines.get(i);
                leads.add(parseLead(line.split("\\s+", 9)));
            }
            return new Header(file, rate, length, leads);
        } catch (IllegalArgumentException e) {
            throw new InputException(
                    file + ", at '" + line + "': " + e.getMessage() + ". Check that it is a whole WFDB header.", e);
        }
    }

    /** The position of the lead with the given name or number. */
    int lead(String wanted) {
        for (int i = 0; i < leads.size(); i++) {
            if (leads.get(i).name().equalsIgnoreCase(wanted)
                    || channel(i).equalsIgnoreCase(wanted)
                    || Integer.toString(i).equals(wanted)) {
                return i;
            }
        }
        throw new InputException(file + " has no lead '" + wanted + "'. Choose one of "
                + leads.stream().map(LeadHeader::name).toList() + " with `lead=NAME`.");
    }

    /** A lead's name; with its number from 0 if another has the same, and that number alone if it has none. */
    String channel(int index) {
        String name = leads.get(index).name();
        boolean shared = leads.stream().filter(lead -> lead.name().equals(name)).count() > 1;
        return name.isEmpty() || shared ? (name + " " + index).strip() : name;
    }

    /** The fields are: file, format, gain, resolution, zero, first value, checksum, block size and name. */
    private static LeadHeader parseLead(String[] fields) {
        Matcher format = FORMAT.matcher(fields.length > 1 ? fields[1] : "");
        require(format.matches(), "only the formats 16, 80 and 212 are read, at one sample a frame and with no skew");
        Matcher scale = GAIN.matcher(fields.length > 2 ? fields[2] : "0");
        require(scale.matches(), "expected a gain");
        double gain = Double.parseDouble(scale.group(1));
        int zero = fields.length > 4 ? Integer.parseInt(fields[4]) : 0;
        return new LeadHeader(
                fields.length > 8 ? fields[8] : "",
                fields[0],
                Integer.parseInt(format.group(1)),
                format.group(2) == null ? 0 : Long.parseLong(format.group(2)),
                gain == 0 ? DEFAULT_GAIN : gain,
                scale.group(2) == null ? zero : Integer.parseInt(scale.group(2)),
                fields.length > 6 ? OptionalInt.of(Integer.parseInt(fields[6])) : OptionalInt.empty());
    }

    private static void require(boolean sound, String problem) {
        if (!sound) {
            throw new IllegalArgumentException(problem);
        }
    }
}
