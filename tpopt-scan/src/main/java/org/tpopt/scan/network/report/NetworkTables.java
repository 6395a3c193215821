package org.tpopt.scan.network.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.tpopt.report.Numbers;
import org.tpopt.scan.Trigger;
import org.tpopt.scan.family.TemplateFamily;
import org.tpopt.scan.family.TemplatePoint;
import org.tpopt.scan.gw.SourcePosterior;
import org.tpopt.scan.network.rank.NetworkEvent;
import org.tpopt.scan.network.rank.RankedTrigger;
import org.tpopt.scan.output.Column;
import org.tpopt.scan.output.Hdf5Outputs;
import org.tpopt.scan.output.OutputTable;
import org.tpopt.scan.output.Results;

/** The tables of a scan of separate instruments, as files have them. */
public final class NetworkTables {
    private NetworkTables() {}

    static Results.TableFile<RankedTrigger> triggers(NetworkResult result) {
        OutputTable<RankedTrigger> own = new OutputTable<>(result.triggers(), Column.ofTriggers());
        return new Results.TableFile<>(
                withTemplate(own, result.family(), trigger -> trigger.peak().point())
                        .with(List.of(Column.number("snr_harmonics", Trigger::harmonicsSnr, 4)), "trigger_"),
                file -> new PycbcOutputs(result).write(file));
    }

    /** The columns of a third and any further instrument come after the template's. */
    static Results.TableFile<NetworkEvent> events(NetworkResult result) {
        List<Column<NetworkEvent>> first = new ArrayList<>(List.of(
                Column.number("time", NetworkEvent::time, 6),
                Column.number("stat", NetworkEvent::stat, 4),
                Column.number("far", NetworkEvent::far, far -> String.format(Locale.ROOT, "%.4e", far)),
                Column.count("louder_slides", NetworkEvent::louderSlides),
                Column.number("snr", NetworkEvent::snr, 4),
                Column.number("match", NetworkEvent::match, 4)));
        List<Column<NetworkEvent>> last = new ArrayList<>(List.of(Column.text("detectors", NetworkEvent::instruments)));
        for (int place = 1; place <= Math.max(2, result.instruments().size()); place++) {
            (place <= 2 ? first : last).addAll(instrument(place));
        }
        last.add(Column.text("carried_by", NetworkEvent::carriedBy));
        last.add(Column.number("p_astro", NetworkEvent::pAstro, 6));
        if (result.family().sources().hasDistances()) {
            last.addAll(List.of(
                    quantile("mchirp_median", "mchirp", 0.5),
                    quantile("mchirp_low", "mchirp", 0.05),
                    quantile("mchirp_high", "mchirp", 0.95),
                    quantile("distance", "distance", 0.5),
                    quantile("distance_low", "distance", 0.05),
                    quantile("distance_high", "distance", 0.95),
                    ofPosterior("effective_samples", posterior -> Math.rint(posterior.effectiveSamples()))));
        }
        OutputTable<NetworkEvent> table = withTemplate(
                        new OutputTable<>(result.events(), first), result.family(), NetworkEvent::bestFit)
                .with(last, "event_");
        return new Results.TableFile<>(table, file -> writeForMlgwsc(file, result, table.columns()));
    }

    private static Column<NetworkEvent> quantile(String name, String parameter, double fraction) {
        return ofPosterior(name, posterior -> posterior.quantile(parameter, fraction));
    }

    private static Column<NetworkEvent> ofPosterior(String name, ToDoubleFunction<SourcePosterior> value) {
        return Column.number(
                name,
                event -> event.source().map(value::applyAsDouble).orElse(Double.NaN),
                number -> Float.toString((float) number));
    }

    /** A table, and after its columns the index and the parameters of each row's template. */
    public static <T> OutputTable<T> withTemplate(
            OutputTable<T> own, TemplateFamily family, Function<T, TemplatePoint> point) {
        return own.with(List.of(Column.count("template", row -> point.apply(row).template())), "")
                .with(parameters(family, point, value -> Float.toString((float) value)), "template_");
    }

    /** A column for each parameter of the rows' templates. */
    static <T> List<Column<T>> parameters(
            TemplateFamily family, Function<T, TemplatePoint> point, DoubleFunction<String> format) {
        // Finding them takes a fit, so the last row's serve all its columns.
        AtomicReference<Map.Entry<TemplatePoint, double[]>> last = new AtomicReference<>();
        Function<TemplatePoint, double[]> values = wanted -> last.updateAndGet(
                        known -> known != null && known.getKey().equals(wanted)
                                ? known
                                : Map.entry(wanted, family.parameters(wanted)))
                .getValue();
        List<String> names = family.parameters().names();
        return IntStream.range(0, names.size())
                .mapToObj(i -> Column.<T>number(names.get(i), row -> values.apply(point.apply(row))[i], format))
                .toList();
    }

    /** A place, from 1, that no instrument fills has numbers that still parse, and that add nothing to the network SNR. */
    private static List<Column<NetworkEvent>> instrument(int place) {
        Function<NetworkEvent, Optional<RankedTrigger>> trigger =
                event -> event.triggers().stream().skip(place - 1L).findFirst();
        return List.of(
                Column.text(
                        "detector_" + place,
                        event -> trigger.apply(event).map(Trigger::instrument).orElse("")),
                Column.number(
                        "time_" + place,
                        event -> trigger.apply(event).map(Trigger::time).orElse(Double.NaN),
                        time -> Double.isNaN(time) ? "NaN" : Numbers.decimals(time, 6)),
                new Column<>(
                        "snr_" + place,
                        double.class,
                        event -> trigger.apply(event).map(Trigger::snr).orElse(0.0),
                        event -> trigger.apply(event)
                                .map(one -> Numbers.decimals(one.snr(), 4))
                                .orElse("0")));
    }

    /**
     * MLGWSC-1's layout, in which {@code var} is the allowed error of each time, in seconds. Its readers rank by {@code
     * stat}, so events of one instrument, whose rates are far higher, are not mixed with those of several; and an event
     * that one instrument carries has the stat that its rate goes by. The other columns follow, with the plain stat as {@code event_stat}.
     */
    private static void writeForMlgwsc(Path file, NetworkResult result, List<Column<NetworkEvent>> all)
            throws IOException {
        List<NetworkEvent> events = result.coincidentSeconds() > 0 ? result.coincidences() : result.events();

        List<Column<NetworkEvent>> columns = List.of(
                Column.number("time", NetworkEvent::time),
                Column.number("stat", NetworkEvent::ratedStat),
                Column.number("var", event -> result.family().timeError()),
                Column.number("far", NetworkEvent::far));
        List<Column<NetworkEvent>> others = all.stream()
                .filter(column -> !List.of("time", "far").contains(column.name()))
                .map(column -> column.named(Hdf5Outputs.name(column.name())))
                .toList();
        Hdf5Outputs.table(file, new OutputTable<>(events, columns).with(others, "event_"));
    }
}
