package org.tpopt.scan.sink;

import static org.tpopt.report.Numbers.decimals;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.tpopt.api.Table;
import org.tpopt.report.CsvWriter;
import org.tpopt.scan.Interval;
import org.tpopt.scan.Trigger;
import org.tpopt.scan.rank.Findings;
import org.tpopt.scan.rank.PairEvent;
import org.tpopt.scan.rank.RankedTrigger;

/** The tables of a scan, as CSV with a header. A row that has a template ends in its index and its parameters. */
public final class CsvOutputs {
    private CsvOutputs() {}

    public static void triggers(Outcome outcome, CsvWriter table) {
        Table parameters = outcome.model().parameters();
        header("time,detector,snr,stat,reduced_chisq,phase", parameters, table);
        for (RankedTrigger trigger : outcome.triggers()) {
            table.verbatim(decimals(trigger.time(), 6))
                    .text(trigger.instrument())
                    .verbatim(decimals(trigger.snr(), 4))
                    .verbatim(decimals(trigger.stat(), 4))
                    .verbatim(decimals(trigger.reducedChiSquared(), 4))
                    .verbatim(decimals(trigger.phase(), 4));
            endRow(trigger.template(), trigger.values(), table);
        }
    }

    public static void events(Outcome outcome, CsvWriter table) {
        Table parameters = outcome.model().parameters();
        header(
                "time,stat,far,louder_slides,snr,match,detector_1,time_1,snr_1,detector_2,time_2,snr_2",
                parameters,
                table);
        for (PairEvent event : outcome.events()) {
            table.verbatim(decimals(event.time(), 6))
                    .verbatim(decimals(event.stat(), 4))
                    .verbatim(String.format(Locale.ROOT, "%.4e", event.far()))
                    .index(event.louderSlides())
                    .verbatim(decimals(event.snr(), 4))
                    .verbatim(decimals(event.match(), 4));
            for (Trigger trigger : event.triggers()) {
                table.text(trigger.instrument())
                        .verbatim(decimals(trigger.time(), 6))
                        .verbatim(decimals(trigger.snr(), 4));
            }
            endRow(event.stronger().template(), event.stronger().values(), table);
        }
    }

    public static void searched(Outcome outcome, CsvWriter table) {
        table.header(List.of("detector", "start", "end"));
        for (Findings findings : outcome.findings()) {
            for (Interval interval : findings.searched()) {
                table.text(findings.instrument())
                        .verbatim(decimals(interval.start(), 6))
                        .verbatim(decimals(interval.end(), 6))
                        .endRow();
            }
        }
    }

    /** Writes our own columns, which are given with commas between, and then those of the template. */
    public static void header(String own, Table parameters, CsvWriter table) {
        table.header(distinct(List.of((own + ",template").split(",", -1)), parameters.names()));
    }

    /** Ends a row with the cells of the template. */
    public static void endRow(int template, double[] parameters, CsvWriter table) {
        table.index(template);
        for (double value : parameters) {
            table.verbatim(Float.toString((float) value));
        }
        table.endRow();
    }

    /** Our own names, then the parameters', each prefixed until it differs from those before it. */
    static List<String> distinct(List<String> own, List<String> parameters) {
        List<String> names = new ArrayList<>(own);
        for (String parameter : parameters) {
            String name = parameter;
            while (names.contains(name)) {
                name = "template_" + name;
            }
            names.add(name);
        }
        return names;
    }
}
