package org.tpopt.scan.marks;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tpopt.api.InputException;
import org.tpopt.core.io.AtomicFile;
import org.tpopt.scan.output.Column;
import org.tpopt.scan.output.Hdf5Outputs;
import org.tpopt.scan.output.OutputTable;
import org.tpopt.scan.output.Results;

/** A catalogue's arrivals as a table, as QuakeML, and as hypoDD's differential times. An event's number is its row, from 1. */
record ArrivalOutputs(Catalogue catalogue) {
    /** An arrival that correlates less than this may be on the wrong cycle, or on noise. It is no pick, and gives no differential time. */
    private static final double LEAST_CORRELATION = 0.5;

    /** Each event is paired with at most so many of its template's, the best correlated. All pairs would be too many. */
    private static final int MOST_PARTNERS = 30;

    private static final DateTimeFormatter MICROSECONDS = DateTimeFormatter.ofPattern(
                    "uuuu-MM-dd'T'HH:mm:ss.SSSSSS'Z'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    private record ArrivalRow(int event, MarkMatch trigger, Arrival arrival) {}

    Results.ByChannel all() {
        List<MarkMatch> triggers = catalogue.triggers();
        OutputTable<ArrivalRow> table = new OutputTable<>(
                IntStream.range(0, triggers.size())
                        .boxed()
                        .flatMap(i -> triggers.get(i).arrivals().stream()
                                .map(arrival -> new ArrivalRow(i + 1, triggers.get(i), arrival)))
                        .toList(),
                List.of(
                        Column.number("time", row -> row.trigger.time(), 6),
                        Column.text("channel", row -> channel(row.arrival)),
                        Column.text("phase", row -> row.arrival.phase()),
                        Column.number("lag", row -> row.arrival.lag(), 7),
                        Column.number("correlation", row -> row.arrival.correlation(), 4),
                        Catalogue.amplitudeColumn(row -> row.arrival.amplitude()),
                        Column.number("arrival", row -> row.arrival.time(), 6),
                        Column.count("event", ArrivalRow::event),
                        Column.count("template", row -> row.trigger.template()),
                        Column.text("label", row -> row.trigger.label())));
        return new Results.ByChannel(
                new Results.TableFile<>(table, file -> Hdf5Outputs.table(file, table)),
                file -> AtomicFile.write(file, quakeMl()),
                file -> AtomicFile.write(file, differentialTimes()));
    }

    private String channel(Arrival arrival) {
        return catalogue.model().channels().get(arrival.channel()).name();
    }

    /** For each station and kind of phase, the channel that correlates best, if that is well enough. */
    private Map<List<String>, Arrival> picks(MarkMatch trigger, UnaryOperator<String> kind) {
        return trigger.arrivals().stream()
                .filter(arrival -> arrival.correlation() >= LEAST_CORRELATION)
                .collect(Collectors.toMap(
                        arrival -> List.of(Stations.of(channel(arrival)), kind.apply(arrival.phase())),
                        arrival -> arrival,
                        BinaryOperator.maxBy(Comparator.comparingDouble(Arrival::correlation)),
                        LinkedHashMap::new));
    }

    /** QuakeML 1.2. An event has picks and a comment, but no origin, since nothing here locates it. */
    private String quakeMl() {
        StringBuilder xml = new StringBuilder("""
                <?xml version="1.0" encoding="UTF-8"?>
                <q:quakeml xmlns="http://quakeml.org/xmlns/bed/1.2" xmlns:q="http://quakeml.org/xmlns/quakeml/1.2">
                <eventParameters publicID="smi:local/tpopt/catalogue">
                """);
        int event = 0;
        for (MarkMatch trigger : catalogue.triggers()) {
            String id = "smi:local/tpopt/event/" + ++event;
            xml.append("<event publicID=\"" + id + "\">\n  ")
                    .append(comment(String.format(
                            Locale.ROOT,
                            "time=%s stat=%.2f correlation=%.4f amplitude=%.4g template=%d label=%s",
                            date(trigger.time()),
                            trigger.stat(),
                            trigger.correlation(),
                            trigger.amplitude(),
                            trigger.template(),
                            trigger.label())))
                    .append('\n');
            int pick = 0;
            for (Arrival arrival : picks(trigger, phase -> phase).values()) {
                List<String> codes = Stations.codes(channel(arrival)).stream()
                        .map(ArrivalOutputs::escaped)
                        .toList();
                xml.append(String.format(
                        Locale.ROOT,
                        "  <pick publicID=\"%s/pick/%d\"><time><value>%s</value></time>"
                                + "<waveformID networkCode=\"%s\" stationCode=\"%s\" locationCode=\"%s\" channelCode=\"%s\"/>"
                                + "%s<evaluationMode>automatic</evaluationMode>%s</pick>\n",
                        id,
                        ++pick,
                        date(arrival.time()),
                        codes.get(0),
                        codes.get(1),
                        codes.get(2),
                        codes.get(3),
                        arrival.phase().isEmpty() ? "" : "<phaseHint>" + escaped(arrival.phase()) + "</phaseHint>",
                        comment(String.format(Locale.ROOT, "correlation=%.4f", arrival.correlation()))));
            }
            xml.append("</event>\n");
        }
        return xml.append("</eventParameters>\n</q:quakeml>\n").toString();
    }

    private static String comment(String text) {
        return "<comment><text>" + escaped(text) + "</text></comment>";
    }

    private static String escaped(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replaceAll("\\p{Cntrl}", " ");
    }

    private static String date(double seconds) {
        return MICROSECONDS.format(Instant.EPOCH.plus(Math.round(seconds * 1e6), ChronoUnit.MICROS));
    }

    /**
     * For each pair of one template's events, a line "# first second 0.0", and then "station seconds weight phase". The seconds
     * are the first's lag less the second's, which is their difference in travel time if each one's origin is the same time
     * before its {@code time}. The weight is the product of their correlations.
     */
    private String differentialTimes() {
        List<MarkMatch> triggers = catalogue.triggers();
        if (catalogue.model().waves().isEmpty()) {
            throw new InputException(
                    "Differential times are of P and S waves, but the model's marks had no such `phase`. Fit it to picks, or leave out `dt-cc`.");
        }
        List<Map<List<String>, Arrival>> picks = triggers.stream()
                .map(trigger -> picks(trigger, ChannelPick::wave))
                .toList();
        Map<Integer, List<Integer>> best = IntStream.range(0, triggers.size())
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -triggers.get(i).correlation()))
                .collect(Collectors.groupingBy(i -> triggers.get(i).template()));
        SortedSet<Long> pairs = new TreeSet<>();
        best.values()
                .forEach(events -> events.forEach(one -> events.stream()
                        .filter(other -> !other.equals(one))
                        .limit(MOST_PARTNERS)
                        .forEach(other ->
                                pairs.add((long) Math.min(one, other) * triggers.size() + Math.max(one, other)))));
        StringBuilder text = new StringBuilder();
        for (long pair : pairs) {
            int first = (int) (pair / triggers.size());
            int second = (int) (pair % triggers.size());
            StringBuilder lines = new StringBuilder();
            picks.get(first).forEach((key, one) -> {
                Arrival other = picks.get(second).get(key);
                if (other != null && !ChannelPick.wave(one.phase()).isEmpty()) {
                    lines.append(String.format(
                            Locale.ROOT,
                            "%-7s %9.5f %.4f %s\n",
                            Stations.codes(channel(one)).get(1).replaceAll("\\s", "_"),
                            one.lag() - other.lag(),
                            one.correlation() * other.correlation(),
                            ChannelPick.wave(one.phase())));
                }
            });
            text.append(lines.isEmpty() ? "" : "# " + (first + 1) + " " + (second + 1) + " 0.0\n")
                    .append(lines);
        }
        return text.toString();
    }
}
