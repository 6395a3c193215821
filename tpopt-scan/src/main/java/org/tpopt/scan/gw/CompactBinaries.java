package org.tpopt.scan.gw;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Sources;
import org.tpopt.api.Table;

/** Merging black holes and neutron stars, whose parameters have PyCBC's names. */
final class CompactBinaries extends SourceModel {
    /** The columns that a fit gives. */
    private static final List<String> FITTED = List.of("mass1", "mass2", "spin1z", "spin2z", "mchirp");

    /** Those that a population gives. */
    private static final List<String> GIVEN = FITTED.subList(0, 4);

    /** Columns of a list of injections or detections, which is not a population. */
    private static final Pattern SELECTED_OR_WEIGHTED =
            Pattern.compile("(?i)(.*_)?(snr|weights?|far|ifar|pdf|pdraw)(_.*)?");

    /** These change the dominant mode only by a constant factor, so any example's will do. */
    private static final Set<String> EXTRINSIC = Set.of("inclination", "coa_phase", "distance");

    private final List<String> names;

    CompactBinaries(List<String> names) {
        this.names = names;
    }

    static boolean areIn(Table parameters) {
        return Stream.of("mass1", "mass2")
                .map(parameters.names()::indexOf)
                .allMatch(column -> column >= 0
                        && IntStream.range(0, parameters.rows()).allMatch(row -> parameters.get(row, column) > 0));
    }

    /** The inspiral has A(f) = M^(5/6) f^(-7/6) for a chirp mass M, and the merger is never much above that. */
    @Override
    public double[] logLoudness(double[] hertz, double[] amplitude, List<double[]> parameters) {
        double most = IntStream.range(0, amplitude.length)
                .mapToDouble(b -> amplitude[b] * Math.pow(hertz[b], 7.0 / 6))
                .reduce(Double.MIN_NORMAL, Math::max);
        return parameters.stream()
                .mapToDouble(row -> {
                    double mass1 = value(row, "mass1");
                    double mass2 = value(row, "mass2");
                    double chirpMass = Math.pow(mass1 * mass2, 0.6) / Math.pow(mass1 + mass2, 0.2);
                    return 5.0 / 6 * Math.log(chirpMass) - Math.log(most);
                })
                .toArray();
    }

    @Override
    public boolean hasDistances() {
        return true;
    }

    /** Empty if the examples differ in something that a {@link BinaryFit} would leave behind, such as a precessing spin. */
    @Override
    public Optional<ParameterFit> parameterFit(List<double[]> rows, float[][] coordinates) {
        boolean aligned = IntStream.range(0, names.size())
                .filter(p -> !FITTED.contains(names.get(p)) && !EXTRINSIC.contains(names.get(p)))
                .allMatch(p -> rows.stream().allMatch(row -> row[p] == rows.get(0)[p]));
        List<Binary> binaries = rows.stream().map(this::binary).toList();
        if (!aligned || !binaries.stream().allMatch(binary -> binary.mass2() > 0)) {
            return Optional.empty();
        }
        BinaryFit fit = new BinaryFit(binaries, coordinates);
        return Optional.of((x, squaredDistances, parameters) -> {
            Binary binary = fit.at(x, squaredDistances);
            double[] fitted = {binary.mass1(), binary.mass2(), binary.spin1(), binary.spin2(), binary.chirpMass()};
            IntStream.range(0, parameters.length)
                    .filter(p -> FITTED.contains(names.get(p)))
                    .forEach(p -> parameters[p] = fitted[FITTED.indexOf(names.get(p))]);
        });
    }

    @Override
    public List<double[]> population(Sources readers, Input input) {
        Table table = readers.readTable(input, "mass1");
        List<String> given = table.names();
        String file = input.location();
        if (!given.contains("mass2") || table.rows() == 0) {
            throw new InputException(
                    file + " must have the columns mass1 and mass2, and a row for each source. Add what it lacks.");
        }
        if (!given.containsAll(List.of("spin1z", "spin2z"))) {
            input.progress()
                    .note("Warning: " + file
                            + " lacks spin1z or spin2z, so that spin is taken to be 0 in every source.");
        }
        input.progress()
                .note(String.format(
                        Locale.ROOT,
                        "The prior is the %,d sources of %s. Only `ranking coherent` uses it.",
                        table.rows(),
                        file));
        given.stream()
                .filter(name -> SELECTED_OR_WEIGHTED.matcher(name).matches())
                .findFirst()
                .ifPresent(name -> input.progress()
                        .note("Warning: " + file + " has a column '" + name + "', so its sources may be selected or"
                                + " weighted. They are taken as equally common, and the louder as seen from farther."));
        return IntStream.range(0, table.rows())
                .mapToObj(row -> names.stream()
                        .mapToDouble(name ->
                                GIVEN.contains(name) && given.contains(name) ? checked(file, table, row, name) : 0)
                        .toArray())
                .toList();
    }

    private static double checked(String file, Table table, int row, String name) {
        double value = table.get(row, table.names().indexOf(name));
        boolean isMass = name.startsWith("mass");
        if (!(isMass ? value > 0 && value < 1e12 : Math.abs(value) <= 1)) {
            throw new InputException(
                    file + ": source " + (row + 1) + " has " + (Double.isNaN(value) ? "no number" : value) + " for "
                            + name + ". Give " + (isMass ? "solar masses, above 0." : "a spin from -1 to 1."));
        }
        return value;
    }

    @Override
    public Optional<SourcePlacement> placement(List<double[]> rows, float[][] coordinates) {
        return Optional.of(new BinaryPlacement(this::binary, rows, coordinates));
    }

    private Binary binary(double[] row) {
        return Binary.of(value(row, "mass1"), value(row, "mass2"), value(row, "spin1z"), value(row, "spin2z"));
    }

    /** 0 if there is no such column. */
    private double value(double[] row, String name) {
        return names.contains(name) ? row[names.indexOf(name)] : 0;
    }
}
