package org.tpopt.scan.network.report;

import io.jhdf.api.WritableGroup;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.core.math.Seeds;
import org.tpopt.scan.family.TemplateFamily;
import org.tpopt.scan.family.TemplatePoint;
import org.tpopt.scan.network.rank.InstrumentResult;
import org.tpopt.scan.network.rank.RankedTrigger;
import org.tpopt.scan.output.Column;
import org.tpopt.scan.output.Hdf5Outputs;
import org.tpopt.scan.output.OutputTable;

/**
 * Triggers as PyCBC lays them out, with the bank that they refer to. A descent's templates are not fixed, so that bank
 * has the model's stored templates, and then a row for each trigger's own.
 */
final class PycbcOutputs {

    private final NetworkResult result;
    private final TemplateFamily model;

    /** Each template's row. */
    private final Map<TemplatePoint, BankRow> bank = new LinkedHashMap<>();

    private record BankRow(int id, long hash, double duration, double[] parameters) {}

    PycbcOutputs(NetworkResult result) {
        this.result = result;
        model = result.family();
        Stream<TemplatePoint> stored =
                IntStream.range(0, model.templates().size()).mapToObj(model::centre);
        long salt = Long.parseUnsignedLong(model.fingerprint().substring(0, 16), 16);
        Stream.concat(
                        stored,
                        result.triggers().stream().map(trigger -> trigger.peak().point()))
                .distinct()
                .forEachOrdered(point -> bank.put(point, newRow(point, salt)));
    }

    /**
     * Writes a group for each instrument. {@code pycbc_coinc_mergetrigs} takes only a file's first group, and refuses
     * one that has {@code template_id}; so each instrument also gets a file as {@code pycbc_inspiral} would write it.
     */
    void write(Path file) throws IOException {
        OutputTable<BankRow> templates = withTemplate(
                        new OutputTable<>(List.copyOf(bank.values()), List.of()), row -> row, List.of())
                .with(List.of(Column.number("f_lower", row -> model.band().low())), "tpopt_");
        Hdf5Outputs.write(beside(file, "bank"), templates::putInto);
        Set<String> taken = new HashSet<>(Set.of("bank"));
        for (InstrumentResult found : result.instruments()) {
            // Two names may differ only in what a file's name cannot hold.
            String label = found.instrument().replaceAll("[^\\w.-]", "_");
            while (!taken.add(label.toLowerCase(Locale.ROOT))) {
                label += "_";
            }
            Hdf5Outputs.write(beside(file, label), root -> putTriggers(root, found));
        }
        Hdf5Outputs.write(
                file,
                root -> result.instruments()
                        .forEach(found -> new OutputTable<>(
                                        found.triggers(),
                                        List.of(Column.count("template_id", trigger -> row(trigger).id)))
                                .putInto(putTriggers(root, found))));
    }

    /** A name that no file of the user's is likely to have, since it is replaced unasked. */
    private static Path beside(Path file, String label) {
        String name = file.getFileName().toString();
        int dot = name.lastIndexOf('.');
        return file.resolveSibling(name.substring(0, dot) + ".tpopt-" + label + name.substring(dot));
    }

    private BankRow newRow(TemplatePoint point, long salt) {
        long hash = Seeds.derive(salt, "template", point.template());
        for (float coordinate : point.x()) {
            hash = Seeds.derive(hash, "coordinate", Float.floatToIntBits(coordinate));
        }
        return new BankRow(bank.size(), hash, model.secondsBeforePeak(point), model.parameters(point));
    }

    private BankRow row(RankedTrigger trigger) {
        return Objects.requireNonNull(bank.get(trigger.peak().point()));
    }

    /**
     * As in PyCBC, {@code chisq_dof} holds the number of bins, and an instrument with no triggers has only {@code
     * search}.
     */
    private WritableGroup putTriggers(WritableGroup root, InstrumentResult found) {
        WritableGroup group = root.putGroup(Hdf5Outputs.name(found.instrument()));
        OutputTable<RankedTrigger> measured = new OutputTable<>(
                found.triggers(),
                List.of(
                        Column.number("end_time", RankedTrigger::time),
                        Column.number("snr", RankedTrigger::snr),
                        Column.number("stat", RankedTrigger::stat),
                        Column.number("coa_phase", RankedTrigger::phase),
                        Column.number("chisq", trigger -> trigger.peak().chiSquared()),
                        Column.number("sigmasq", RankedTrigger::sigmaSquared),
                        Column.count("chisq_dof", trigger -> trigger.peak().bins())));
        withTemplate(measured, this::row, List.of("template_id", "search"))
                .with(List.of(Column.number("snr_harmonics", RankedTrigger::harmonicsSnr)), "tpopt_")
                .putInto(group);
        Hdf5Outputs.putSegments(group.putGroup("search"), found.searched());
        return group;
    }

    /** With the columns of each row's template. A parameter whose name is taken or reserved gets a prefix. The hash and the
     * duration came later than the parameters, so they get the prefix if a parameter has their name. */
    private <T> OutputTable<T> withTemplate(
            OutputTable<T> table, Function<T, BankRow> template, List<String> reserved) {
        List<String> names = model.parameters().names();
        List<Column<T>> parameters = IntStream.range(0, names.size())
                .mapToObj(i -> Column.<T>number(
                        OutputTable.unusedName(Hdf5Outputs.name(names.get(i)), "template_", reserved),
                        row -> template.apply(row).parameters[i]))
                .toList();
        return table.with(parameters, "template_")
                .with(
                        List.of(
                                new Column<>(
                                        "template_hash",
                                        long.class,
                                        row -> template.apply(row).hash,
                                        row -> Long.toString(template.apply(row).hash)),
                                Column.number("template_duration", row -> template.apply(row).duration)),
                        "tpopt_");
    }
}
