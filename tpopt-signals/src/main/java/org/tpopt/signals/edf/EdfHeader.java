package org.tpopt.signals.edf;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.tpopt.api.InputException;
import org.tpopt.signals.array.NumberType;

/**
 * The header of an EDF file: fields of padded ASCII, in one block for the file and one for each signal. Data records
 * follow, each with some samples of every signal in turn.
 */
final class EdfHeader {
    static final int BLOCK = 256;

    /** The version, the patient and the recording, then the date and the time. */
    private static final Pattern START = Pattern.compile("(?s)(?:0 {7}|\u00ffBIOSEMI).{160}"
            + "([ \\d]\\d)\\D([ \\d]\\d)\\D(..)" + "([ \\d]\\d)\\D([ \\d]\\d)\\D([ \\d]\\d).*");

    /** EDF+ gives the whole year in the recording's field. */
    private static final Pattern FULL_YEAR = Pattern.compile("Startdate \\d\\d-\\w{3}-(\\d{4})");

    /**
     * One signal. Its physical value is {@code zero + gain * digital}.
     *
     * @param first where its {@code samples} begin among those of a record
     */
    record EdfSignal(String label, boolean isAnnotations, long first, int samples, double zero, double gain) {}

    final String origin;
    final NumberType type;

    /** Unix seconds, taking the recorder's local time for UTC; empty if it has no valid date. */
    final OptionalDouble start;

    /** Whether there may be pauses between records. */
    final boolean interrupted;

    final int bytes;
    final long records;
    final double recordSeconds;
    final long samplesInRecord;
    final List<EdfSignal> signals = new ArrayList<>();

    static boolean isOne(String head) {
        return head.length() == BLOCK && START.matcher(head).matches();
    }

    EdfHeader(String origin, FileChannel file) throws IOException {
        this.origin = origin;
        String head = text(file, 0, BLOCK);
        if (!isOne(head)) {
            throw new InputException(origin + " does not start as an EDF file does. Leave out `source edf`.");
        }
        type = head.charAt(0) == '0' ? NumberType.INT16 : NumberType.INT24;
        start = start(head);
        interrupted = head.startsWith("DF+D", 193);
        recordSeconds = number(head.substring(244, 252), "the duration of a record", 0, 1e8);
        int count = (int) number(head.substring(252), "the number of signals", 1, 9999);
        bytes = BLOCK * (1 + count);
        samplesInRecord = addSignals(text(file, BLOCK, BLOCK * count), count);
        long held = (file.size() - bytes) / (samplesInRecord * type.bytes());
        // A recorder that was cut off leaves -1.
        long claimed = (long) number(head.substring(236, 244), "the number of records", -1, 1e8);
        records = claimed < 0 ? held : claimed;
        if (records > held || records == 0) {
            throw damaged("its header counts " + claimed + " records, and it holds " + held);
        }
    }

    /** Each field is given for all the signals before the next field. Returns the samples in a record. */
    private long addSignals(String fields, int count) {
        if (fields.length() < BLOCK * count) {
            throw damaged("it ends within its header");
        }
        List<String> labels = IntStream.range(0, count)
                .mapToObj(i -> fields.substring(16 * i, 16 * i + 16).strip())
                .toList();
        long first = 0;
        for (int i = 0; i < count; i++) {
            String label = labels.get(i);
            String name = label.isEmpty() || labels.indexOf(label) != labels.lastIndexOf(label)
                    ? (label + " " + (i + 1)).strip()
                    : label;
            int at = 216 * count + 8 * i;
            int samples = (int) number(fields.substring(at, at + 8), "the samples of " + name + " in a record", 1, 1e8);
            boolean annotations = label.matches("[EB]DF Annotations");
            // The physical minimum and maximum, and then the digital ones.
            double[] range = {0, 1, 0, 1};
            for (int field = 0; field < range.length && !annotations; field++) {
                at = (104 + 8 * field) * count + 8 * i;
                range[field] = number(fields.substring(at, at + 8), "the range of " + name, -1e99, 1e99);
            }
            // A channel with no range, such as one of events, keeps its counts.
            boolean counts = range[0] == range[1] || range[2] == range[3];
            double gain = counts ? 1 : (range[1] - range[0]) / (range[3] - range[2]);
            signals.add(
                    new EdfSignal(name, annotations, first, samples, counts ? 0 : range[0] - gain * range[2], gain));
            first += samples;
        }
        return first;
    }

    private static OptionalDouble start(String head) {
        Matcher fields = START.matcher(head);
        Matcher full = FULL_YEAR.matcher(head);
        try {
            IntUnaryOperator field = group ->
                    Integer.parseInt(fields.matches() ? fields.group(group).strip() : "");
            // Two digits stand for the years from 1985 to 2084.
            int year = full.find() ? Integer.parseInt(full.group(1)) : 1985 + (field.applyAsInt(3) + 15) % 100;
            return OptionalDouble.of((double) LocalDateTime.of(
                            year,
                            field.applyAsInt(2),
                            field.applyAsInt(1),
                            field.applyAsInt(4),
                            field.applyAsInt(5),
                            field.applyAsInt(6))
                    .toEpochSecond(ZoneOffset.UTC));
        } catch (DateTimeException | NumberFormatException e) {
            return OptionalDouble.empty();
        }
    }

    private double number(String field, String what, double least, double most) {
        String text = field.replace('\0', ' ').replace(',', '.').strip();
        double value =
                text.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?") ? Double.parseDouble(text) : Double.NaN;
        if (!(value >= least && value <= most)) {
            throw damaged("its header gives '" + text + "' for " + what);
        }
        return value;
    }

    InputException damaged(String problem) {
        return new InputException(origin + " is damaged: " + problem + ". Export or download it again.");
    }

    /** Up to {@code count} bytes, one character each. */
    static String text(FileChannel file, long at, int count) throws IOException {
        return new String(Channels.newInputStream(file.position(at)).readNBytes(count), StandardCharsets.ISO_8859_1);
    }
}
