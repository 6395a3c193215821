package org.tpopt.signals.edf;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.tpopt.api.Mark;

/**
 * The annotations of EDF+, which are text in signals of their own. Each list is an onset in seconds from the file's start,
 * perhaps a duration, and texts. The first list of each record gives that record's onset.
 */
record EdfAnnotations(EdfHeader header, FileChannel file) {
    private static final Pattern LIST = Pattern.compile("([-+]\\d{1,12}(?:\\.\\d*)?)(?:\\x15[\\d.]*)?\\x14([^\\x00]*)");

    /** Seconds by which a record may miss its place through the rounding of its onset. */
    private static final double ROUNDING = 1e-5;

    /** Records that follow each other with no pause. */
    record Unbroken(long first, long count, double onset) {}

    List<Unbroken> runs() throws IOException {
        List<Unbroken> runs = new ArrayList<>();
        long first = 0;
        double onset = onset(0);
        for (long record = 1; header.interrupted && record < header.records; record++) {
            double next = onset(record);
            if (Math.abs(next - onset - (double) (record - first) * header.recordSeconds) > ROUNDING) {
                runs.add(new Unbroken(first, record - first, onset));
                first = record;
                onset = next;
            }
        }
        runs.add(new Unbroken(first, header.records - first, onset));
        return runs;
    }

    List<Mark> marks() throws IOException {
        List<Mark> marks = new ArrayList<>();
        for (long record = 0; record < header.records; record++) {
            for (Matcher list = LIST.matcher(text(record)); list.find(); ) {
                double time = header.start.orElse(0) + Double.parseDouble(list.group(1));
                Stream.of(list.group(2).split("\\x14", -1))
                        .filter(label -> !label.isEmpty())
                        .forEach(label -> marks.add(new Mark(time, label)));
            }
        }
        return marks;
    }

    private double onset(long record) throws IOException {
        Matcher list = LIST.matcher(text(record));
        if (list.lookingAt()) {
            return Double.parseDouble(list.group(1));
        }
        if (header.interrupted) {
            throw header.damaged("record " + (record + 1) + " does not give its time");
        }
        return 0;
    }

    private String text(long record) throws IOException {
        StringBuilder text = new StringBuilder();
        int width = header.type.bytes();
        for (EdfHeader.EdfSignal signal : header.signals) {
            if (signal.isAnnotations()) {
                text.append(EdfHeader.text(
                                file,
                                header.bytes + (record * header.samplesInRecord + signal.first()) * width,
                                signal.samples() * width))
                        .append('\0');
            }
        }
        return new String(text.toString().getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8);
    }
}
