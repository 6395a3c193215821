package org.tpopt.scan.sink;

import static org.tpopt.report.Numbers.decimals;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.tpopt.api.Table;
import org.tpopt.report.CsvWriter;
import org.tpopt.scan.Interval;
import org.tpopt.scan.Trigger;
import org.tpopt.scan.rank.NetworkEvent;
import org.tpopt.scan.rank.RankedTrigger;

/** The tables of a scan, as CSV with a header. A row that has a template ends in its index and its parameters. */
public final class CsvOutputs {
    private CsvOutputs() {}

    public static void triggers(Outcome outcome, CsvWriter table) {
        Table parameters = outcome.model().parameters();
        header("time,detector,snr,stat,reduced_chisq,phase", parameters, table);
        for (RankedTrigger trigger : outcome.triggers()) {
            template(trigger.template(), trigger.values(), measurement(trigger, table))
                    .endRow();
        }
    }

    /** Adds the cells with which the row of every trigger begins. */
    static CsvWriter measurement(Trigger trigger, CsvWriter table) {
        return table.verbatim(decimals(trigger.time(), 6))
                .text(trigger.instrument())
                .verbatim(decimals(trigger.snr(), 4))
                .verbatim(decimals(trigger.stat(), 4))
                .verbatim(decimals(trigger.reducedChiSquared(), 4))
                .verbatim(decimals(trigger.phase(), 4));
    }

    /** The columns of a third and any further instrument come after the template's. */
    public static void events(Outcome outcome, CsvWriter table) {
        int places = Math.max(2, outcome.findings().size());
        List<String> last = new ArrayList<>(List.of("detectors"));
        IntStream.rangeClosed(3, places).forEach(i -> last.addAll(List.of("detector_" + i, "time_" + i, "snr_" + i)));
        last.add("carried_by");
        List<String> first = withTemplate(
                "time,stat,far,louder_slides,snr,match,detector_1,time_1,snr_1,detector_2,time_2,snr_2",
                outcome.model().parameters());
        table.header(distinct(first, last, "event_"));
        for (NetworkEvent event : outcome.events()) {
            table.verbatim(decimals(event.time(), 6))
                    .verbatim(decimals(event.stat(), 4))
                    .verbatim(String.format(Locale.ROOT, "%.4e", event.far()))
                    .index(event.louderSlides())
                    .verbatim(decimals(event.snr(), 4))
                    .verbatim(decimals(event.match(), 4));
            instruments(event, 0, 2, table);
            template(event.bestFit().template(), event.values(), table).text(event.instruments());
            instruments(event, 2, places, table);
            table.text(event.carriedBy()).endRow();
        }
    }

    /** A place that no instrument fills has numbers that still parse, and that add nothing to the network SNR. */
    private static void instruments(NetworkEvent event, int from, int to, CsvWriter table) {
        for (int i = from; i < to; i++) {
            if (i < event.triggers().size()) {
                Trigger trigger = event.triggers().get(i);
                table.text(trigger.instrument())
                        .verbatim(decimals(trigger.time(), 6))
                        .verbatim(decimals(trigger.snr(), 4));
            } else {
                table.text("").verbatim("NaN").verbatim("0");
            }
        }
    }

    public static void searched(Map<String, List<Interval>> searched, CsvWriter table) {
        table.header(List.of("detector", "start", "end"));
        for (Map.Entry<String, List<Interval>> one : searched.entrySet()) {
            for (Interval interval : one.getValue()) {
                table.text(one.getKey())
                        .verbatim(decimals(interval.start(), 6))
                        .verbatim(decimals(interval.end(), 6))
                        .endRow();
            }
        }
    }

    /** Writes our own columns, which are given with commas between, and then those of the template. */
    public static void header(String own, Table parameters, CsvWriter table) {
        table.header(withTemplate(own, parameters));
    }

    /** Adds the cells of the template to a row. */
    public static CsvWriter template(int template, double[] parameters, CsvWriter table) {
        table.index(template);
        for (double value : parameters) {
            table.verbatim(Float.toString((float) value));
        }
        return table;
    }

    private static List<String> withTemplate(String own, Table parameters) {
        return distinct(List.of((own + ",template").split(",", -1)), parameters.names(), "template_");
    }

    /** Some names, then more, each prefixed until it differs from those before it. */
    static List<String> distinct(List<String> first, List<String> more, String prefix) {
        List<String> names = new ArrayList<>(first);
        for (String wanted : more) {
            String name = wanted;
            while (names.contains(name)) {
                name = prefix + name;
            }
            names.add(name);
        }
        return names;
    }
}
