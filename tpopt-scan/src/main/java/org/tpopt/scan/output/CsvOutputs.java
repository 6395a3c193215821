package org.tpopt.scan.output;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.tpopt.api.Table;
import org.tpopt.core.io.CsvText;
import org.tpopt.scan.condition.Interval;
import org.tpopt.scan.rank.Event;
import org.tpopt.scan.run.Findings;
import org.tpopt.scan.search.Trigger;
import org.tpopt.scan.simulate.Injection;

/** The tables of a scan, as CSV with a header. */
public final class CsvOutputs {
    private final Writer out;
    private final Table parameters;

    /** Takes the parameters of the model's templates, which end each row that has a template. */
    public CsvOutputs(Writer out, Table parameters) {
        this.out = out;
        this.parameters = parameters;
    }

    public void triggers(Outcome outcome) throws IOException {
        header("time,detector,snr,stat,reduced_chisq,phase,template");
        for (Outcome.Sighting sighting : outcome.sightings()) {
            Trigger trigger = sighting.trigger();
            row(
                    trigger.template(),
                    fixed(trigger.time(), 6),
                    CsvText.cell(sighting.detector()),
                    fixed(trigger.snr(), 4),
                    fixed(trigger.stat(), 4),
                    fixed(trigger.reducedChiSquared(), 4),
                    fixed(trigger.phase(), 4));
        }
    }

    public void events(Outcome outcome) throws IOException {
        header("time,stat,far,louder_slides,snr,match,detector_1,time_1,snr_1,detector_2,time_2,snr_2,template");
        for (Event event : outcome.events()) {
            row(
                    event.stronger().template(),
                    fixed(event.time(), 6),
                    fixed(event.stat(), 4),
                    String.format(Locale.ROOT, "%.4e", event.far()),
                    Integer.toString(event.louder()),
                    fixed(event.snr(), 4),
                    fixed(event.match(), 4),
                    CsvText.cell(event.firstDetector()),
                    fixed(event.first().time(), 6),
                    fixed(event.first().snr(), 4),
                    CsvText.cell(event.secondDetector()),
                    fixed(event.second().time(), 6),
                    fixed(event.second().snr(), 4));
        }
    }

    public void searched(Outcome outcome) throws IOException {
        out.write("detector,start,end\n");
        for (Findings findings : outcome.findings()) {
            for (Interval interval : findings.searched()) {
                out.write(CsvText.cell(findings.detector()) + "," + fixed(interval.start(), 6) + ","
                        + fixed(interval.end(), 6) + "\n");
            }
        }
    }

    public void injections(List<Injection> injections) throws IOException {
        header("time,snr,template");
        for (Injection injection : injections) {
            row(injection.template(), fixed(injection.time(), 6), fixed(injection.snr(), 4));
        }
    }

    /** A number with the given decimals, in any locale and far faster than a formatter. */
    static String fixed(double value, int decimals) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value)
                        .setScale(decimals, RoundingMode.HALF_EVEN)
                        .toPlainString()
                : Double.toString(value);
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

    private void header(String own) throws IOException {
        List<String> names = distinct(List.of(own.split(",", -1)), parameters.names());
        out.write(String.join(",", names.stream().map(CsvText::cell).toList()) + "\n");
    }

    private void row(int template, String... own) throws IOException {
        List<String> cells = new ArrayList<>(List.of(own));
        cells.add(Integer.toString(template));
        IntStream.range(0, parameters.names().size())
                .forEach(column -> cells.add(Float.toString((float) parameters.get(template, column))));
        out.write(String.join(",", cells) + "\n");
    }
}
