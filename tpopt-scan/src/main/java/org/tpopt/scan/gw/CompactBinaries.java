package org.tpopt.scan.gw;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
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

    /** Of the {@link #FITTED} among those; -1 for one that is not. */
    private final int[] places;

    CompactBinaries(List<String> names) {
        this.names = names;
        places = FITTED.stream().mapToInt(names::indexOf).toArray();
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
                .mapToDouble(row -> 5.0 / 6 * Math.log(binary(row).chirpMass()) - Math.log(most))
                .toArray();
    }

    @Override
    public boolean hasDistances() {
        return true;
    }

    /** Empty if the examples differ in something that a {@link BinaryFit} would leave behind, such as a precessing spin. */
    @Override
    public Optional<ParameterFit> parameterFit(List<double[]> rows, float[][] coordinates) {

        List<Binary> binaries = rows.stream().map(this::binary).toList();
        if (!areAligned(rows) || !binaries.stream().allMatch(binary -> binary.mass2() > 0)) {
            return Optional.empty();
        }
        BinaryFit fit = new BinaryFit(binaries, coordinates);
        return Optional.of((x, squaredDistances, parameters) -> {
            Binary binary = fit.at(x, squaredDistances);
            write(binary, parameters);
        });
    }

    private boolean areAligned(List<double[]> rows) {
        return IntStream.range(0, names.size())
                .filter(p -> !FITTED.contains(names.get(p)) && !EXTRINSIC.contains(names.get(p)))
                .allMatch(p -> rows.stream().allMatch(row -> row[p] == rows.get(0)[p]));
    }

    private double[] write(Binary binary, double[] row) {
        double[] fitted = {binary.mass1(), binary.mass2(), binary.spin1(), binary.spin2(), binary.chirpMass()};
        for (int j = 0; j < fitted.length; j++) {
            if (places[j] >= 0) {
                row[places[j]] = fitted[j];
            }
        }
        return row;
    }

    /** The two are compared at some of the frequencies, up to the merger. */
    @Override
    public double amplitudeScale(double[] hertz, double[] amplitude, double[] weights, double[] source) {
        Binary binary = binary(source);
        double merger = Math.pow(Binary.FITTED_SPEED / binary.speed(1), 3);
        double own = 0;
        double template = 0;
        for (int b = 0; b < hertz.length && (hertz[b] < merger || template == 0); b += 1 + b / 4) {
            double weight = weights[b] * (1 + (b >> 2));
            own += weight * Math.pow(binary.amplitude(hertz[b]), 2);
            template += weight * amplitude[b] * amplitude[b];
        }
        return Math.sqrt(own / template);
    }

    @Override
    public Optional<PosteriorSampler> posteriorSampler(List<double[]> examples) {
        if (!areAligned(examples)) {
            return Optional.empty();
        }
        BinaryPrior prior = BinaryPrior.over(examples.stream().map(this::binary).toList());
        Function<List<Binary>, List<double[]>> rows = binaries -> binaries.stream()
                .map(binary -> write(binary, new double[names.size()]))
                .toList();
        return Optional.of((snrs, starts, random) -> {
            List<Binary> first = IntStream.range(0, BinaryChain.WALKERS)
                    .mapToObj(i -> binary(starts.get(i % starts.size())))
                    .toList();
            return new BinaryChain(prior, rows.andThen(snrs::nearPeaks), first, random)
                    .run()
                    .flatMap(chain -> {
                        List<Binary> sampled = chain.samples().stream()
                                .map(walker -> Binary.of(walker.variables()))
                                .toList();
                        return new SkySampler(snrs.sites(), snrs.time(), random)
                                .sample(chain, prior.cutsOff(sampled), snrs.atAllDelays(rows.apply(sampled)));
                    });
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
        return Binary.of(
                row[places[0]], row[places[1]], places[2] < 0 ? 0 : row[places[2]], places[3] < 0 ? 0 : row[places[3]]);
    }
}
