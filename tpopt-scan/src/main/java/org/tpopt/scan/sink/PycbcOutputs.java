package org.tpopt.scan.sink;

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
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.core.math.Seeds;
import org.tpopt.scan.Interval;
import org.tpopt.scan.model.ScanModelFile;
import org.tpopt.scan.model.TemplatePoint;
import org.tpopt.scan.model.TemplateSet;
import org.tpopt.scan.rank.Findings;
import org.tpopt.scan.rank.RankedTrigger;

/**
 * Triggers as PyCBC lays them out, with the bank that they refer to. A chart's templates are not fixed, so that bank
 * has the model's stored templates, and then a row for each trigger's own.
 */
public final class PycbcOutputs {
    private static final List<String> TRIGGER_NAMES =
            List.of("end_time", "snr", "stat", "coa_phase", "chisq", "chisq_dof", "sigmasq", "template_id", "search");

    /** These came later than the columns of the templates' parameters, and so give way to those. */
    private static final List<String> LATER_NAMES = List.of("template_hash", "template_duration", "f_lower");

    private final Outcome outcome;
    private final TemplateSet model;

    /** Each template's row. */
    private final Map<TemplatePoint, BankRow> bank = new LinkedHashMap<>();

    private record BankRow(int id, long hash, double duration, double[] parameters) {}

    public PycbcOutputs(Outcome outcome) {
        this.outcome = outcome;
        model = outcome.model();
        Stream<TemplatePoint> stored =
                IntStream.range(0, model.templates().size()).mapToObj(model::centre);
        long salt = Long.parseUnsignedLong(ScanModelFile.fingerprint(model).substring(0, 16), 16);
        Stream.concat(
                        stored,
                        outcome.triggers().stream()
                                .map(trigger -> trigger.peak().point()))
                .distinct()
                .forEachOrdered(point -> bank.put(point, row(point, salt)));
    }

    /**
     * Writes a group for each instrument. {@code pycbc_coinc_mergetrigs} takes only a file's first group, and refuses
     * one that has {@code template_id}; so each instrument also gets a file as {@code pycbc_inspiral} would write it.
     */
    public void write(Path file) throws IOException {
        Hdf5Outputs.write(beside(file, "bank"), this::putBank);
        Set<String> taken = new HashSet<>(Set.of("bank"));
        for (Findings findings : outcome.findings()) {
            // Two names may differ only in what a file's name cannot hold.
            String label = findings.instrument().replaceAll("[^\\w.-]", "_");
            while (!taken.add(label.toLowerCase(Locale.ROOT))) {
                label += "_";
            }
            Hdf5Outputs.write(beside(file, label), root -> putTriggers(root, findings));
        }
        Hdf5Outputs.write(
                file,
                root -> outcome.findings()
                        .forEach(findings -> Hdf5Outputs.putInts(
                                putTriggers(root, findings), "template_id", rows(findings), BankRow::id)));
    }

    /** A name that no file of the user's is likely to have, since it is replaced unasked. */
    private static Path beside(Path file, String label) {
        String name = file.getFileName().toString();
        int dot = name.lastIndexOf('.');
        return file.resolveSibling(name.substring(0, dot) + ".tpopt-" + label + name.substring(dot));
    }

    private BankRow row(TemplatePoint point, long salt) {
        long hash = Seeds.derive(salt, "template", point.template());
        for (float coordinate : point.x()) {
            hash = Seeds.derive(hash, "coordinate", Float.floatToIntBits(coordinate));
        }
        return new BankRow(bank.size(), hash, model.secondsBeforePeak(point), model.parameters(point));
    }

    private List<BankRow> rows(Findings findings) {
        return findings.triggers().stream()
                .map(trigger -> Objects.requireNonNull(bank.get(trigger.peak().point())))
                .toList();
    }

    private void putBank(WritableGroup root) {
        List<BankRow> rows = List.copyOf(bank.values());
        Hdf5Outputs.put(
                root,
                putTemplates(root, List.of(), rows),
                rows,
                row -> model.band().low());
    }

    /**
     * As in PyCBC, {@code chisq_dof} holds the number of bins, and an instrument with no triggers has only {@code
     * search}.
     */
    private WritableGroup putTriggers(WritableGroup root, Findings findings) {
        WritableGroup group = root.putGroup(Hdf5Outputs.name(findings.instrument()));
        List<RankedTrigger> triggers = findings.triggers();
        Hdf5Outputs.put(group, "end_time", triggers, RankedTrigger::time);
        Hdf5Outputs.put(group, "snr", triggers, RankedTrigger::snr);
        Hdf5Outputs.put(group, "stat", triggers, RankedTrigger::stat);
        Hdf5Outputs.put(group, "coa_phase", triggers, RankedTrigger::phase);
        Hdf5Outputs.put(group, "chisq", triggers, trigger -> trigger.peak().chiSquared());
        Hdf5Outputs.put(group, "sigmasq", triggers, RankedTrigger::sigmaSquared);
        Hdf5Outputs.putInts(
                group, "chisq_dof", triggers, trigger -> trigger.peak().bins());
        putTemplates(group, TRIGGER_NAMES, rows(findings));
        WritableGroup search = group.putGroup("search");
        Hdf5Outputs.put(search, "start_time", findings.searched(), Interval::start);
        Hdf5Outputs.put(search, "end_time", findings.searched(), Interval::end);
        return group;
    }

    /** Returns the name that is left for the lowest frequency. */
    private String putTemplates(WritableGroup group, List<String> taken, List<BankRow> rows) {
        List<String> parameters =
                model.parameters().names().stream().map(Hdf5Outputs::name).toList();
        List<String> names =
                CsvOutputs.distinct(CsvOutputs.distinct(taken, parameters, "template_"), LATER_NAMES, "tpopt_");
        for (int i = 0; i < parameters.size(); i++) {
            int column = i;
            Hdf5Outputs.put(group, names.get(taken.size() + i), rows, row -> row.parameters()[column]);
        }
        List<String> later = names.subList(taken.size() + parameters.size(), names.size());
        if (!rows.isEmpty()) {
            group.putDataset(
                    later.get(0), rows.stream().mapToLong(BankRow::hash).toArray());
        }
        Hdf5Outputs.put(group, later.get(1), rows, BankRow::duration);
        return later.get(2);
    }
}
